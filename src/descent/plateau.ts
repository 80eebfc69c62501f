import { workspace } from '../engine/workspace';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { isPiecewise, nonlinearVariables } from '../graph/uses';
import { measure, type KktReport } from '../referee/kkt-check';
import { isBetter } from '../solver/outer-loop';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';
import { LEAST_SHARE, LEAST_SIZE } from '../solver/thresholds';
import { Profile, type Sample } from './profile';
import type { Resume } from './course';
import type { Outcome, SideSolve } from './side-solve';
import { isLevel, recedes, routesFrom, walk, type Walk } from './walk';

const MAX_VARIABLES = 8;
const MAX_ROUNDS = 6;
/** A variable that has grown this much from the start is walked whatever its curvature. */
const STRAYED = 1e3;
/** The walks from one point may take this many Newton steps, divided by the number of variables and rows. */
const STEPS_TIMES_SIZE = 6000;
/** Less these, so that a large problem takes none. */
const LEAST_STEPS = 30;
/** At any size, a variable that a long run has made this many times larger gets the steps for a short walk. */
const GROWN = 10;
const LONG_RUN = 20;
const SHORT_WALK = 40;
/** So many negligible gains may be no more than the barrier left in the answer. */
const SLIGHT_GAIN = 20;

export interface PlateauTools {
  tolerance: number;
  /** The Newton steps that led to the answer. */
  steps: number;
  resume: Resume;
  solve: SideSolve;
  checkpoint: () => void;
}

/** What the walks from one point found. */
interface Finding {
  /** A point that is better by more than the tolerance. */
  better?: Sample;
  /** A variable that led down for as long as it was followed. */
  receding?: number;
}

/** Loosest first. A variable that enters only linearly has the same effect everywhere. */
function looseVariables({ problem }: PlainEvaluator, x: Float64Array, measured?: Float64Array): number[] {
  // Along a tail such as 1/x the curvature is as large as the objective, so only the distance gives it away.
  const looseness = measured?.slice() ?? new Float64Array(x.length).fill(2);
  if (workspace().addStraying(looseness, x, problem.start, x.length, STRAYED) === 0) return [];
  const isNonlinear = nonlinearVariables(problem);
  const loosest: number[] = [];
  for (let j = 0; j < x.length; j++) {
    const least = loosest.length < MAX_VARIABLES ? 1 : looseness[loosest[MAX_VARIABLES - 1]];
    if (!(looseness[j] > least && isNonlinear[j] && problem.lower[j] < problem.upper[j])) continue;
    loosest.splice(loosest.findLastIndex((other) => looseness[other] >= looseness[j]) + 1, 0, j);
    loosest.length = Math.min(loosest.length, MAX_VARIABLES);
  }
  return loosest;
}

/** A smooth function is not constant on one stretch and uneven on another, unless rounding makes it so. */
function fadesOut(evaluator: PlainEvaluator, j: number, base: Sample, out: Walk, back: Walk): boolean {
  const { problem } = evaluator;
  const edge = back.samples.find((sample) => sample.isSolved && !isLevel(sample, base));
  if (
    out.hasEnded ||
    !edge ||
    edge.objective === Infinity ||
    problem.graph.op.subarray(0, problem.graph.size).some(isPiecewise)
  )
    return false;
  const alone = (at: number): number => evaluator.evaluate(base.x.with(j, at));
  const isIdle = out.samples.every(({ at }) => Math.abs(alone(at) - base.objective) <= base.rounding);
  return isIdle && Math.abs(alone(edge.at) - base.objective) > base.rounding;
}

/** Whether a move of this variable alone does worse both ways, which spares a large problem its walk. */
function isHeldAlone(evaluator: PlainEvaluator, { x, objective }: KktReport, j: number, negligible: number): boolean {
  return [-0.1, 0.1].every((share) => {
    const moved = measure(evaluator, x.with(j, x[j] + share * Math.max(1, Math.abs(x[j]))));
    return !(moved.objective <= objective + negligible && moved.violation <= FEASIBILITY_TOLERANCE);
  });
}

