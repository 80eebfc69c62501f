import { Ints, Out, Reals } from '../../engine/assembly/spans';

/** xoroshiro128+, whose state is two 64-bit words. Entries are of either sign, between ½ and 1 in size. */
export function drawDirection(state: Out<Ints>, direction: Out<Reals>, count: i32): void {
  const words = changetype<usize>(state);
  let first = load<u64>(words);
  let second = load<u64>(words, 8);
  for (let k = 0; k < count; k++) {
    const draw = f64(u32(first + second) & 0xffffff) / 0x1000000;
    direction[k] = draw < 0.5 ? draw - 1 : draw;
    second ^= first;
    first = rotl(first, 24) ^ second ^ (second << 16);
    second = rotl(second, 37);
  }
  store<u64>(words, first);
  store<u64>(words, second, 8);
}

function pushInside(value: f64, lower: f64, upper: f64, push: f64): f64 {
  const width = upper - lower;
  const least = lower > -Infinity ? lower + push * min(max(1, abs(lower)), width) : lower;
  const most = upper < Infinity ? upper - push * min(max(1, abs(upper)), width) : upper;
  return max(least, min(most, value));
}

/** Moves each value to the nearest that is a little way inside its limits. */
export function pushAllInside(x: Out<Reals>, lower: Reals, upper: Reals, push: f64, count: i32): void {
  for (let j = 0; j < count; j++) x[j] = pushInside(x[j], lower[j], upper[j], push);
}

/** Multiplies each entry by the size of its variable, which is at least 1, and by `factor`. */
export function timesSizes(vector: Out<Reals>, factor: f64, x: Reals, count: i32): void {
  for (let j = 0; j < count; j++) vector[j] *= factor * max(1, abs(x[j]));
}

/** The largest entry, beside the size of its variable. */
export function relativeSize(vector: Reals, x: Reals, count: i32): f64 {
  let size: f64 = 0;
  for (let j = 0; j < count; j++) size = max(size, abs(vector[j]) / max(1, abs(x[j])));
  return size;
}

export function addCompliance(looseness: Out<Reals>, weight: f64, response: Reals, x: Reals, count: i32): void {
  for (let j = 0; j < count; j++) {
    const compliance = abs(response[j]) / max(1, abs(x[j]));
    looseness[j] += isNaN(compliance) ? Infinity : weight * compliance;
  }
}

/** Each value as a share of the way from `zeros` to `ones`, or 0 where they are the same. */
export function takeShares(values: Out<Reals>, zeros: Reals, ones: Reals, count: i32): void {
  for (let j = 0; j < count; j++) {
    const share = (values[j] - zeros[j]) / (ones[j] - zeros[j]);
    values[j] = isNaN(share) ? 0 : share;
  }
}

/** Adds 1 for each variable that is more than `factor` times its size at the start. Returns how many are then above 1. */
export function addStraying(looseness: Out<Reals>, x: Reals, start: Reals, count: i32, factor: f64): i32 {
  let loose = 0;
  for (let j = 0; j < count; j++) {
    if (abs(x[j]) > factor * max(1, abs(start[j]))) looseness[j] += 1;
    loose += i32(looseness[j] > 1);
  }
  return loose;
}
