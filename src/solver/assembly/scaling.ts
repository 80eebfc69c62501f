import { Ints, Out, Reals } from '../../engine/assembly/spans';
import { maxNorm, multiplyBy, nearestPowerOfTwo } from '../../linalg/assembly/vectors';
import { MAX_GRADIENT, MAX_SCALE, MIN_ROW_GRADIENT, MIN_SCALE } from '../thresholds';

export function scaleFor(size: f64, sizeNearby: f64, least: f64): f64 {
  const largest = max(size, sizeNearby);
  if (size > MAX_GRADIENT) return nearestPowerOfTwo(max<f64>(MIN_SCALE, MAX_GRADIENT / size));
  return largest > 0 && largest < least ? nearestPowerOfTwo(min<f64>(MAX_SCALE, least / largest)) : 1;
}

export function chooseRowScales(rowStart: Ints, jacobian: Reals, nearby: Reals, count: i32, scales: Out<Reals>): void {
  for (let i = 0; i < count; i++) {
    const first = rowStart[i];
    const length = rowStart[i + 1] - first;
    scales[i] = scaleFor(maxNorm(jacobian.from(first), length), maxNorm(nearby.from(first), length), MIN_ROW_GRADIENT);
  }
}

export function scaleRows(rowStart: Ints, jacobian: Out<Reals>, scales: Reals, count: i32): void {
  for (let i = 0; i < count; i++)
    if (scales[i] !== 1) multiplyBy(jacobian.from(rowStart[i]), scales[i], rowStart[i + 1] - rowStart[i]);
}
