import { Reals } from '../../engine/assembly/spans';

/** Many callers ask for the same point in turn. Makes `last` equal to x, and says whether it had to. */
export function update(last: Reals, x: Reals, count: i32): bool {
  for (let j = 0; j < count; j++) {
    if (reinterpret<u64>(last[j]) === reinterpret<u64>(x[j])) continue;
    last.copy(x, count);
    return true;
  }
  return false;
}
