import { workspace } from '../engine/workspace';
import type { Gradient, PlainEvaluator } from '../derivatives/plain-evaluator';
import type { Solution } from '../graph/problem';
import { nudged } from './nudge';
import { OWN_SCALE, SLOPE_PROBE, TINY_VARIABLE, UNSEEN, VANISHED } from './thresholds';

/**
 * One stiff variable sets the objective's scale, and beside it a real slope in another can look like
 * zero. So each slope is also held against how much it varies, and how much cancelled to give it.
 * Raises `errors` where that is the stricter test.
 */
export function raiseFaintSlopes(
  errors: Float64Array,
  evaluator: PlainEvaluator,
  { x, y, kinkShares }: Solution,
  { values, magnitudes }: Gradient,
  z: Float64Array,
  tolerance: number,
): void {
  const allowed = OWN_SCALE * tolerance;
  let suspects = new Int32Array(x.length);
  suspects = suspects.subarray(0, workspace().listUncancelled(values, magnitudes, z, x.length, allowed, suspects));
  if (suspects.length === 0) return;

  let objectiveScale = Math.abs(evaluator.evaluate(x));
  const objectiveSlopes = evaluator.gradient(1).values;
  // A slope that comes from multipliers alone is their error, not a way down.
  const slopeOf = (j: number): number => Math.min(Math.abs(values[j]), Math.abs(objectiveSlopes[j]));
  const scales = magnitudes.slice();
  for (const leastSize of [0, 1]) {
    suspects = suspects.filter((j) => slopeOf(j) > allowed * scales[j]);
    if (suspects.length === 0) return;
    const objective = evaluator.evaluate(nudged(evaluator, x, SLOPE_PROBE, leastSize, 7));
    if (leastSize === 0) objectiveScale = Math.max(objectiveScale, Math.abs(objective) || 0);
    const moved = evaluator.gradient(1, y, kinkShares).values;
    for (const j of suspects) {
      // Where the probe is undefined, nothing is known against the point.
      const change = Number.isNaN(moved[j]) ? Infinity : Math.abs(moved[j] - values[j]) / SLOPE_PROBE;
      if (leastSize === 0 || Math.abs(x[j]) < TINY_VARIABLE) scales[j] += change;
    }
  }
  const atStart = Math.abs(evaluator.evaluate(evaluator.problem.start)) || 0;
  const leastGain = Math.max(UNSEEN * objectiveScale, VANISHED * Math.min(1, atStart));
  for (const j of suspects) {
    if (slopeOf(j) * Math.max(1, Math.abs(x[j])) <= leastGain) continue;
    errors[j] = Math.max(errors[j], slopeOf(j) / (OWN_SCALE * scales[j]));
  }
}
