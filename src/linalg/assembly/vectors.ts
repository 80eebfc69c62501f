import { Ints, Out, Reals } from '../../engine/assembly/spans';

export function maxNorm(vector: Reals, count: i32): f64 {
  // Without their signs, doubles are ordered as their bits are, and NaN comes last.
  let bits: u64 = 0;
  for (let k = 0; k < count; k++) bits = max(bits, reinterpret<u64>(vector[k]) << 1);
  return reinterpret<f64>(bits >> 1);
}

export function dot(a: Reals, b: Reals, count: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++) sum += a[k] * b[k];
  return sum;
}

export function sumOfProductSizes(a: Reals, b: Reals, count: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++) sum += abs(a[k] * b[k]);
  return sum;
}

export function addScaled(result: Out<Reals>, base: Reals, factor: f64, direction: Reals, count: i32): void {
  for (let k = 0; k < count; k++) result[k] = base[k] + factor * direction[k];
}

export function multiplyBy(vector: Out<Reals>, factor: f64, count: i32): void {
  for (let k = 0; k < count; k++) vector[k] *= factor;
}

export function divideBy(vector: Out<Reals>, divisor: f64, count: i32): void {
  for (let k = 0; k < count; k++) vector[k] /= divisor;
}

export function multiplyEach(result: Out<Reals>, a: Reals, b: Reals, count: i32): void {
  for (let k = 0; k < count; k++) result[k] = a[k] * b[k];
}

export function placeEntries(entries: Reals, places: Ints, count: i32, values: Out<Reals>): void {
  for (let k = 0; k < count; k++) values[places[k]] = entries[k];
}

/** Scaling by a power of two loses no digits. */
export function nearestPowerOfTwo(scale: f64): f64 {
  // Clearing the mantissa rounds down; the factor makes that the nearest power.
  return reinterpret<f64>((reinterpret<u64>(scale * Math.SQRT2) >> 52) << 52);
}
