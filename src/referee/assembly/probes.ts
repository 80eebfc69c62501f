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

/** Makes 0 of each entry below `limit` in size. Returns how many it has changed. */
export function clearTiny(values: Out<Reals>, count: i32, limit: f64): i32 {
  let changed = 0;
  for (let k = 0; k < count; k++) {
    if (values[k] === 0 || !(abs(values[k]) < limit)) continue;
    values[k] = 0;
    changed++;
  }
  return changed;
}

/** Gives a variable that was made 0 its value back, unless it may be 0. */
export function keepUnlessZeroable(
  zeroed: Out<Reals>,
  x: Reals,
  z: Reals,
  lower: Reals,
  upper: Reals,
  start: Reals,
  count: i32,
): void {
  for (let j = 0; j < count; j++) {
    const isPressedToZero = z[j] === 0 || (z[j] < 0 ? lower[j] : upper[j]) === 0;
    if (!(lower[j] <= 0 && upper[j] >= 0 && x[j] !== start[j] && isPressedToZero)) zeroed[j] = x[j];
  }
}

/** slopes = |slopes + z|. */
export function takeSlopeErrors(slopes: Out<Reals>, z: Reals, count: i32): void {
  for (let j = 0; j < count; j++) slopes[j] = abs(slopes[j] + z[j]);
}

/** Marks each error that is above what is allowed, or with `isNanTooLarge` that has no value. Returns how many there are. */
export function markTooLarge(errors: Reals, allowed: Reals, count: i32, isNanTooLarge: bool, marks: Out<Reals>): i32 {
  let found = 0;
  for (let k = 0; k < count; k++) {
    const isTooLarge = isNanTooLarge ? !(errors[k] <= allowed[k]) : errors[k] > allowed[k];
    marks[k] = f64(isTooLarge);
    found += i32(isTooLarge);
  }
  return found;
}
