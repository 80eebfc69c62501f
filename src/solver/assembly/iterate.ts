import { Ints, Reals, Signs } from '../../engine/assembly/spans';
import { addScaled } from '../../linalg/assembly/vectors';
import { RESOLVED_GAP } from '../thresholds';
import { Bounds, Iterate } from './objects';

export function newBounds(count: i32, index: Ints, sign: Signs, value: Reals, damping: Reals): Bounds {
  return new Bounds(count, index, sign, value, damping);
}

export function newIterate(
  w: Reals,
  gaps: Reals,
  residuals: Reals,
  rows: Reals,
  gradient: Reals,
  jacobian: Reals,
): Iterate {
  return new Iterate(w, gaps, residuals, rows, gradient, jacobian);
}

export function measureGaps(iterate: Iterate, bounds: Bounds): void {
  for (let b = 0; b < bounds.count; b++) {
    const value = bounds.value[b];
    iterate.gaps[b] = max(
      max(f64(bounds.sign[b]) * (iterate.w[bounds.index[b]] - value), f64.EPSILON * abs(value)),
      1e-100,
    );
  }
}

export function moveIterate(
  iterate: Iterate,
  from: Iterate,
  length: f64,
  step: Reals,
  size: i32,
  bounds: Bounds,
): void {
  const w = iterate.w;
  const gaps = iterate.gaps;
  addScaled(w, from.w, length, step, size);
  for (let b = 0, count = bounds.count; b < count; b++) {
    const j = bounds.index[b];
    const sign = f64(bounds.sign[b]);
    const value = bounds.value[b];
    const gap = sign * (w[j] - value);
    if (gap > RESOLVED_GAP * abs(value)) gaps[b] = gap;
    else {
      gaps[b] = from.gaps[b] + length * sign * step[j];
      w[j] = value + sign * gaps[b];
    }
  }
}

/** Returns the sum of their sizes. */
export function takeResiduals(iterate: Iterate, n: i32, count: i32): f64 {
  const slacks = iterate.w.from(n);
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const residual = iterate.rows[i] - slacks[i];
    iterate.residuals[i] = residual;
    sum += abs(residual);
  }
  return sum;
}

export function barrierAt(iterate: Iterate, bounds: Bounds): f64 {
  const gaps = iterate.gaps;
  const damping = bounds.damping;
  let barrier: f64 = 0;
  for (let b = 0, count = bounds.count; b < count; b++) barrier += damping[b] * gaps[b] - Math.log(gaps[b]);
  return barrier;
}

export function hasMoved(w: Reals, previous: Reals, size: i32): bool {
  for (let j = 0; j < size; j++) if (abs(w[j] - previous[j]) > 1e-13 * abs(w[j]) + 1e-18) return true;
  return false;
}
