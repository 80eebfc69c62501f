import { setHelperStarter } from '../engine/instance';
import { findIntegerConflict } from '../analysis/integer-conflict';
import { problemOf } from '../derivatives/from-model';
import { findCrossedLimits } from '../result/faults';
import { integerResult } from '../result/integer-result';
import { continuedRow, withEarlierProgress, type Knowledge } from '../result/knowledge';
import type { HistoryRow, Result, SearchRow } from '../result/result';
import { isLarge, resultOf } from '../result/result-of-run';
import { searchRow, withCrossedLimits, withSearch } from '../result/search-result';
import { describeInterruption } from '../result/verdict';
import { objectiveSign } from '../descent/history';
import { searchIntegers } from '../search/integers';
import type { ReadyProblem } from '../descent/ready-problem';
import { checkpointFor, runnerFor, type Run } from '../descent/runner';
import { searchInScale } from '../search/scaled-search';
import type { GlobalReport, SearchProgress } from '../search/search-report';
import { runStarts } from '../search/starts/pool';
import { startThreads, threadCount } from '../search/starts/threads';
import { statusOf } from '../descent/status';
import { Interruption } from '../solver/policy';
import { startHelperThread } from './helper-thread';
import type { LoadedProblem } from './load';
import type { OptionLayers } from './resolve-options';

/** How long the answer of an interrupted search may take to be examined. */
const GRACE_MILLISECONDS = 500;

export interface SolveRequest extends OptionLayers {
  /** With several starts, the rows are those of the first. */
  onIteration?: (row: HistoryRow) => void;
  /** The result of the first run, when a search for a better one is to follow. */
  onLocalResult?: (result: Result) => void;
  /** What an earlier solve of this very problem found, for the search to go on from. */
  known?: Knowledge;
  /** Called with the result that a cancel would give, whenever HiGHS, which can be slow to stop, has a better point. */
  onBestPoint?: (result: Result) => void;
  /** Called as that search goes on, at first for every box. */
  onSearch?: (row: SearchRow) => void;
  /** Called at once when a limit or `shouldStop` ends the first run on a large problem, whose tables take a while. */
  onVerdict?: (verdict: Pick<Result, 'status' | 'message'>) => void;
  /** Polled every few milliseconds. Once true, a run ends as `cancelled` with its best point, and a search as unproved. */
  shouldStop?: () => boolean;
  /** Whether the result is to have `paths`. */
  paths?: boolean;
  /** Whether it is to list every KKT point. */
  kktPoints?: boolean;
  /** Whether it is to have the dual value and the gap. */
  duality?: boolean;
  /** Whether the rows of a linear problem are to have their ranges. */
  ranges?: boolean;
}

/** A search that was stopped early keeps an earlier one's bound, but no proof rests on that. */
function raiseBound(global: GlobalReport, known: number): void {
  if (global.limit && known > global.bound && known <= global.best) global.bound = known;
}

export async function solveLoaded(
  loaded: LoadedProblem,
  ready: ReadyProblem,
  request: SolveRequest,
  started: number,
): Promise<Result> {
  const { model, options } = ready;
  const deadline = started + 1000 * options.timeLimit;
  const check = checkpointFor(deadline, request.shouldStop);
  let onVerdict: SolveRequest['onVerdict'];
  const checkpoint = (): void => {
    try {
      check();
    } catch (thrown) {
      const { reason } = thrown as Interruption;
      if (thrown instanceof Interruption)
        onVerdict?.({ status: statusOf({ reason }), message: `${describeInterruption(reason, options.timeLimit)}.` });
      onVerdict = undefined;
      throw thrown;
    }
  };
  // Each start would keep a path of its own, so with many of them only a small problem has any.
  const recordsPath =
    request.paths === true && (options.starts - 1) * (model.variables.count + model.constraints.count) <= 1e5;
  setHelperStarter(options.workers !== 1 && options.starts === 1 ? startHelperThread : undefined);
  const runner = runnerFor(ready, checkpoint, recordsPath);
  const report = (run: Run, until = checkpoint): Result => resultOf(run, loaded, ready, runner.evaluator, until);
  if (findCrossedLimits(model)) return withCrossedLimits(report({ reason: 'infeasible', history: [] }), ready);
  const { onLocalResult, onSearch, onBestPoint, known } = request;
  const knownPoints = known?.points
    .filter(({ length }) => length === model.variables.count)
    .map((x) => Float64Array.from(x));
  const knownBound = objectiveSign(model) * (known?.bound ?? NaN);
  const onProgress =
    onSearch &&
    ((state: SearchProgress): void => onSearch(continuedRow(searchRow(state, model), known, objectiveSign(model))));
  const checkpointAfter = (global?: GlobalReport): (() => void) =>
    global?.limit === 'cancelled' || global?.limit === 'time-limit'
      ? checkpointFor(Date.now() + GRACE_MILLISECONDS)
      : checkpoint;

  if (model.discrete.length > 0) {
    const settings = { options, phi: ready.phi, objectiveSign: objectiveSign(model), recordsPath };
    const found = await searchIntegers(problemOf(model), model.discrete, settings, {
      checkpoint,
      deadline,
      onProgress,
      knownPoints,
      onBestPoint:
        onBestPoint &&
        ((best) =>
          onBestPoint(withEarlierProgress(integerResult(best, loaded, ready, checkpointFor(-Infinity)), known))),
    });
    raiseBound(found.global, knownBound);
    const conflict = await findIntegerConflict(found, { checkpoint, deadline });
    const result = integerResult(found, loaded, ready, checkpointAfter(found.global), conflict);
    for (const row of result.history) request.onIteration?.(row);
    return withEarlierProgress(result, known);
  }

  const job = {
    problem: {
      ...loaded.sources,
      layers: { settings: request.settings, options: request.options, start: request.start },
    },
    deadline,
    recordsPath,
  };
  // The paper's method is run as published, and with several starts no thread's may differ from another's.
  const isWarm = options.method !== 'paper' && options.starts === 1 && !model.constraints.pairs;
  const multipliers = isWarm ? model.constraints.prices?.map((price) => -objectiveSign(model) * price) : undefined;
  const runStart = (index: number): Run =>
    index === 0 ? runner.run(0, request.onIteration, multipliers) : runner.run(index);
  // A search that is stopped keeps its optimum, so only these runs have a verdict to give early.
  onVerdict = options.starts === 1 && isLarge(model) ? request.onVerdict : undefined;
  const runs =
    options.starts === 1 || options.method === 'paper'
      ? [runStart(0)]
      : await runStarts(job, options, runStart, request.shouldStop);
  onVerdict = undefined;
  const threads = options.search === 'global' ? await threadCount(options) : 1;
  let local: { run: Run; result: Result } | undefined;
  const found = await searchInScale(runner, ready, runs, {
    checkpoint,
    threads,
    knownPoints,
    onLocalAnswer(run) {
      if (!onLocalResult) return;
      local = { run, result: report(run) };
      onLocalResult({ ...local.result, seconds: (Date.now() - started) / 1000 });
    },
    onProgress,
    async shareTree(task, scale) {
      const workers = await startThreads({ ...job, task, scale }, threads - 1);
      return () => Promise.all(workers.map((worker) => worker.terminate()));
    },
  });
  const { answer, global } = found;
  if (global) raiseBound(global, knownBound);
  const result =
    local && local.run.report === answer.report && local.run.reason === answer.reason
      ? local.result
      : report(answer, checkpointAfter(global));
  return withEarlierProgress(withSearch(result, found, loaded, ready, runner.evaluator), known);
}
