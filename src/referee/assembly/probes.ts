import { Out, Reals } from '../../engine/assembly/spans';
import { NOISE_SHARE } from '../thresholds';

/** `moved` comes as a direction. */
export function nudge(
  moved: Out<Reals>,
  x: Reals,
  lower: Reals,
  upper: Reals,
  count: i32,
  fraction: f64,
  leastSize: f64,
): void {
  for (let j = 0; j < count; j++) {
    const step = fraction * moved[j] * min(max(leastSize, abs(x[j])), upper[j] - lower[j]);
    moved[j] = x[j] + step < lower[j] || x[j] + step > upper[j] ? x[j] - step : x[j] + step;
  }
}

/** The most that one variable changes the objective by moving its own size. */
export function largestEffect(slopes: Reals, x: Reals, lower: Reals, upper: Reals, count: i32): f64 {
  let size: f64 = 0;
  for (let j = 0; j < count; j++) {
    const change = abs(slopes[j]) * min(max(1, abs(x[j])), upper[j] - lower[j]);
    if (lower[j] < upper[j] && change > size) size = change;
  }
  return size;
}

/** Raises each entry to the change from `before` to `after`, if that is finite. */
export function raiseToChange(largest: Out<Reals>, before: Reals, after: Reals, count: i32): void {
  for (let j = 0; j < count; j++) {
    const change = abs(after[j] - before[j]);
    if (change > largest[j] && change < Infinity) largest[j] = change;
  }
}

export function capNoise(noise: Out<Reals>, variation: Reals, magnitudes: Reals, count: i32): void {
  for (let j = 0; j < count; j++) noise[j] = min(noise[j], NOISE_SHARE * (variation[j] + magnitudes[j]));
}
