import type { Curve } from './curve';
import { Interval } from './interval';
import { down, LIBRARY_ERROR, TINY, up } from './rounding';

/** An exponent such as p − 1 or 1/p is itself rounded, which a logarithm of up to 745 magnifies. */
const ROUNDED_EXPONENT = 1e-12;
const [BASE, SIZE, ROOT] = [new Interval(), new Interval(), new Interval()];

/** a^p for a ≥ 0 and p ≠ 0, where a pole at 0 is a limit. */
function powerOfPositive(a: Interval, p: number, result: Interval): Interval {
  const from = Math.abs(p > 0 ? a.lo : a.hi);
  const to = Math.abs(p > 0 ? a.hi : a.lo);
  if (p === 0.5) result.set(down(Math.sqrt(from)), up(Math.sqrt(to)));
  else if (p === -1) result.set(down(1 / from), up(1 / to));
  else if (p === 3) result.set(from * from * from, to * to * to).widen(LIBRARY_ERROR);
  else if (p === 4) result.set((from * from) ** 2, (to * to) ** 2).widen(LIBRARY_ERROR);
  else result.set(from ** p, to ** p).widen(Number.isInteger(2 * p) ? LIBRARY_ERROR : ROUNDED_EXPONENT);
  if (result.hi === 0 && to !== 0) result.hi = TINY;
  return result;
}

/** a^p over the a where that is a real number. */
export function power(a: Interval, p: number, result: Interval): Interval {
  if (p === 0) return result.set(1);
  if (p === 1) return result.copy(a);
  if (p === 2) return result.square(a);
  const { lo, hi } = a;
  if (p < 0 && a.is(0)) return result.setEmpty();
  if (!Number.isInteger(p))
    return hi < 0 || (p < 0 && hi === 0)
      ? result.setEmpty()
      : powerOfPositive(BASE.set(Math.max(0, lo), hi), p, result);
  if (p % 2 === 0 || lo >= 0) return powerOfPositive(BASE.absolute(a), p, result);
  if (hi <= 0) return result.negation(powerOfPositive(BASE.absolute(a), p, result));
  if (p < 0) return result.setEntire();
  const least = -powerOfPositive(BASE.set(-lo), p, result).hi;
  return result.set(least, powerOfPositive(BASE.set(hi), p, result).hi);
}

/** The a ≥ 0 whose p-th power lies between these. */
function roots(lo: number, hi: number, p: number, result: Interval): Interval {
  if (hi < 0 || (p < 0 && hi === 0)) return result.setEmpty();
  powerOfPositive(BASE.set(Math.max(0, lo), hi), 1 / p, result);
  return p === 2 || p === -1 ? result : result.widen(ROUNDED_EXPONENT);
}

export class PowerCurve implements Curve {
  constructor(readonly exponent: number) {}

  range(a: Interval, result: Interval): Interval {
    return power(a, this.exponent, result);
  }

  isRegular(a: Interval): boolean {
    const p = this.exponent;
    return (Number.isInteger(p) || a.lo >= 0) && (p >= 0 || !a.contains(0));
  }

  slopes(a: Interval, result: Interval): Interval {
    return this.lowered(a, 1, result).times(this.exponent);
  }

  bends(a: Interval, result: Interval): Interval {
    return this.lowered(a, 2, result)
      .times(this.exponent)
      .times(this.exponent - 1)
      .widen(LIBRARY_ERROR);
  }

  narrow(value: Interval, a: Interval): void {
    const p = this.exponent;
    if (p === 0) return;
    roots(value.lo, value.hi, p, ROOT);
    if (!Number.isInteger(p)) a.meet(ROOT);
    else if (p % 2 === 0) a.meetEitherSign(ROOT);
    else
      a.copy(
        SIZE.negation(roots(-value.hi, -value.lo, p, SIZE))
          .meet(a)
          .join(ROOT.meet(a)),
      );
  }

  private lowered(a: Interval, by: number, result: Interval): Interval {
    power(a, this.exponent - by, result);
    if (result.isEmpty) return result.set(0, Infinity);
    return Number.isInteger(2 * this.exponent) ? result : result.widen(ROUNDED_EXPONENT);
  }
}

/** a^b where both vary. A negative base has powers only at whole exponents, of either sign. */
export function varyingPower(a: Interval, b: Interval, result: Interval): Interval {
  SIZE.absolute(a);
  const [p, q, r, s] = [SIZE.lo ** b.lo, SIZE.lo ** b.hi, SIZE.hi ** b.lo, SIZE.hi ** b.hi];
  // JavaScript makes 1^∞ a NaN.
  if (Number.isNaN(p + q + r + s)) result.set(0, Infinity);
  else result.set(Math.min(p, q, r, s), Math.max(p, q, r, s, TINY)).widen(LIBRARY_ERROR);
  return a.lo < 0 ? result.set(-result.hi, result.hi) : result;
}
