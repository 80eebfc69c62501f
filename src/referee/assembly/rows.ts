// The KKT check's passes over the rows. `rounding` has each row's rounding bound.
import { Out, Reals } from '../../engine/assembly/spans';
import { CLEAR_SLACK, VALUE_ROUNDING } from '../thresholds';
import { excess, or, slackness } from './shared';

export function largestExcess(values: Reals, lower: Reals, upper: Reals, count: i32): f64 {
  let largest: f64 = -Infinity;
  for (let k = 0; k < count; k++) {
    const own = excess(values[k], lower[k], upper[k]);
    if (!(own <= largest)) largest = max(largest, own);
  }
  return largest;
}

/**
 * Clears the multipliers of the wrong sign. In units that make a row far too large, any slack looks like none, so in a
 * scaled problem it is held against the row's own terms.
 */
export function keepPressing(
  y: Out<Reals>,
  rows: Reals,
  lower: Reals,
  upper: Reals,
  rounding: Reals,
  count: i32,
  isScaled: bool,
): void {
  for (let i = 0; i < count; i++) {
    const limit = y[i] > 0 ? upper[i] : lower[i];
    const slack = -excess(rows[i], lower[i], upper[i]);
    const isClear = isScaled && limit !== 0 && slack > CLEAR_SLACK * max(abs(limit), rounding[i]);
    if (y[i] === 0 || !isFinite(limit) || isClear) y[i] = 0;
  }
}

/**
 * The worst violation as a multiple of what is allowed. `units` are the rows' sizes in the user's, if the problem is
 * scaled. Writes the largest violation that needed rounding as its excuse.
 */
export function rowInfeasibility(
  rows: Reals,
  lower: Reals,
  upper: Reals,
  rounding: Reals,
  scales: Reals,
  count: i32,
  isScaled: bool,
  units: Reals,
  unitCount: i32,
  tolerance: f64,
  isFarOut: bool,
  largestExcused: Out<Reals>,
): f64 {
  let worst: f64 = 0;
  for (let i = 0; i < count; i++) {
    const violation = excess(rows[i], lower[i], upper[i]);
    // The limit on the absolute violation is in the user's units, unless those are finer than arithmetic.
    const absolute = max(tolerance / (i < unitCount ? units[i] : 1), isScaled ? VALUE_ROUNDING : 0);
    const allowed = min(tolerance * scales[i], absolute);
    const noise = VALUE_ROUNDING * rounding[i];
    if (isFarOut) worst = max(worst, (violation + noise) / allowed);
    else if (!(violation <= allowed)) {
      worst = max(worst, violation / max(allowed, noise));
      largestExcused[0] = max(largestExcused[0], violation);
    }
  }
  return worst;
}

export function rowComplementarity(
  y: Reals,
  rows: Reals,
  lower: Reals,
  upper: Reals,
  rounding: Reals,
  count: i32,
  tolerance: f64,
  objectiveSize: f64,
  objectiveScale: f64,
): f64 {
  let worst: f64 = 0;
  let total: f64 = 0;
  for (let i = 0; i < count; i++) {
    if (y[i] === 0) continue;
    const distance = rows[i] - (y[i] > 0 ? upper[i] : lower[i]);
    const error = slackness(y[i], distance, objectiveSize, objectiveScale);
    if (error > tolerance / count && abs(distance) <= VALUE_ROUNDING * rounding[i]) continue;
    worst = max(worst, error);
    total += y[i] * distance;
  }
  // Many small violations can add up to a wrong objective.
  return max(worst, total / objectiveSize);
}

/** Adds to `gain` what the slack rows could give. */
export function addGainOfRows(gain: f64, y: Reals, rows: Reals, lower: Reals, upper: Reals, count: i32): f64 {
  for (let i = 0; i < count; i++) if (y[i] !== 0) gain += max(0, y[i] * ((y[i] > 0 ? upper[i] : lower[i]) - rows[i]));
  return gain;
}

export function takeBackwardErrors(
  rows: Reals,
  lower: Reals,
  upper: Reals,
  rounding: Reals,
  count: i32,
  errors: Out<Reals>,
): void {
  for (let i = 0; i < count; i++) {
    const value = rows[i];
    if (value >= lower[i] && value <= upper[i]) continue;
    const limit = value < lower[i] ? lower[i] : upper[i];
    const error = abs(value - limit) / max(rounding[i], abs(limit));
    errors[i] = isNaN(error) ? Infinity : error;
  }
}

/** `scales` comes as the rows' values after a move of this fraction. What does not vary at all has no scale of its own. */
export function takeRowScales(scales: Out<Reals>, rows: Reals, count: i32, fraction: f64): void {
  for (let i = 0; i < count; i++) scales[i] = or(min(1, (10 * abs(scales[i] - rows[i])) / fraction), 1);
}

/** A row with a multiplier must stay at its limit, so any distance from that is its error. */
export function takeRowErrors(y: Reals, rows: Reals, lower: Reals, upper: Reals, count: i32, errors: Out<Reals>): void {
  for (let i = 0; i < count; i++) {
    const g = excess(rows[i], lower[i], upper[i]);
    errors[i] = y[i] === 0 ? max(0, g) : abs(g);
  }
}
