import { findObstacle } from '../bounds/convexity/obstacle';
import { TINY } from '../bounds/intervals/rounding';
import { floorOf } from '../bounds/read-graph';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Interruption } from '../solver/policy';
import { boundInLogarithms, convexBound } from './convex-bound';
import { sideSolve } from '../descent/descent';
import { GlobalSearch, type SearchHooks } from './global-search';
import type { ReadyProblem, SolveOptions } from '../descent/ready-problem';
import type { Run, Runner } from '../descent/runner';
import { Scout } from './scout';
import type { GlobalReport, SearchReport } from './search-report';
import { SIDE_ITERATIONS, wasInterrupted } from '../descent/side-solve';
import { bestRun, distinctOptima } from './starts/optima';
import { statusOf } from '../descent/status';

/** `auto` searches only a problem with at most so many variables, and graph nodes. */
const SMALL_VARIABLES = 100;
const SMALL_GRAPH = 50_000;

/** Goes on from the first runs to the best optimum, and proves it as far as the options allow. */
export async function search(
  runner: Runner,
  ready: ReadyProblem,
  firstRuns: Run[],
  hooks: SearchHooks,
): Promise<SearchReport> {
  const { options } = ready;
  const { problem } = runner.evaluator;
  const optima = distinctOptima(firstRuns);
  const first = bestRun(firstRuns, optima);
  const interrupted = firstRuns.find(wasInterrupted);
  const local: SearchReport = {
    answer: interrupted && first.reason !== 'unbounded' ? { ...first, reason: interrupted.reason } : first,
    optima: options.starts > 1 && options.method !== 'paper' ? optima : undefined,
    hasBetter: false,
  };
  // A low limit on iterations asks to see the method stop.
  const isCutShort = first.reason === 'iteration-limit' && options.maxIterations < SIDE_ITERATIONS;
  if (options.search === 'local' || interrupted || isCutShort || first.reason === 'unbounded') return local;

  const scout = new Scout(runner, options, firstRuns);
  const global = tryConvexity(scout, runner.evaluator, options, hooks.checkpoint);
  if (global.proved || global.limit) return { ...local, global };
  const isSmall = problem.start.length <= SMALL_VARIABLES && problem.graph.size <= SMALL_GRAPH;
  if (options.search === 'auto' && !isSmall) return { ...local, global: { ...global, limit: 'size' } };

  hooks.onLocalAnswer?.(first);
  const found = await new GlobalSearch(scout, problem, options, hooks).run();
  const answer = chooseAnswer(first, scout, found.bound === Infinity, ready);
  const { best, unbounded } = scout;
  return {
    answer,
    optima: distinctOptima(scout.runs),
    hasBetter: best !== undefined && answer !== unbounded && answer.report !== best.report,
    global: judge({ ...global, ...found }, scout, options.gap),
  };
}

function tryConvexity(
  { best, scale }: Scout,
  evaluator: PlainEvaluator,
  options: SolveOptions,
  checkpoint: () => void,
): GlobalReport {
  const { problem } = evaluator;
  const objective = best?.report.objective ?? Infinity;
  const unproved: GlobalReport = {
    proved: false,
    by: 'tree',
    boxes: 0,
    best: objective,
    bound: -Infinity,
    scale,
    progress: [],
  };
  if (!best) return unproved;
  // With nothing to minimise, any feasible point is as good as the rest.
  if (problem.graph.isConstant(problem.objective))
    return { ...unproved, proved: true, by: 'convexity', bound: objective };
  try {
    const doubt = { gain: 0 };
    const obstacle = findObstacle(problem, best.report.y, checkpoint, doubt);
    const solve = sideSolve(checkpoint);
    const least = objective - options.gap * scale;
    const found = Math.min(
      obstacle
        ? boundInLogarithms(problem, best.report, solve, checkpoint)
        : convexBound(evaluator, best.report, solve) - doubt.gain,
      objective - Math.min(options.tolerance, options.gap) * scale,
    );
    // Towards a flat minimum the slopes promise far more than is left, but a sum of even powers has a floor.
    const bound = found >= least || obstacle ? found : floorOf(problem);
    return bound >= least
      ? { ...unproved, proved: true, by: 'convexity', bound }
      : { ...unproved, obstacle: obstacle && { ...obstacle, span: problem.graph.spanOf(obstacle.node) } };
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    return { ...unproved, limit: error.reason };
  }
}

/** The paper's method keeps its own run, and `auto` keeps the optimum that a written start led to. */
function chooseAnswer(first: Run, { unbounded, best }: Scout, isEmpty: boolean, { options, model }: ReadyProblem): Run {
  const honoursStart = options.search === 'auto' && options.starts === 1 && model.variables.hasWrittenStart;
  const isKept = options.method === 'paper' || (honoursStart && statusOf(first) === 'optimal');
  if (isEmpty && first.report) return { ...first, reason: 'infeasible' };
  return isKept ? first : (unbounded ?? best ?? first);
}

/** Holds the tree's bound against the best optimum. */
function judge(report: GlobalReport, scout: Scout, gap: number): GlobalReport {
  const { scale, lowest } = scout;
  const best = scout.best?.report.objective ?? Infinity;
  if (scout.unbounded) return { ...report, best, scale, bound: -Infinity, limit: undefined, lowestSeen: -Infinity };
  const proved = scout.best ? best - report.bound <= gap * scale + 2 * TINY : report.bound === Infinity;
  const lowestSeen = lowest < best - gap * scale ? lowest : undefined;
  return { ...report, proved, best, scale, limit: proved ? undefined : report.limit, lowestSeen };
}
