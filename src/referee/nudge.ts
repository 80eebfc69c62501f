import { workspace } from '../engine/workspace';
import type { Gradient, PlainEvaluator } from '../derivatives/plain-evaluator';
import type { Solution } from '../graph/problem';
import { seededDirections } from '../solver/random';
import { LONGER_MOVE } from './thresholds';

/** x with each free variable moved by about `fraction` of its size (at least `leastSize`), within its bounds. */
export function nudged(
  evaluator: PlainEvaluator,
  x: Float64Array,
  fraction: number,
  leastSize: number,
  seed: number,
): Float64Array {
  const { lower, upper } = evaluator.problem;
  const moved = seededDirections(seed)(x.length);
  workspace().nudge(moved, x, lower, upper, x.length, fraction, leastSize);
  return moved;
}

/**
 * How much each component of the Lagrangian's gradient moves when x moves by a few units of rounding.
 * A jump at a kink is no noise: unlike a steep slope, it is no larger over a longer move.
 */
export function gradientNoise(
  evaluator: PlainEvaluator,
  { x, y, kinkShares }: Solution,
  { values, magnitudes }: Gradient,
): Float64Array {
  const largestChange = (fraction: number, probes: number): Float64Array => {
    const largest = new Float64Array(x.length);
    for (let seed = 1; seed <= probes; seed++) {
      evaluator.evaluate(nudged(evaluator, x, fraction, 0, seed));
      workspace().raiseToChange(largest, values, evaluator.gradient(1, y, kinkShares).values, x.length);
    }
    return largest;
  };
  const variation = largestChange(LONGER_MOVE, 1);
  const noise = largestChange(8 * Number.EPSILON, 3);
  workspace().capNoise(noise, variation, magnitudes, x.length);
  return noise;
}
