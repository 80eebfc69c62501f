// A row holds when its residual is small beside its own terms: the backward error of Oettli and Prager.

import { workspace } from '../engine/workspace';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';
import { TINY_SHARE } from './thresholds';

/** Each row's violation as a share of its terms. Leaves the evaluator at x. */
export function backwardErrors(evaluator: PlainEvaluator, x: Float64Array): Float64Array {
  const { rows, rowLower, rowUpper } = evaluator.problem;
  const errors = new Float64Array(rows.length);
  evaluator.evaluate(x);
  if (rows.length === 0) return errors;
  const rounding = evaluator.rowRoundingBounds();
  workspace().takeBackwardErrors(evaluator.rows(), rowLower, rowUpper, rounding, rows.length, errors);
  return errors;
}

export const isBroken = (error: number): boolean => error > FEASIBILITY_TOLERANCE;

/** The point with 0 for each variable that is tiny beside its size and may be 0. */
export function withoutTiny({ problem: { lower, upper } }: PlainEvaluator, x: Float64Array): Float64Array {
  return x.map((value, j) => (Math.abs(value) < TINY_SHARE && lower[j] <= 0 && upper[j] >= 0 ? 0 : value));
}

/** Whether some row is broken at x both beside its own terms and in the user's units, however the problem is scaled. */
export function isVisiblyBroken(evaluator: PlainEvaluator, x: Float64Array): boolean {
  const { rowLower, rowUpper, scale } = evaluator.problem;
  const asWritten = (i: number): number =>
    Math.max(rowLower[i] - evaluator.row(i), evaluator.row(i) - rowUpper[i]) * (scale?.rows[i] ?? 1);
  return backwardErrors(evaluator, x).some((error, i) => isBroken(error) && isBroken(asWritten(i)));
}
