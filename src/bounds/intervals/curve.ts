import type { Interval } from './interval';
import { LIBRARY_ERROR, TINY } from './rounding';

/**
 * A function of one argument, on intervals. `range` encloses it over the part of the argument that lies in its
 * domain, and is empty if none does. Results must not share an interval with an argument.
 */
export interface Curve {
  range(a: Interval, result: Interval): Interval;
  /** Whether it is defined and continuous on all of a. The two methods below hold only then. */
  isRegular(a: Interval): boolean;
  slopes(a: Interval, result: Interval): Interval;
  /** The second derivative, which is infinite at a kink. */
  bends(a: Interval, result: Interval): Interval;
  /** Cuts from a what cannot give a value in `value`. */
  narrow(value: Interval, a: Interval): void;
}

/** Encloses a rising `Math` function from its values at two ends. A 0 is exact only at 0 and 1. */
export function between(f: (x: number) => number, from: number, to: number, result: Interval): Interval {
  result.set(f(from), f(to)).widen(LIBRARY_ERROR);
  if (result.lo === 0 && from !== 0 && from !== 1) result.lo = -TINY;
  if (result.hi === 0 && to !== 0 && to !== 1) result.hi = TINY;
  return result;
}
