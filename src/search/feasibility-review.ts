import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { EndReason } from '../solver/policy';
import { SIDE_ITERATIONS, type Outcome } from './side-solve';

const RUNAWAYS: EndReason[] = ['unbounded', 'point-diverges', 'subproblem-unbounded'];
const STALLS: EndReason[] = ['no-progress', 'multipliers-diverge', 'penalty-overflow'];
/** A locally least violation explains a stall only if it is within this factor of the one that the run reached. */
const COMPARABLE_VIOLATION = 10;
const UNCHECKED = { passes: false, shortfall: Infinity, stationarity: NaN, complementarity: NaN };

/**
 * An objective can drag x out to where rounding hides a violation, or hold it back from a distant feasible point.
 * So where a run has failed without ever being feasible, the constraints are tried alone.
 */
export function reviewFeasibility(
  evaluator: PlainEvaluator,
  outcome: Outcome,
  iterations: number,
  solveConstraints: () => Outcome,
): Outcome {
  const { problem } = evaluator;
  const ranAway = RUNAWAYS.includes(outcome.reason);
  const stalled =
    STALLS.includes(outcome.reason) || (outcome.reason === 'iteration-limit' && iterations >= SIDE_ITERATIONS);
  const mayBeHeldBack = outcome.reason === 'infeasible' && !problem.graph.isConstant(problem.objective);
  if (!ranAway && !stalled && !mayBeHeldBack) return outcome;

  const { reason, report: found } = solveConstraints();
  const report = found && { ...found, objective: evaluator.evaluate(found.x) };
  if (mayBeHeldBack)
    return reason === 'optimal' && report ? { reason: 'no-progress', report: { ...report, ...UNCHECKED } } : outcome;
  if (reason === 'infeasible' && report) {
    const reached = ranAway || outcome.report?.isFarOut ? Infinity : (outcome.report?.violation ?? Infinity);
    return report.violation > COMPARABLE_VIOLATION * reached ? outcome : { reason, report };
  }
  if (outcome.reason !== 'unbounded' || reason === 'optimal') return outcome;
  return { ...outcome, reason: reason === 'cancelled' || reason === 'time-limit' ? reason : 'subproblem-unbounded' };
}
