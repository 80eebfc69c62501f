import type { Gradient, PlainEvaluator } from '../derivatives/plain-evaluator';
import { maxNorm } from '../linalg/vectors';
import { DWARFING, REAL_SLOPE } from './thresholds';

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
  const isMasked = (j: number, scale: number): boolean =>
    boundMultipliers[j] === 0 && magnitudes[j] > DWARFING * scale && Math.abs(values[j]) > REAL_SLOPE * scale;
  if (!values.some((_, j) => isMasked(j, objectiveScale))) return 0;
  const scale = Math.max(objectiveScale, maxNorm(evaluator.gradient(1).magnitudes));
  return values.reduce((worst, slope, j) => (isMasked(j, scale) ? Math.max(worst, Math.abs(slope) / scale) : worst), 0);
}
