import { FEASIBILITY_TOLERANCE } from '../../solver/thresholds';

/** How far a value is outside its limits; negative inside. */
export function excess(value: f64, lower: f64, upper: f64): f64 {
  return max(lower - value, value - upper);
}

/** The value, unless it is 0 or NaN. */
export function or(value: f64, otherwise: f64): f64 {
  return value !== 0 && !isNaN(value) ? value : otherwise;
}

/** |multiplier·distance| is what the objective could still gain, or has gained by a violation. */
export function slackness(multiplier: f64, distance: f64, objectiveSize: f64, objectiveScale: f64): f64 {
  return abs(multiplier * distance) / (abs(distance) <= FEASIBILITY_TOLERANCE ? objectiveSize : objectiveScale);
}
