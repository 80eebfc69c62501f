// The KKT check's passes over the variables. `slopes` is the Lagrangian's gradient, and `magnitudes` the sizes of its terms.
import { Ints, Out, Reals } from '../../engine/assembly/spans';
import { CANCELLATION, DWARFING, REAL_SLOPE, VALUE_ROUNDING } from '../thresholds';
import { excess, or, slackness } from './shared';

export { slackness } from './shared';

/** Of the bounds that x breaks. −∞ if there is none. */
export function largestBreach(x: Reals, lower: Reals, upper: Reals, count: i32): f64 {
  let largest: f64 = -Infinity;
  for (let j = 0; j < count; j++)
    if (x[j] < lower[j] || x[j] > upper[j]) largest = max(largest, excess(x[j], lower[j], upper[j]));
  return largest;
}

/** The worst violation as a multiple of what is allowed. */
export function boundInfeasibility(x: Reals, lower: Reals, upper: Reals, count: i32, tolerance: f64): f64 {
  let worst: f64 = 0;
  for (let j = 0; j < count; j++) {
    if (x[j] >= lower[j] && x[j] <= upper[j]) continue;
    const size = or(min(1, abs(x[j] < lower[j] ? lower[j] : upper[j])), 1);
    worst = max(worst, excess(x[j], lower[j], upper[j]) / max(tolerance * size, VALUE_ROUNDING * abs(x[j])));
  }
  return worst;
}

/** Each slope is either an error, or the multiplier of the bound that it presses on. Returns the complementarity. */
export function explainByBounds(
  x: Reals,
  lower: Reals,
  upper: Reals,
  slopes: Reals,
  magnitudes: Reals,
  count: i32,
  objectiveSize: f64,
  objectiveScale: f64,
  errors: Out<Reals>,
  z: Out<Reals>,
): f64 {
  let complementarity: f64 = 0;
  for (let j = 0; j < count; j++) {
    const residual = slopes[j];
    const size = max(1, abs(x[j]));
    const error = abs(residual) / (min(objectiveScale, objectiveSize / size) + CANCELLATION * magnitudes[j]);
    const gap = residual > 0 ? x[j] - lower[j] : upper[j] - x[j];
    const slack: f64 =
      abs(gap) <= VALUE_ROUNDING * abs(x[j]) ? 0 : slackness(residual, gap, objectiveSize, objectiveScale);
    if (lower[j] === upper[j] || (abs(gap) <= 1e-3 * size && !isNaN(residual) && !(slack >= error))) {
      z[j] = -residual;
      complementarity = max(complementarity, slack);
    } else errors[j] = error;
  }
  return complementarity;
}

/** What the slopes could gain, if each variable moved by its size or to its bound. */
export function gainOfSlopes(x: Reals, lower: Reals, upper: Reals, slopes: Reals, magnitudes: Reals, count: i32): f64 {
  let gain: f64 = 0;
  for (let j = 0; j < count; j++) {
    const rounding = VALUE_ROUNDING * magnitudes[j];
    const size = max(1, abs(x[j]));
    const down = or((slopes[j] + rounding) * min(size, x[j] - lower[j]), 0);
    const up = or((rounding - slopes[j]) * min(size, upper[j] - x[j]), 0);
    gain += max(0, max(down, up));
  }
  return gain;
}

/** The largest real slope under terms that dwarf this scale, relative to it. */
export function largestMaskedSlope(slopes: Reals, magnitudes: Reals, z: Reals, count: i32, scale: f64): f64 {
  let worst: f64 = 0;
  for (let j = 0; j < count; j++)
    if (z[j] === 0 && magnitudes[j] > DWARFING * scale && abs(slopes[j]) > REAL_SLOPE * scale)
      worst = max(worst, abs(slopes[j]) / scale);
  return worst;
}

/** Lists the free variables whose slope is more than this share of its terms. Returns how many there are. */
export function listUncancelled(
  slopes: Reals,
  magnitudes: Reals,
  z: Reals,
  count: i32,
  share: f64,
  list: Out<Ints>,
): i32 {
  let found = 0;
  for (let j = 0; j < count; j++) if (z[j] === 0 && abs(slopes[j]) > share * magnitudes[j]) list[found++] = j;
  return found;
}

/** The largest error, less those above the tolerance whose slope is within its noise. */
export function largestUnexcused(errors: Reals, slopes: Reals, noise: Reals, count: i32, tolerance: f64): f64 {
  let worst: f64 = 0;
  for (let j = 0; j < count; j++)
    if (!(errors[j] > tolerance && abs(slopes[j]) <= noise[j])) worst = max(worst, errors[j]);
  return worst;
}
