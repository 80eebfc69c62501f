import { inWorkspace } from '../../engine/workspace';
import { Degree, Facts } from '../../bounds/convexity/facts';
import { nearest, roundDown, roundUp } from '../../bounds/discrete';
import type { GraphProblem } from '../../graph/problem';
import type { DiscreteVariable } from '../../graph/problem';

/** A bound such as 0.3/0.1 misses its whole number by rounding alone. */
const ROUNDED_BOUND = 1e-13;

export interface IntegerProblem {
  /** The problem without its integrality. A discrete variable's bounds are allowed values, unless they cross. */
  relaxed: GraphProblem;
  discrete: DiscreteVariable[];
}

export function integerProblem(problem: GraphProblem, discrete: DiscreteVariable[]): IntegerProblem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const variable of discrete) {
    const rounded = (bound: number, round: typeof roundUp): number => {
      const near = nearest(variable, bound);
      return Math.abs(near - bound) <= ROUNDED_BOUND * Math.abs(bound) && Number.isFinite(bound)
        ? near
        : round(variable, bound);
    };
    lower[variable.index] = rounded(lower[variable.index], roundUp);
    upper[variable.index] = rounded(upper[variable.index], roundDown);
  }
  return { relaxed: { ...problem, lower, upper }, discrete };
}

/** The nearest point within the bounds at which every discrete variable has an allowed value. */
export function wholePoint({ relaxed, discrete }: IntegerProblem, point: ArrayLike<number>): Float64Array {
  const x = relaxed.lower.map((least, j) => Math.max(least, Math.min(relaxed.upper[j], point[j] || 0)));
  for (const variable of discrete) x[variable.index] = nearest(variable, x[variable.index]);
  return x;
}

/**
 * The problem in the other variables, from x on. A row of held variables alone loses its limits, since it can have
 * no multiplier, so that row must be checked on the relaxed problem.
 */
export function heldAt({ relaxed, discrete }: IntegerProblem, x: Float64Array): GraphProblem {
  const [lower, upper] = [relaxed.lower.slice(), relaxed.upper.slice()];
  for (const { index } of discrete) lower[index] = upper[index] = x[index];
  const held = { ...relaxed, lower, upper, start: x };
  const degrees = inWorkspace(() => new Facts(held).degrees.slice());
  const freed = (limits: Float64Array, none: number): Float64Array =>
    limits.map((limit, i) => (degrees[held.rows[i]] === Degree.Constant ? none : limit));
  return { ...held, rowLower: freed(held.rowLower, -Infinity), rowUpper: freed(held.rowUpper, Infinity) };
}
