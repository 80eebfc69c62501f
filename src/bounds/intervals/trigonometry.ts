import { between, type Curve } from './curve';
import { Interval } from './interval';
import { LIBRARY_ERROR, TINY, up } from './rounding';

const TURN = 2 * Math.PI;
/** Relative to the angle: far more than the rounding of π and of the count of turns. */
const ANGLE_ERROR = 1e-14;
const WORK = new Interval();

const slack = (x: number): number => ANGLE_ERROR * (1 + Math.abs(x));

/** Whether a may hold phase + k·period for a whole k. */
function passes({ lo, hi }: Interval, phase: number, period: number): boolean {
  return !(Math.ceil((lo - slack(lo) - phase) / period) > Math.floor((hi + slack(hi) - phase) / period));
}

/** A wave with a crest at `crest`. */
function wave(f: (x: number) => number, crest: number, a: Interval, result: Interval): Interval {
  if (!(a.width < TURN)) return result.set(-1, 1);
  const [left, right] = [f(a.lo), f(a.hi)];
  result.set(Math.min(left, right), Math.max(left, right)).widen(LIBRARY_ERROR).clip(-1, 1);
  return result.set(passes(a, crest + Math.PI, TURN) ? -1 : result.lo, passes(a, crest, TURN) ? 1 : result.hi);
}

/** The least x ≥ from whose distance from the nearest crest lies between `near` and `far`, or a little less. */
function nextWithin(from: number, crest: number, near: number, far: number): number {
  const margin = slack(from) + ANGLE_ERROR * TURN;
  const centre = crest + TURN * Math.round((from - crest) / TURN);
  const offset = from - centre;
  const next = offset <= -near + margin ? -far : offset <= far + margin ? near : TURN - far;
  return Math.max(from, centre + next - margin);
}

function narrowWave(crest: number, value: Interval, a: Interval): void {
  if (value.lo <= -1 && value.hi >= 1) return;
  const [near, far] = [Math.acos(Math.min(1, value.hi)), Math.acos(Math.max(-1, value.lo))];
  a.clip(nextWithin(a.lo, crest, near, far), -nextWithin(-a.hi, -crest, near, far));
}

const sin = (a: Interval, result: Interval): Interval => wave(Math.sin, Math.PI / 2, a, result);
const cos = (a: Interval, result: Interval): Interval => wave(Math.cos, 0, a, result);
const hasNoPole = (a: Interval): boolean => a.isFinite && !passes(a, Math.PI / 2, Math.PI);
const tan = (a: Interval, result: Interval): Interval =>
  hasNoPole(a) ? between(Math.tan, a.lo, a.hi, result) : result.setEntire();

export const SIN: Curve = {
  range: sin,
  isRegular: () => true,
  slopes: cos,
  bends: (a, result) => sin(a, result).times(-1),
  narrow: (value, a) => narrowWave(Math.PI / 2, value, a),
};

export const COS: Curve = {
  range: cos,
  isRegular: () => true,
  slopes: (a, result) => sin(a, result).times(-1),
  bends: (a, result) => cos(a, result).times(-1),
  narrow: (value, a) => narrowWave(0, value, a),
};

export const TAN: Curve = {
  range: tan,
  isRegular: hasNoPole,
  slopes: (a, result) => result.square(tan(a, result)).plus(1),
  bends: (a, result) => result.product(tan(a, WORK), result.square(WORK).plus(1)).times(2),
  narrow(value, a) {
    if (!hasNoPole(a)) return;
    const centre = Math.PI * Math.round(a.centre / Math.PI);
    const margin = 2 * slack(centre);
    a.clip(centre + Math.atan(value.lo) - margin, centre + Math.atan(value.hi) + margin);
  },
};

/** Whether the box keeps clear of the origin, and of the ray where atan2(y, x) jumps. */
export const isClearOfCut = (y: Interval, x: Interval): boolean => x.lo > 0 || !y.contains(0);

export function angle(y: Interval, x: Interval, result: Interval): Interval {
  if (!isClearOfCut(y, x)) return result.set(-up(Math.PI), up(Math.PI));
  const [p, q, r, s] = [Math.atan2(y.lo, x.lo), Math.atan2(y.lo, x.hi), Math.atan2(y.hi, x.lo), Math.atan2(y.hi, x.hi)];
  return result.set(Math.min(p, q, r, s) - TINY, Math.max(p, q, r, s) + TINY).widen(LIBRARY_ERROR);
}
