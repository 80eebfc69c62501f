import { TooLargeError } from '../linalg';
import { findCrossedLimits } from '../result/faults';
import { emptyResult, type HistoryRow, type Result } from '../result/result';
import { resultOf } from '../result/result-of-run';
import { withSearch } from '../result/search-result';
import { START_OF_FILE } from '../result/source-report';
import { search } from '../search/global-search';
import type { ReadyProblem } from '../search/ready-problem';
import { checkpointFor, runnerFor, type Run } from '../search/runner';
import { runStarts } from '../search/starts/pool';
import { startThreads, threadCount } from '../search/starts/threads';
import { load, type LoadedProblem, type ProblemInput } from './load';
import type { OptionLayers } from './resolve-options';

export interface SolveRequest extends OptionLayers {
  /** With several starts, the rows are those of the first. */
  onIteration?: (row: HistoryRow) => void;
  /** Polled every few milliseconds. Once true, the solve ends as `cancelled` with its best point. */
  shouldStop?: () => boolean;
  /** Whether the result is to have `paths`. */
  paths?: boolean;
}

function unsolved(loaded: LoadedProblem): Result {
  const diagnostics = loaded.reportedDiagnostics();
  const error = loaded.firstError;
  if (error) return emptyResult('invalid', error.message, diagnostics);
  if (loaded.ready) return emptyResult('valid', 'The problem has no errors.', diagnostics);
  return emptyResult('cancelled', 'The solve was cancelled while the model was being read.', diagnostics);
}

/** Reads and expands the problem without solving it. */
export async function check(input: ProblemInput, request: SolveRequest = {}): Promise<Result> {
  return unsolved(await load(input, request, { shouldStop: request.shouldStop }));
}

async function solveLoaded(
  loaded: LoadedProblem,
  ready: ReadyProblem,
  request: SolveRequest,
  started: number,
): Promise<Result> {
  const { model, options } = ready;
  const deadline = started + 1000 * options.timeLimit;
  const checkpoint = checkpointFor(deadline, request.shouldStop);
  // Each start would keep a path of its own, so with many of them only a small problem has any.
  const recordsPath =
    request.paths === true && (options.starts - 1) * (model.variables.count + model.constraints.count) <= 1e5;
  const runner = runnerFor(ready, checkpoint, recordsPath);
  const report = (run: Run): Result => resultOf(run, loaded, ready, runner.evaluator, checkpoint);
  if (findCrossedLimits(model)) return report({ reason: 'infeasible', history: [] });

  const job = {
    problem: { ...loaded.sources, layers: { settings: request.settings, options: request.options } },
    deadline,
    recordsPath,
  };
  const runStart = (index: number): Run => runner.run(index, index === 0 ? request.onIteration : undefined);
  const runs =
    options.starts === 1 || options.method === 'paper'
      ? [runStart(0)]
      : await runStarts(job, options, runStart, request.shouldStop);
  const threads = options.search === 'global' ? await threadCount(options) : 1;
  const found = await search(runner, ready, runs, {
    checkpoint,
    threads,
    async shareTree(task) {
      const workers = await startThreads({ ...job, task }, threads - 1);
      return () => Promise.all(workers.map((worker) => worker.terminate()));
    },
  });
  return withSearch(report(found.answer), found, ready);
}

/** Bad input gives a result with the status `invalid`, not an exception. */
export async function solve(input: ProblemInput, request: SolveRequest = {}): Promise<Result> {
  const started = Date.now();
  const loaded = await load(input, request, { shouldStop: request.shouldStop });
  if (!loaded.ready) return unsolved(loaded);
  try {
    return { ...(await solveLoaded(loaded, loaded.ready, request, started)), seconds: (Date.now() - started) / 1000 };
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    loaded.diagnostics.push({ severity: 'error', code: 'too-large', message: error.message, span: START_OF_FILE });
    return unsolved(loaded);
  }
}
