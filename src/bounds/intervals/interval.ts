import { addDown, addUp, divideDown, divideUp, down, multiplyDown, multiplyUp, up } from './rounding';

/**
 * A closed set of real numbers, which may be empty or reach to infinity. Each operation overwrites the interval
 * that it is called on, and that may be one of its operands, so that hot loops make no new ones.
 */
export class Interval {
  // Fractions, so that the engine stores both as doubles from the first.
  lo = 0.5;
  hi = 0.5;

  constructor(lo = 0, hi = lo) {
    this.set(lo, hi);
  }

  get isEmpty(): boolean {
    return !(this.lo <= this.hi);
  }

  get isFinite(): boolean {
    return this.hi - this.lo < Infinity;
  }

  get width(): number {
    return this.hi - this.lo;
  }

  get magnitude(): number {
    return Math.max(-this.lo, this.hi);
  }

  /** The middle, or where an end is infinite the point nearest to 0. */
  get centre(): number {
    return this.clamp(this.isFinite ? this.lo / 2 + this.hi / 2 : 0);
  }

  clamp(x: number): number {
    return x < this.lo ? this.lo : x > this.hi ? this.hi : x;
  }

  contains(x: number): boolean {
    return this.lo <= x && x <= this.hi;
  }

  is(x: number): boolean {
    return this.lo === x && this.hi === x;
  }

  set(lo: number, hi = lo): this {
    this.lo = lo;
    this.hi = hi;
    return this;
  }

  copy(a: Interval): this {
    return this.set(a.lo, a.hi);
  }

  setEmpty(): this {
    return this.set(Infinity, -Infinity);
  }

  setEntire(): this {
    return this.set(-Infinity, Infinity);
  }

  /** Keeps what lies between these. A NaN cuts nothing. */
  clip(lo: number, hi: number): this {
    if (lo > this.lo) this.lo = lo;
    if (hi < this.hi) this.hi = hi;
    return this;
  }

  meet(a: Interval): this {
    return this.clip(a.lo, a.hi);
  }

  join(a: Interval): this {
    if (a.isEmpty) return this;
    return this.isEmpty ? this.copy(a) : this.set(Math.min(this.lo, a.lo), Math.max(this.hi, a.hi));
  }

  /** Keeps the hull of what lies in a or in −a. */
  meetEitherSign(a: Interval): this {
    const { lo, hi } = a;
    const reachesPositive = this.hi >= lo && this.lo <= hi;
    const reachesNegative = this.lo <= -lo && this.hi >= -hi;
    if (a.isEmpty || (!reachesPositive && !reachesNegative)) return this.setEmpty();
    return this.clip(reachesNegative ? -hi : lo, reachesPositive ? hi : -lo);
  }

  /** Moves each end outwards by this share of its size. */
  widen(share: number): this {
    return this.set(
      down(this.lo * (this.lo > 0 ? 1 - share : 1 + share)),
      up(this.hi * (this.hi > 0 ? 1 + share : 1 - share)),
    );
  }

  // The operands of the operations below must not be empty.

  negation(a: Interval): this {
    return this.set(-a.hi, -a.lo);
  }

  absolute(a: Interval): this {
    return this.set(Math.max(0, a.lo, -a.hi), a.magnitude);
  }

  sum(a: Interval, b: Interval): this {
    return this.set(addDown(a.lo, b.lo), addUp(a.hi, b.hi));
  }

  difference(a: Interval, b: Interval): this {
    return this.set(addDown(a.lo, -b.hi), addUp(a.hi, -b.lo));
  }

  plus(x: number): this {
    return this.set(addDown(this.lo, x), addUp(this.hi, x));
  }

  times(x: number): this {
    const { lo, hi } = this;
    return x >= 0 ? this.set(multiplyDown(x, lo), multiplyUp(x, hi)) : this.set(multiplyDown(x, hi), multiplyUp(x, lo));
  }

  product(a: Interval, b: Interval): this {
    let lo: number;
    let hi: number;
    if (a.lo >= 0) {
      lo = multiplyDown(b.lo >= 0 ? a.lo : a.hi, b.lo);
      hi = multiplyUp(b.hi >= 0 ? a.hi : a.lo, b.hi);
    } else if (a.hi <= 0) {
      lo = multiplyDown(b.hi >= 0 ? a.lo : a.hi, b.hi);
      hi = multiplyUp(b.lo >= 0 ? a.hi : a.lo, b.lo);
    } else {
      lo = Math.min(multiplyDown(a.lo, b.hi), multiplyDown(a.hi, b.lo));
      hi = Math.max(multiplyUp(a.lo, b.lo), multiplyUp(a.hi, b.hi));
    }
    return this.set(lo, hi);
  }

  /** Adds a·b. */
  accumulate(a: Interval, b: Interval): this {
    return this.sum(this, TERM.product(a, b));
  }

  square(a: Interval): this {
    this.absolute(a);
    return this.set(multiplyDown(this.lo, this.lo), multiplyUp(this.hi, this.hi));
  }

  /** Over the b that are not 0. */
  quotient(a: Interval, b: Interval): this {
    if (b.is(0)) return this.setEmpty();
    if (b.lo < 0 && b.hi > 0) return a.is(0) ? this.set(0) : this.setEntire();
    const isPositive = b.lo >= 0;
    const near = isPositive ? b.lo : -b.hi;
    const far = isPositive ? b.hi : -b.lo;
    const lo = isPositive ? a.lo : -a.hi;
    const hi = isPositive ? a.hi : -a.lo;
    return this.set(divideDown(lo, lo >= 0 ? far : near), divideUp(hi, hi >= 0 ? near : far));
  }

  /** Keeps the x for which x·factor can lie in `product`. */
  meetFactor(product: Interval, factor: Interval): this {
    if (factor.contains(0) && product.contains(0)) return this;
    if (factor.lo >= 0 || factor.hi <= 0) return this.meet(TERM.quotient(product, factor));
    TERM.quotient(product, TERM.set(factor.lo, 0)).meet(this);
    return this.meet(PART.quotient(product, PART.set(0, factor.hi))).join(TERM);
  }
}

const TERM = new Interval();
const PART = new Interval();
export const ONE = new Interval(1);
