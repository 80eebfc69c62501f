import { workspace } from '../engine/workspace';
import type { Gradient, PlainEvaluator } from '../derivatives/plain-evaluator';
import { maxNorm } from '../linalg/vectors';

/**
 * Dependent rows can carry huge multipliers that cancel, and so pass off any slope as their rounding. Gives the
 * largest slope masked like that, relative to the objective's gradient. The evaluator must be at the point.
 */
export function largestMaskedSlope(
  evaluator: PlainEvaluator,
  { values, magnitudes }: Gradient,
  boundMultipliers: Float64Array,
  objectiveScale: number,
): number {
  const under = (scale: number): number =>
    workspace().largestMaskedSlope(values, magnitudes, boundMultipliers, values.length, scale);
  return under(objectiveScale) && under(Math.max(objectiveScale, maxNorm(evaluator.gradient(1).magnitudes)));
}
