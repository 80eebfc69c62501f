// The functions that only rise. A falling one, acos, is written with asin.

import { between, type Curve } from './curve';
import { Interval } from './interval';
import { power } from './powers';
import { down, LIBRARY_ERROR, up } from './rounding';

type Derivative = (a: Interval, result: Interval) => Interval;
type Real = (x: number) => number;

const [INSIDE, WORK, FACTOR] = [new Interval(), new Interval(), new Interval()];
export const HALF_PI = new Interval(Math.PI / 2, up(Math.PI / 2));

interface Shape {
  f: Real;
  inverse: Real;
  domain?: Interval;
  /** Whether the ends of the domain are poles. */
  isOpen?: boolean;
  /** An inner bound on the image, beyond which the inverse is not asked. */
  image?: Interval;
  slopes: Derivative;
  bends: Derivative;
}

const ENTIRE = new Interval(-Infinity, Infinity);

class RisingCurve implements Curve {
  readonly slopes: Derivative;
  readonly bends: Derivative;
  private readonly domain: Interval;
  private readonly image: Interval;
  private readonly outerImage: Interval;

  constructor(private readonly shape: Shape) {
    this.slopes = shape.slopes;
    this.bends = shape.bends;
    this.domain = shape.domain ?? ENTIRE;
    this.image = shape.image ?? ENTIRE;
    this.outerImage = new Interval(down(this.image.lo), up(this.image.hi));
  }

  range(a: Interval, result: Interval): Interval {
    const { lo, hi } = INSIDE.copy(a).meet(this.domain);
    if (lo > hi || (this.shape.isOpen && (hi === this.domain.lo || lo === this.domain.hi))) return result.setEmpty();
    return between(this.shape.f, lo, hi, result).meet(this.outerImage);
  }

  isRegular({ lo, hi }: Interval): boolean {
    const { domain } = this;
    if (!this.shape.isOpen) return lo >= domain.lo && hi <= domain.hi;
    return lo > domain.lo && (hi < domain.hi || domain.hi === Infinity);
  }

  narrow(value: Interval, a: Interval): void {
    const { image } = this;
    between(this.shape.inverse, image.clamp(value.lo), image.clamp(value.hi), WORK);
    a.meet(this.domain).clip(
      value.lo > image.lo && value.lo < image.hi ? WORK.lo : NaN,
      value.hi < image.hi && value.hi > image.lo ? WORK.hi : NaN,
    );
  }
}

const exp: Derivative = (a, result) => between(Math.exp, a.lo, a.hi, result).clip(0, Infinity);
const sinh: Derivative = (a, result) => between(Math.sinh, a.lo, a.hi, result);
const cosh: Derivative = (a, result) => between(Math.cosh, result.absolute(a).lo, result.hi, result);

/** (sign·a² + shift)^p. */
function ofSquare(sign: number, shift: number, p: number): Derivative {
  return (a, result) => {
    power(WORK.square(a).times(sign).plus(shift).clip(0, Infinity), p, result);
    return result.isEmpty ? result.set(0, Infinity) : result;
  };
}

/** factor·a·g(a). */
const timesArgument =
  (factor: number, g: Derivative): Derivative =>
  (a, result) =>
    result.product(a, g(a, result)).times(factor);

const squaredSech: Derivative = (a, result) => power(cosh(a, WORK), -2, result);

/** cbrt(a)^p, with its poles as limits. */
function ofCubeRoot(p: number, numerator: number, denominator: number): Derivative {
  return (a, result) => {
    power(between(Math.cbrt, a.lo, a.hi, WORK), p, result);
    return result.isEmpty ? result.setEntire() : result.quotient(result.times(numerator), FACTOR.set(denominator));
  };
}

// prettier-ignore
export const RISING = {
  exp: new RisingCurve({ f: Math.exp, inverse: Math.log, image: new Interval(0, Infinity), slopes: exp, bends: exp }),
  expm1: new RisingCurve({ f: Math.expm1, inverse: Math.log1p, image: new Interval(-1, Infinity), slopes: exp, bends: exp }),
  log: new RisingCurve({
    f: Math.log, inverse: Math.exp, domain: new Interval(0, Infinity), isOpen: true,
    slopes: (a, result) => power(a, -1, result),
    bends: (a, result) => power(a, -2, result).times(-1),
  }),
  cbrt: new RisingCurve({ f: Math.cbrt, inverse: (x) => x * x * x, slopes: ofCubeRoot(-2, 1, 3), bends: ofCubeRoot(-5, -2, 9) }),
  asin: new RisingCurve({
    f: Math.asin, inverse: Math.sin, domain: new Interval(-1, 1), image: new Interval(-Math.PI / 2, Math.PI / 2),
    slopes: ofSquare(-1, 1, -0.5), bends: timesArgument(1, ofSquare(-1, 1, -1.5)),
  }),
  atan: new RisingCurve({
    f: Math.atan, inverse: Math.tan, image: new Interval(-Math.PI / 2, Math.PI / 2),
    slopes: ofSquare(1, 1, -1), bends: timesArgument(-2, ofSquare(1, 1, -2)),
  }),
  sinh: new RisingCurve({ f: Math.sinh, inverse: Math.asinh, slopes: cosh, bends: sinh }),
  tanh: new RisingCurve({
    f: Math.tanh, inverse: Math.atanh, image: new Interval(-1, 1), slopes: squaredSech,
    bends: (a, result) => result.product(squaredSech(a, result), between(Math.tanh, a.lo, a.hi, FACTOR)).times(-2),
  }),
  asinh: new RisingCurve({ f: Math.asinh, inverse: Math.sinh, slopes: ofSquare(1, 1, -0.5), bends: timesArgument(-1, ofSquare(1, 1, -1.5)) }),
  acosh: new RisingCurve({
    f: Math.acosh, inverse: Math.cosh, domain: new Interval(1, Infinity), image: new Interval(0, Infinity),
    slopes: ofSquare(1, -1, -0.5), bends: timesArgument(-1, ofSquare(1, -1, -1.5)),
  }),
  atanh: new RisingCurve({
    f: Math.atanh, inverse: Math.tanh, domain: new Interval(-1, 1), isOpen: true,
    slopes: ofSquare(-1, 1, -1), bends: timesArgument(2, ofSquare(-1, 1, -2)),
  }),
};

export const COSH: Curve = {
  range: cosh,
  isRegular: () => true,
  slopes: sinh,
  bends: cosh,
  narrow: (value, a) => a.meetEitherSign(between(Math.acosh, Math.max(1, value.lo), Math.max(1, value.hi), WORK)),
};

const LEAST_ENTROPY = -Math.exp(-1) * (1 + LIBRARY_ERROR);
const xLogX = (x: number): number => (x === 0 ? 0 : x * Math.log(x));

/** a·log(a), which as a product would be unbounded near 0. */
export const ENTROPY: Curve = {
  range({ lo, hi }, result) {
    if (hi <= 0) return result.setEmpty();
    const [left, right] = [xLogX(Math.max(0, lo)), xLogX(hi)];
    result.set(Math.min(left, right), Math.max(left, right)).widen(LIBRARY_ERROR);
    return lo < 0.367879442 && hi > 0.367879441 ? result.set(LEAST_ENTROPY, result.hi) : result;
  },
  isRegular: ({ lo }) => lo > 0,
  slopes: (a, result) => RISING.log.range(a, result).plus(1),
  bends: (a, result) => power(a, -1, result),
  narrow: (value, a) => a.clip(value.lo > 0 ? 1 : 0, Math.max(3, value.hi)),
};
