// The error and gamma functions. Between two poles, ψ and ψ″ rise, and log |Γ| and ψ′ are convex.

import {
  erf,
  erfc,
  erfSlope,
  gammaSign,
  huber,
  huberSlope,
  isGammaPole,
  lgamma,
  logNormal,
  logNormalSlope,
  polygamma,
  sineOfTurns,
  SPECIAL_ERROR,
} from '../../graph/special-functions';
import type { Curve } from './curve';
import { Interval } from './interval';
import { RISING } from './monotone';
import { addDown, addUp, TINY } from './rounding';

type Enclosure = (a: Interval, result: Interval) => Interval;

const HALVINGS = 24;

/** Allows for the error of two computed values. */
function padded(lo: number, hi: number, result: Interval, absolute = TINY): Interval {
  result.set(lo, hi).widen(SPECIAL_ERROR);
  return result.set(addDown(result.lo, -absolute), addUp(result.hi, absolute));
}

/** These have no inverse at hand, so an end is moved as far as bisection shows the range to miss the value. */
function curveOf(parts: Omit<Curve, 'narrow'>): Curve {
  const [piece, image] = [new Interval(), new Interval()];
  const misses = (value: Interval, from: number, to: number): boolean =>
    parts.range(piece.set(Math.min(from, to), Math.max(from, to)), image).meet(value).isEmpty;
  const moved = (value: Interval, end: number, other: number): number => {
    let [safe, unsafe] = [end, other].map((x) => Math.max(-1e300, Math.min(1e300, x)));
    if (!misses(value, end, safe)) return end;
    for (let k = 0; k < HALVINGS; k++) {
      const middle = Math.sinh((Math.asinh(safe) + Math.asinh(unsafe)) / 2);
      if (misses(value, end, middle)) safe = middle;
      else unsafe = middle;
    }
    return safe;
  };
  return { ...parts, narrow: (value, a) => void a.clip(moved(value, a.lo, a.hi), moved(value, a.hi, a.lo)) };
}

function errorCurve(sign: number, range: Enclosure): Curve {
  const slopes: Enclosure = (a, result) =>
    padded(erfSlope(a.magnitude), erfSlope(a.clamp(0)), result)
      .clip(0, Infinity)
      .times(sign);
  const bends: Enclosure = (a, result) => result.product(a, slopes(a, result)).times(-2);
  return curveOf({ range, isRegular: () => true, slopes, bends });
}

export const ERF = errorCurve(1, ({ lo, hi }, result) =>
  padded(erf(lo), erf(hi), result).clip(lo >= 0 ? 0 : -1, hi <= 0 ? 0 : 1),
);
export const ERFC = errorCurve(-1, ({ lo, hi }, result) => padded(erfc(hi), erfc(lo), result).clip(0, 2));

export const LOG_NORMAL = curveOf({
  range: ({ lo, hi }, result) => padded(logNormal(lo), logNormal(hi), result).clip(-Infinity, 0),
  isRegular: () => true,
  slopes: ({ lo, hi }, result) => padded(logNormalSlope(hi), logNormalSlope(lo), result).clip(0, Infinity),
  bends: (_, result) => result.set(-1, 0),
});

export const HUBER = curveOf({
  range: (a, result) => padded(huber(a.clamp(0)), huber(a.magnitude), result).clip(0, Infinity),
  isRegular: () => true,
  slopes: ({ lo, hi }, result) => result.set(huberSlope(lo), huberSlope(hi)),
  bends: (a, result) => result.set(Number(a.magnitude < 1), Number(Math.abs(a.clamp(0)) <= 1)),
});

const hasPoleInside = ({ lo, hi }: Interval): boolean => lo < 0 && Math.floor(lo) + 1 < hi;
const isRegular = (a: Interval): boolean => !hasPoleInside(a) && !isGammaPole(a.lo) && !isGammaPole(a.hi);

/** The enclosure is given no pole but at an end, where it takes the limit. */
const betweenPoles =
  (enclose: Enclosure): Enclosure =>
  (a, result) =>
    a.lo === a.hi && isGammaPole(a.lo) ? result.setEmpty() : hasPoleInside(a) ? result.setEntire() : enclose(a, result);

const polygammaOr = (limit: number, order: 0 | 1 | 2, x: number): number =>
  isGammaPole(x) ? limit : polygamma(order, x);

const rising =
  (order: 0 | 2): Enclosure =>
  ({ lo, hi }, result) =>
    padded(
      polygammaOr(-Infinity, order, lo),
      polygammaOr(Infinity, order, hi),
      result,
      order === 0 || lo < 0 ? 100 * SPECIAL_ERROR : TINY,
    );
const digamma = rising(0);

const trigamma: Enclosure = (a, result) => {
  const [left, right] = [a.lo, a.hi].map((x) => polygammaOr(Infinity, 1, x));
  // By reflection, of which the first term is least midway between the poles.
  const least =
    a.lo >= 0 ? right : (Math.PI / sineOfTurns(a.clamp(Math.floor(a.lo) + 0.5))) ** 2 - polygamma(1, 1 - a.hi);
  return padded(least, Math.max(left, right), result).clip(0, Infinity);
};

/** Below log |Γ| between the poles around x, by a tangent near its lowest point. */
function floorOfValley(x: number): number {
  let lo = x >= 0 ? 1 : Math.floor(x);
  let step = 0.5;
  for (; step > 1e-12; step /= 2) if (polygamma(0, lo + step) < 0) lo += step;
  const floor = lgamma(lo + step) - Math.abs(polygamma(0, lo + step)) - 100 * SPECIAL_ERROR;
  return Number.isNaN(floor) ? -Infinity : floor;
}

const logGamma: Enclosure = (a, result) => {
  const [left, right] = [lgamma(a.lo), lgamma(a.hi)];
  const turns = a.lo < a.hi && digamma(a, result).contains(0);
  return padded(turns ? floorOfValley(a.lo) : Math.min(left, right), Math.max(left, right), result, SPECIAL_ERROR);
};

const [WORK, FACTOR] = [new Interval(), new Interval()];
const gamma: Enclosure = (a, result) => RISING.exp.range(logGamma(a, WORK), result).times(gammaSign(a.lo));

export const GAMMA = curveOf({
  range: betweenPoles(gamma),
  isRegular,
  slopes: (a, result) => result.product(gamma(a, result), digamma(a, FACTOR)),
  bends: (a, result) =>
    result.product(gamma(a, result), FACTOR.sum(FACTOR.square(digamma(a, FACTOR)), trigamma(a, WORK))),
});
export const LOG_GAMMA = curveOf({ range: betweenPoles(logGamma), isRegular, slopes: digamma, bends: trigamma });
export const DIGAMMA = curveOf({ range: betweenPoles(digamma), isRegular, slopes: trigamma, bends: rising(2) });