function examine(
  evaluator: PlainEvaluator,
  report: KktReport,
  variables: number[],
  negligible: number,
  tools: PlateauTools,
): Finding {
  const { start, rows } = evaluator.problem;
  const shared = { steps: STEPS_TIMES_SIZE / (start.length + rows.length) - LEAST_STEPS };
  const finding: Finding = {};
  for (const j of variables) {
    tools.checkpoint();
    if (
      j === variables[0] &&
      tools.steps >= LONG_RUN &&
      Math.abs(report.x[j]) > GROWN * Math.max(1, Math.abs(start[j]))
    )
      shared.steps = Math.max(shared.steps, SHORT_WALK);
    const routes = routesFrom(report.x[j]);
    if (shared.steps <= 0 && isHeldAlone(evaluator, report, j, negligible)) continue;
    const profile = new Profile(evaluator, j, tools.solve, shared);
    const base = profile.sampleOf(report);
    const consider = ({ samples }: Walk, isEndless = false): void => {
      const least = Math.min(...samples.map(({ objective, doubt }) => objective + doubt));
      if (least < (finding.better?.objective ?? base.objective - base.doubt) - negligible) {
        finding.better = samples.find(({ objective, doubt }) => objective + doubt <= least + negligible);
        finding.receding = isEndless ? j : undefined;
      } else if (isEndless && !finding.better) finding.receding ??= j;
    };
    const [out, back] = routes.map((route) => walk(profile, base, route, negligible));
    const recedesOut = recedes(base, out, back.samples[0]) || fadesOut(evaluator, j, base, out, back);
    const recedesBack = recedes(base, { ...back, samples: back.samples.filter(({ at }) => at * routes[0][0] < 0) });
    consider(out, recedesOut);
    consider(back, recedesBack);
    // With no minimum here to keep, one beyond a hill will do.
    if (recedesOut && back.hasEnded) consider(walk(profile, base, routes[1], negligible, true));
  }
  return finding;
}

/**
 * A variable that has no effect at the answer is no evidence of a minimum. Each loose one is walked to growing
 * distances, and the run goes on from any gain. If it only ever leads down, the minimum is not attained.
 */
export function leavePlateaus(evaluator: PlainEvaluator, first: Outcome, tools: PlateauTools): Outcome {
  let outcome = first;
  let receding: number | undefined;
  for (let round = 1; ; round++) {
    const { reason, report, looseness } = outcome;
    if (!report?.isFeasible || !['optimal', 'no-progress'].includes(reason)) return outcome;
    const variables = evaluator.problem.graph.isConstant(evaluator.problem.objective)
      ? []
      : looseVariables(evaluator, report.x, looseness);
    if (variables.length === 0) return outcome;
    const leastSize = Math.min(LEAST_SIZE, LEAST_SHARE * (Math.abs(evaluator.evaluate(evaluator.problem.start)) || 1));
    const negligible = tools.tolerance * Math.max(Math.abs(report.objective), leastSize);
    const finding = evaluator.interruptibly(tools.checkpoint, () =>
      examine(evaluator, report, variables, negligible, tools),
    );
    const { better } = finding;
    if (!better) {
      receding = finding.receding ?? receding;
      return receding === undefined ? outcome : { reason: 'point-diverges', report, receding };
    }
    const resume = (isWarm: boolean): Outcome | undefined => {
      const next = round < MAX_ROUNDS ? tools.resume({ start: better.x, isWarm }) : undefined;
      return next?.report && (next.reason === 'unbounded' || !isBetter(report, next.report)) ? next : undefined;
    };
    const next = resume(true) ?? resume(false);
    if (!next?.report) {
      if (finding.receding !== undefined) return { reason: 'point-diverges', report, receding: finding.receding };
      const isSlight = report.objective - better.objective <= SLIGHT_GAIN * negligible;
      return isSlight ? outcome : { reason: 'no-progress', report };
    }
    // Far out, rounding can hide the slope that led there.
    const hasStayed = finding.receding !== undefined && next.report.x[finding.receding] / better.at >= 1 / 2;
    receding = hasStayed ? finding.receding : undefined;
    outcome = next;
  }
}
