import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { GraphProblem } from '../graph/problem';
import { maxNorm } from '../linalg/vectors';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';
import { excess } from './kkt-check';
import { FAR, FAR_ROUNDING, REACHED_BOUND } from './thresholds';

/** Whether x dwarfs every number in the problem. Rounding there can swallow those numbers, and any violation with them. */
export function isFarOut(problem: GraphProblem, x: Float64Array): boolean {
  return dwarfsProblem(maxNorm(x), problem, x);
}

/** Whether a size is far beyond every constant, start value, and bound that x has reached. */
export function dwarfsProblem(
  size: number,
  { graph, start, lower, upper, rowLower, rowUpper }: GraphProblem,
  x: Float64Array,
): boolean {
  const leastAccountingSize = size / FAR;
  if (leastAccountingSize <= 1) return false;
  const accounts = (value: number): boolean => Math.abs(value) >= leastAccountingSize && Number.isFinite(value);
  const isReached = (bound: number, j: number): boolean =>
    accounts(bound) && Math.abs(x[j] - bound) <= REACHED_BOUND * Math.abs(bound);
  return !(
    graph.value.some((value, node) => graph.isConstant(node) && accounts(value)) ||
    [start, rowLower, rowUpper].some((values) => values.some(accounts)) ||
    [lower, upper].some((bounds) => bounds.some(isReached))
  );
}

/** Whether each violation is no more than the rounding of a long run to a huge x explains. */
export function isFeasibleToRounding(evaluator: PlainEvaluator, x: Float64Array): boolean {
  const { rows, rowLower, rowUpper, lower, upper } = evaluator.problem;
  evaluator.evaluate(x);
  const bounds = evaluator.rowRoundingBounds();
  const allowed = (row: number): number => Math.max(FEASIBILITY_TOLERANCE, FAR_ROUNDING * bounds[row]);
  return (
    rows.every((_, i) => excess(evaluator.row(i), rowLower[i], rowUpper[i]) <= allowed(i)) &&
    x.every((value, j) => excess(value, lower[j], upper[j]) <= FEASIBILITY_TOLERANCE)
  );
}
