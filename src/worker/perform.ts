import {
  duality,
  kktConditions,
  landscape,
  ranges,
  run,
  sweep,
  type ProblemInput,
  type ScriptResult,
  type SearchRow,
  type SolveRequest,
} from '../api';
import { createFileReader, surroundingsOf } from '../server/file-access';
import { textFinder } from '../server/file-identity';
import { comparePhis } from './comparison';
import type { Job, Outcomes, Progress, Snapshot, Task } from './protocol';
import { ScriptWatch } from './script-watch';

/** The tree reports far more often than anyone can read. */
const SEARCH_REPORT_MILLISECONDS = 150;

function searchReporter(report: (progress: Progress) => void): (row: SearchRow) => void {
  let reportedAt = -Infinity;
  return (row) => {
    if (Date.now() - reportedAt < SEARCH_REPORT_MILLISECONDS) return;
    reportedAt = Date.now();
    report({ type: 'search', row });
  };
}

function inputOf({ file, dataFiles, buffers, access }: Snapshot, report: (progress: Progress) => void): ProblemInput {
  const read = createFileReader(access, textFinder(buffers));
  // A study reads the problem many times, and every reading must give the same text.
  const texts = new Map<string, string | undefined>();
  const readFile = (path: string): string | undefined => {
    if (!texts.has(path)) report({ type: 'read', path, text: texts.set(path, read(path)).get(path) });
    return texts.get(path);
  };
  return { file, dataFiles, readFile, ...surroundingsOf(access, file.name) };
}

async function runScript(
  input: ProblemInput,
  request: SolveRequest,
  report: (progress: Progress) => void,
): Promise<ScriptResult> {
  const watch = new ScriptWatch(report);
  const result = await run(input, {
    ...request,
    paths: true,
    shouldStop() {
      watch.poll();
      return request.shouldStop?.() === true;
    },
    onOutput: (text) => watch.print(text),
    onSolveStart: (index) => watch.start(index),
    onSolved: (result, index, summary) => watch.finish({ type: 'solved', index, result, summary }),
    onBestPoint: (result) => report({ type: 'best', index: watch.index, result }),
    onIteration: (row) => watch.iterate(row),
    onVerdict: (verdict) => report({ type: 'verdict', verdict }),
    onLocalResult(local) {
      if (watch.index === 0) report({ type: 'local', result: local });
    },
    onSearch: searchReporter((progress) => {
      watch.flush();
      report(progress);
    }),
  });
  if (result.status !== result.solves.at(-1)?.status) watch.handOver();
  return result;
}

export function perform(
  { task, snapshot, stop }: Job,
  report: (progress: Progress) => void,
): Promise<Outcomes[Task['kind']]> {
  const input = inputOf(snapshot, report);
  const request = { settings: snapshot.settings, shouldStop: () => Atomics.load(stop, 0) !== 0 };
  const onStep = (): void => report({ type: 'step' });
  switch (task.kind) {
    case 'solve':
      return runScript(input, { ...request, known: task.known, options: { search: task.search } }, report);
    case 'comparison':
      return comparePhis(input, { ...request, options: { method: task.method } }, task.answer, onStep);
    case 'landscape':
      return landscape(input, { settings: snapshot.settings, points: task.points, window: task.window });
    case 'sweep': {
      const { parameter, from, to, count, answer } = task;
      return sweep(input, { ...request, parameter, from, to, count, start: answer?.point, onPoint: onStep });
    }
    case 'duality':
      return duality(input, {
        ...request,
        options: { phi: task.phi },
        constraint: task.constraint,
        curves: true,
        onStep,
      });
    case 'ranges':
      return ranges(input, request);
    case 'kkt':
      return kktConditions(input, request);
  }
}
