import { Out, Reals } from '../../engine/assembly/spans';
import { dot, sumOfProductSizes } from '../../linalg/assembly/vectors';
import { CENTRAL_SPREAD, MULTIPLIER_SPREAD } from '../thresholds';
import { takeRowSlopes } from './jacobian';
import { Bounds, Iterate, State, Step } from './objects';

export function newStep(dw: Reals, dy: Reals, dz: Reals): Step {
  return new Step(dw, dy, dz);
}

/** Takes the stiffness, and from it the system's Σ and D. */
export function assembleDiagonal(state: State, at: Iterate, diagonal: Out<Reals>): void {
  const stiffness = state.stiffness;
  const index = state.bounds.index;
  const n = state.n;
  stiffness.clear(n + state.m);
  for (let b = 0, count = state.bounds.count; b < count; b++) stiffness[index[b]] += state.z[b] / at.gaps[b];
  diagonal.copy(stiffness, n);
  for (let i = 0, m = state.m; i < m; i++)
    diagonal[n + i] = 1 / state.penalty.curvature(i, state.r[i]) + (stiffness[n + i] > 0 ? 1 / stiffness[n + i] : 0);
}

/** Leaves the gradient by w, barrier included, in the scratch. Without targets, each z·gap aims at μ. */
export function formRightSide(
  state: State,
  at: Iterate,
  mu: f64,
  residuals: Reals,
  hasTargets: bool,
  targets: Reals,
  rightSide: Out<Reals>,
): void {
  const bounds = state.bounds;
  const index = bounds.index;
  const gaps = at.gaps;
  const gradient = state.scratch;
  const stiffness = state.stiffness;
  const n = state.n;
  const count = bounds.count;
  gradient.copy(state.gradient, n + state.m);
  for (let b = 0; b < count; b++) gradient[index[b]] += f64(bounds.sign[b]) * mu * (bounds.damping[b] - 1 / gaps[b]);
  if (hasTargets)
    for (let b = 0; b < count; b++) gradient[index[b]] += (f64(bounds.sign[b]) * (mu - targets[b])) / gaps[b];
  for (let j = 0; j < n; j++) rightSide[j] = -gradient[j];
  for (let j = n, size = n + state.m; j < size; j++)
    rightSide[j] = state.r[j - n] - residuals[j - n] - (stiffness[j] > 0 ? gradient[j] / stiffness[j] : 0);
}

/** Follows `formRightSide`, once dw holds the system's solution. Returns how many bounds the whole step would cross. */
export function completeStep(step: Step, state: State, at: Iterate, mu: f64, hasTargets: bool, targets: Reals): i32 {
  const dw = step.dw;
  const stiffness = state.stiffness;
  const bounds = state.bounds;
  const z = state.z;
  step.dy.copy(dw.from(state.n), state.m);
  for (let j = state.n, size = j + state.m; j < size; j++)
    dw[j] = stiffness[j] > 0 ? (dw[j] - state.scratch[j]) / stiffness[j] : 0;
  let crossings = 0;
  for (let b = 0, count = bounds.count; b < count; b++) {
    const widening = f64(bounds.sign[b]) * dw[bounds.index[b]];
    const gap = at.gaps[b];
    step.dz[b] = ((hasTargets ? targets[b] : mu) - z[b] * widening) / gap - z[b];
    crossings += i32(-widening > gap);
  }
  return crossings;
}

export function primalLimit(dw: Reals, bounds: Bounds, gaps: Reals, fraction: f64, length: f64): f64 {
  for (let b = 0, count = bounds.count; b < count; b++) {
    const approach = -f64(bounds.sign[b]) * dw[bounds.index[b]];
    if (length * approach > fraction * gaps[b]) length = (fraction * gaps[b]) / approach;
  }
  return length;
}

export function dualLimit(dz: Reals, z: Reals, count: i32, fraction: f64): f64 {
  let length: f64 = 1;
  for (let b = 0; b < count; b++) if (-length * dz[b] > fraction * z[b]) length = (-fraction * z[b]) / dz[b];
  return length;
}

/** For each bound, the product z·gap to aim at, so that it is near μ after steps of these lengths. */
export function aimAtCentre(
  step: Step,
  state: State,
  at: Iterate,
  mu: f64,
  primal: f64,
  dual: f64,
  targets: Out<Reals>,
): void {
  const bounds = state.bounds;
  const least = mu / CENTRAL_SPREAD;
  const most = mu * CENTRAL_SPREAD;
  for (let b = 0, count = bounds.count; b < count; b++) {
    const gap = at.gaps[b] + primal * f64(bounds.sign[b]) * step.dw[bounds.index[b]];
    const product = gap * (state.z[b] + dual * step.dz[b]);
    targets[b] = mu + max(-most, max(least, min(most, product)) - product);
  }
}

/** The slope along dw of the objective and the barrier. */
export function objectiveSlope(dw: Reals, state: State, at: Iterate, mu: f64): f64 {
  const bounds = state.bounds;
  let slope = dot(at.gradient, dw, state.n);
  for (let b = 0, count = bounds.count; b < count; b++)
    slope += mu * (bounds.damping[b] - 1 / at.gaps[b]) * f64(bounds.sign[b]) * dw[bounds.index[b]];
  return slope;
}

/** Adds the penalty's part to a slope along dw, and to the size of the merit's terms. `sums` holds those two. */
export function addPenaltySlope(dw: Reals, state: State, at: Iterate, sums: Out<Reals>): void {
  const rowSlopes = state.scratch;
  takeRowSlopes(state.rowStart, state.columnIndex, at.jacobian, dw, state.m, rowSlopes);
  let slope = sums[0];
  let size = sums[1];
  for (let i = 0, m = state.m; i < m; i++) {
    const pull = state.penalty.slope(i, at.residuals[i]);
    slope += pull * (rowSlopes[i] - dw[state.n + i]);
    size += abs(pull * at.rows[i]);
  }
  sums[0] = slope;
  sums[1] = size;
}

/** The size of the terms that cancel in the slope along a step. */
export function slopeTerms(step: Step, state: State, at: Iterate): f64 {
  const dw = step.dw;
  let terms = sumOfProductSizes(at.gradient, dw, state.n);
  // With nothing to minimise the multipliers vanish, but the noise of the solve does not.
  const leastPull: f64 = terms === 0 ? 1 : 0;
  for (let i = 0; i < state.m; i++) {
    const pull = leastPull + abs(state.y[i]) + abs(step.dy[i]) + abs(at.residuals[i]);
    for (let k = state.rowStart[i], end = state.rowStart[i + 1]; k < end; k++)
      terms += pull * abs(at.jacobian[k] * dw[state.columnIndex[k]]);
  }
  return terms;
}

/** Adds to the residuals that a step was aimed with how far the trial has missed. */
export function correctResiduals(residuals: Out<Reals>, step: Step, length: f64, state: State, trial: Iterate): void {
  for (let i = 0, m = state.m; i < m; i++) {
    const r = state.r[i];
    const aim = r + (length * step.dy[i]) / state.penalty.curvature(i, r);
    residuals[i] = r + length * (residuals[i] - r) + trial.residuals[i] - aim;
  }
}

export function moveBoundMultipliers(step: Step, length: f64, state: State, at: Iterate, mu: f64): void {
  const z = state.z;
  for (let b = 0, count = state.bounds.count; b < count; b++) {
    const central = mu / at.gaps[b];
    z[b] = max(central / MULTIPLIER_SPREAD, min(central * MULTIPLIER_SPREAD, z[b] + length * step.dz[b]));
  }
}
