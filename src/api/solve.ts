import { isLinearModel } from '../analysis/ranges';
import { withoutSwitches } from '../choices/result';
import type { ReadyProblem } from '../descent/ready-problem';
import { solveDynamics, type MeshSolver } from '../dynamics/solve';
import { TooLargeError } from '../engine/too-large';
import { releaseWorkspace } from '../engine/workspace';
import { withKktPoints } from '../result/kkt-result';
import { emptyResult, type Result } from '../result/result';
import { withoutIdlePrices } from '../result/prices';
import { START_OF_FILE } from '../result/source-report';
import { checkpointFor } from '../descent/runner';
import { withUnits } from '../result/units';
import { admit, refused, type ProblemInput } from './admit';
import { dualityFor, rangesFor, withDuality, withRanges } from './extras';
import { load, type AdmittedInput, type LoadedProblem } from './load';
import { ReadingWatch } from './reading-watch';
import { solveLoaded, type SolveRequest } from './solve-ready';

export function unsolved(loaded: LoadedProblem): Result {
  const diagnostics = loaded.reportedDiagnostics();
  const error = loaded.firstError;
  if (error) return emptyResult('invalid', error.message, diagnostics);
  if (loaded.ready) return emptyResult('valid', 'The problem has no errors.', diagnostics);
  return emptyResult('cancelled', 'The solve was cancelled while the model was being read.', diagnostics);
}

/** Reads and expands the problem without solving it. */
export async function check(problem: string | ProblemInput, request: SolveRequest = {}): Promise<Result> {
  const input = admit(problem, request, 'solve');
  if ('refusal' in input) return refused(input);
  return unsolved(await load(input, request, { shouldStop: request.shouldStop }));
}

/** Bad input gives a result with the status `invalid`, not an exception. */
export async function solve(problem: string | ProblemInput, request: SolveRequest = {}): Promise<Result> {
  const input = admit(problem, request, 'solve');
  return 'refusal' in input ? refused(input) : solveAdmitted(input, request);
}

export async function solveAdmitted(input: AdmittedInput, request: SolveRequest): Promise<Result> {
  const watch = new ReadingWatch(request);
  const loaded = await load(input, request, { shouldStop: watch.shouldStop });
  for (const span of loaded.program.extraSolves) {
    const message = "Only the first 'solve' is run. To run the whole script, use 'run' in place of 'solve'.";
    loaded.diagnostics.push({ severity: 'warning', code: 'extra-solve', message, span });
  }
  return watch.verdict(loaded) ?? answer(loaded, request, watch.started);
}

/** Solves what the problem was lowered to, and gives each result in the user's own terms. */
async function solveAsWritten(
  loaded: LoadedProblem,
  ready: ReadyProblem,
  request: SolveRequest,
  started: number,
): Promise<Result> {
  const { switches } = loaded;
  const { model, options } = ready;
  const asWritten = (result: Result): Result =>
    withUnits(switches ? withoutSwitches(result, switches, (span) => loaded.quote(span)) : result, model);
  if (model.dynamics) {
    const { shouldStop, onIteration } = request;
    const solveMesh: MeshSolver = (transcribed, own) =>
      solveLoaded(loaded, { ...ready, model: transcribed, options: { ...options, ...own } }, { shouldStop }, started);
    const checkpoint = checkpointFor(started + 1000 * options.timeLimit, shouldStop);
    return asWritten(await solveDynamics(model, model.dynamics, options, { solveMesh, checkpoint, onIteration }));
  }
  const [onLocalResult, onBestPoint] = [request.onLocalResult, request.onBestPoint].map(
    (callback) => callback && ((result: Result): void => callback(asWritten(result))),
  );
  return asWritten(await solveLoaded(loaded, ready, { ...request, onLocalResult, onBestPoint }, started));
}

/** The result for a problem as far as it was loaded. The time limit counts from `started`. */
export async function answer(loaded: LoadedProblem, request: SolveRequest, started: number): Promise<Result> {
  if (!loaded.ready) return unsolved(loaded);
  try {
    const { model, options } = loaded.ready;
    const solved = await solveAsWritten(loaded, loaded.ready, request, started);
    const checkpoint = checkpointFor(started + 1000 * options.timeLimit, request.shouldStop);
    let result = request.kktPoints ? withKktPoints(solved, model, checkpoint) : solved;
    if (request.duality) result = withDuality(result, await dualityFor(result, loaded.ready, checkpoint));
    if (request.ranges) result = withRanges(result, await rangesFor(result, loaded.ready, checkpoint), loaded.ready);
    if (isLinearModel(model)) result = { ...result, isLinear: true };
    return { ...withoutIdlePrices(result), seconds: (Date.now() - started) / 1000 };
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    loaded.diagnostics.push({ severity: 'error', code: 'too-large', message: error.message, span: START_OF_FILE });
    return unsolved(loaded);
  } finally {
    releaseWorkspace();
  }
}
