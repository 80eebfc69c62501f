import { Ints, Out, Reals } from '../../engine/assembly/spans';
import { maxNorm } from '../../linalg/assembly/vectors';
import { ESTIMATE_REGULARIZATION, ORDINARY_MULTIPLIER } from '../thresholds';
import { addTransposedProduct } from './jacobian';
import { Bounds, Iterate, State } from './objects';
import { Penalty } from './penalty-terms';

export function newState(
  n: i32,
  m: i32,
  bounds: Bounds,
  penalty: Penalty,
  rowStart: Ints,
  columnIndex: Ints,
  y: Reals,
  z: Reals,
  r: Reals,
  gradient: Reals,
  dualResidual: Reals,
  stiffness: Reals,
  scratch: Reals,
): State {
  return new State(n, m, bounds, penalty, rowStart, columnIndex, y, z, r, gradient, dualResidual, stiffness, scratch);
}

/** Brings r and the gradient up to date. Returns the primal error. */
export function assessRows(state: State, at: Iterate, rowLower: Reals, rowUpper: Reals): f64 {
  const y = state.y;
  const penalty = state.penalty;
  const bySlack = state.gradient.from(state.n);
  state.gradient.copy(at.gradient, state.n);
  addTransposedProduct(state.rowStart, state.columnIndex, at.jacobian, y, state.m, state.gradient);
  for (let i = 0, m = state.m; i < m; i++) {
    bySlack[i] = rowLower[i] === rowUpper[i] ? 0 : -y[i];
    const r = penalty.residualFor(i, y[i]);
    state.r[i] = r;
    state.scratch[i] = at.residuals[i] - r;
  }
  return maxNorm(state.scratch, state.m);
}

/** Brings the dual residual up to date. Returns the dual error, and writes the least and greatest z·gap and the dual scale. */
export function assessBounds(state: State, at: Iterate, mu: f64, figures: Out<Reals>): f64 {
  const bounds = state.bounds;
  const z = state.z;
  const dualResidual = state.dualResidual;
  dualResidual.copy(state.gradient, state.n + state.m);
  let least: f64 = Infinity;
  let greatest: f64 = 0;
  for (let b = 0, count = bounds.count; b < count; b++) {
    dualResidual[bounds.index[b]] += f64(bounds.sign[b]) * (bounds.damping[b] * mu - z[b]);
    const product = z[b] * at.gaps[b];
    if (!(product >= least)) least = min(least, product);
    if (!(product <= greatest)) greatest = max(greatest, product);
  }
  const mean = (sumNorm(state.y, state.m) + sumNorm(z, bounds.count)) / max(1, state.m + bounds.count);
  const scale = max(1, mean / ORDINARY_MULTIPLIER);
  figures[0] = least;
  figures[1] = greatest;
  figures[2] = scale;
  return scale > 1 ? relativeDualError(state, at, scale) : maxNorm(dualResidual, state.n + state.m);
}

function sumNorm(vector: Reals, count: i32): f64 {
  let norm: f64 = 0;
  for (let k = 0; k < count; k++) norm += abs(vector[k]);
  return norm;
}

/** Large multipliers excuse an error only in the components to which they contribute. */
function relativeDualError(state: State, at: Iterate, dualScale: f64): f64 {
  const sizes = state.scratch;
  const rowStart = state.rowStart;
  const columnIndex = state.columnIndex;
  const size = state.n + state.m;
  sizes.clear(state.n);
  for (let i = 0; i < state.m; i++) {
    const y = state.y[i];
    sizes[state.n + i] = abs(y);
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sizes[columnIndex[k]] += abs(at.jacobian[k] * y);
  }
  for (let b = 0; b < state.bounds.count; b++) sizes[state.bounds.index[b]] += state.z[b];
  for (let j = 0; j < size; j++) sizes[j] = state.dualResidual[j] / min(dualScale, max(1, sizes[j]));
  return maxNorm(sizes, size);
}

/** The first multipliers of the bounds: 1, or less on a warm start. */
export function startBoundMultipliers(state: State, at: Iterate, mu: f64, isWarm: bool): void {
  for (let b = 0; b < state.bounds.count; b++) state.z[b] = isWarm ? min(1, mu / at.gaps[b]) : 1;
}

/** The diagonal and the right side of the least-squares system for the multipliers. */
export function formEstimate(
  state: State,
  rowLower: Reals,
  rowUpper: Reals,
  diagonal: Out<Reals>,
  rightSide: Out<Reals>,
): void {
  const bounds = state.bounds;
  const n = state.n;
  for (let j = 0; j < n + state.m; j++) {
    diagonal[j] = j >= n && rowLower[j - n] === rowUpper[j - n] ? ESTIMATE_REGULARIZATION : 1;
    rightSide[j] = -state.gradient[j];
  }
  for (let b = 0; b < bounds.count; b++) rightSide[bounds.index[b]] += f64(bounds.sign[b]) * state.z[b];
}
