import { Ints, Out, Reals, Signs } from '../../engine/assembly/spans';
import { BOUND_PULL } from '../thresholds';

export function countBounds(lower: Reals, upper: Reals, size: i32): i32 {
  let count = 0;
  for (let j = 0; j < size; j++) if (lower[j] !== upper[j]) count += i32(isFinite(lower[j])) + i32(isFinite(upper[j]));
  return count;
}

/** Lists the bounds of the entries of w from `offset` on, as those from number `b` on. Returns the next number. */
export function listBounds(
  lower: Reals,
  upper: Reals,
  size: i32,
  offset: i32,
  b: i32,
  index: Out<Ints>,
  sign: Out<Signs>,
  value: Out<Reals>,
  damping: Out<Reals>,
): i32 {
  for (let j = 0; j < size; j++) {
    if (lower[j] === upper[j]) continue;
    for (let side = 1; side >= -1; side -= 2) {
      const limit = side > 0 ? lower[j] : upper[j];
      if (!isFinite(limit)) continue;
      index[b] = offset + j;
      sign[b] = i8(side);
      value[b] = limit;
      damping[b] = upper[j] - lower[j] === Infinity ? BOUND_PULL : 0;
      b++;
    }
  }
  return b;
}
