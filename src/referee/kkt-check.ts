import { workspace } from '../engine/workspace';
import { normSlopes } from '../derivatives/partials';
import type { Gradient, PlainEvaluator } from '../derivatives/plain-evaluator';
import type { Scale, Solution } from '../graph/problem';
import { maxNorm } from '../linalg/vectors';
import { Op } from '../graph/operations';
import { FEASIBILITY_TOLERANCE, type Measurement } from '../solver/policy';
import { raiseFaintSlopes } from './faint-slopes';
import { dwarfsProblem, isFarOut } from './far-out';
import { measureLocalScales, type LocalScales } from './local-scales';
import { largestMaskedSlope } from './masked-slopes';
import { gradientNoise, nudged } from './nudge';
import { backwardErrors, isBroken, withoutTiny } from './row-terms';
import { LARGE, PROBE_FRACTIONS, VALUE_ROUNDING } from './thresholds';

export interface KktReport extends Measurement {
  /** Whether the point is feasible, stationary and complementary. */
  passes: boolean;
  /** The worst error as a multiple of what is allowed, so at most 1 for a pass. */
  shortfall: number;
  isFeasible: boolean;
  /** Whether some row holds only if its tiny variables are taken for 0. */
  leansOnZero: boolean;
  /** Whether x dwarfs the problem's own numbers. */
  isFarOut: boolean;
  x: Float64Array;
  /** The multipliers that were checked: those given, less any of the wrong sign. */
  y: Float64Array;
  /** For each variable, the multiplier of its upper bound, or minus that of its lower one. */
  z: Float64Array;
  stationarity: number;
  complementarity: number;
  /** After a pass, what the slopes and slacks that are left could gain, if each variable moved by its size or to its bound. */
  leftToGain: number;
  /** Whether the objective, however small, is known not to be a 0. */
  hasOwnSize?: boolean;
  /** The units in which the point was checked, if not the problem's own. */
  scale?: Scale;
}

/** Whether every row holds as the point stands, with no tiny variable taken for 0. */
export const holdsAsItStands = (report?: KktReport): boolean => report?.isFeasible === true && !report.leansOnZero;

/** Whether the objective at a point that is no checked optimum may count against one. */
export const isSurelyFeasible = (report: KktReport): boolean =>
  holdsAsItStands(report) && !report.isFarOut && report.violation <= FEASIBILITY_TOLERANCE ** 1.5;

/** f, max g and the violation at x. Leaves the evaluator there. */
export function measure(evaluator: PlainEvaluator, x: Float64Array): Measurement {
  const { rowLower, rowUpper, lower, upper } = evaluator.problem;
  const objective = evaluator.evaluate(x);
  const space = workspace();
  const ofRows = space.largestExcess(evaluator.rows(), rowLower, rowUpper, rowLower.length);
  const maxG = Math.max(ofRows, space.largestBreach(x, lower, upper, lower.length));
  return { objective, maxG, violation: Math.max(0, maxG) };
}

/** How far a value is outside its limits; negative inside. */
export function excess(value: number, lower: number, upper: number): number {
  return Math.max(lower - value, value - upper);
}

/** One run of the check. It sees only the user's problem, and only through the plain evaluator. */
class KktCheck {
  private readonly scales: LocalScales;
  private readonly objectiveSize: number;
  private readonly gradient: Gradient;
  private readonly y: Float64Array;
  private readonly z: Float64Array;
  /** Far out, rounding counts against the point instead of excusing it. */
  private readonly isFarOut: boolean;
  private leansOnZero = false;
  private readonly space = workspace();
  /** The rows' values, limits and rounding bounds, and how many there are. */
  private readonly rows: [Float64Array, Float64Array, Float64Array, Float64Array, number];
  /** x, its bounds, the gradient with its magnitudes, and how many there are. */
  private readonly variables: [Float64Array, Float64Array, Float64Array, Float64Array, Float64Array, number];

  constructor(
    private readonly evaluator: PlainEvaluator,
    private readonly solution: Solution,
    private readonly tolerance: number,
  ) {
    const { rowLower, rowUpper, lower, upper, objective, scale } = evaluator.problem;
    this.isFarOut = isFarOut(evaluator.problem, solution.x);
    this.scales = measureLocalScales(evaluator, solution.x);
    this.objectiveSize = Math.max(this.scales.objective, Math.abs(evaluator.values[objective]));
    const rounding = rowLower.length > 0 ? evaluator.rowRoundingBounds() : rowLower;
    this.rows = [evaluator.rows().slice(), rowLower, rowUpper, rounding, rowLower.length];
    this.space.keepPressing((this.y = solution.y.slice()), ...this.rows, scale !== undefined);
    this.z = new Float64Array(solution.x.length);
    this.gradient = evaluator.gradient(1, this.y, solution.kinkShares);
    this.variables = [solution.x, lower, upper, this.gradient.values, this.gradient.magnitudes, lower.length];
  }

  run(measurement: Measurement): KktReport {
    const { x } = this.solution;
    const { y, z, tolerance } = this;
    const infeasibility = Number.isFinite(this.objectiveSize) ? this.infeasibility() : Infinity;
    const isFeasible = infeasibility <= 1;
    const sizes = [this.objectiveSize, this.scales.objective] as const;
    const errors = new Float64Array(x.length);
    const complementarity = Math.max(
      this.space.rowComplementarity(y, ...this.rows, tolerance, ...sizes),
      this.kinkComplementarity(),
      this.space.explainByBounds(...this.variables, ...sizes, errors, z),
    );
    const stationarity = this.worstOf(errors, isFeasible && complementarity <= tolerance);
    const isPassable = isFeasible && Math.max(stationarity, complementarity) <= tolerance;
    const worst = Math.max(
      infeasibility,
      stationarity / tolerance,
      complementarity / tolerance,
      isPassable ? this.blur() : 0,
    );
    const shortfall = Number.isNaN(worst) ? Infinity : worst;
    const verdict = {
      passes: shortfall <= 1,
      shortfall,
      isFeasible,
      leansOnZero: this.leansOnZero,
      isFarOut: this.isFarOut,
    };
    const leftToGain = verdict.passes ? this.leftToGain() : Infinity;
    return { ...measurement, ...verdict, x, y, z, stationarity, complementarity, leftToGain };
  }

  private leftToGain(): number {
    const [rows, lower, upper, , count] = this.rows;
    this.evaluator.evaluate(this.solution.x);
    return this.space.addGainOfRows(this.space.gainOfSlopes(...this.variables), this.y, rows, lower, upper, count);
  }

  /** Rounding that swallows the objective swallows its slopes too. Far out it must be within the tolerance. */
  private blur(): number {
    const { evaluator, solution, isFarOut } = this;
    if (maxNorm(solution.x) < LARGE && !evaluator.problem.scale) return 0;
    const nearby = evaluator.evaluate(nudged(evaluator, solution.x, PROBE_FRACTIONS[0], 0, 4));
    const size = Math.max(this.objectiveSize, Math.abs(nearby - evaluator.evaluate(solution.x)) || 0);
    const [, , , known, count] = this.rows;
    const rounding = VALUE_ROUNDING * (count > 0 ? known : evaluator.rowRoundingBounds())[count];
    return rounding / size / (isFarOut ? this.tolerance : 1);
  }

  /** The worst violation as a multiple of what is allowed. */
  private infeasibility(): number {
    const { lower, upper, scale } = this.evaluator.problem;
    const { space } = this;
    const { x } = this.solution;
    const tolerance = Math.min(this.tolerance, FEASIBILITY_TOLERANCE);
    const [rows, rowLower, rowUpper, rounding, count] = this.rows;
    const units = scale?.rows ?? new Float64Array(0);
    const excused = new Float64Array(1);
    let worst = space.rowInfeasibility(
      rows,
      rowLower,
      rowUpper,
      rounding,
      this.scales.rows,
      count,
      scale !== undefined,
      units,
      units.length,
      tolerance,
      this.isFarOut,
      excused,
    );
    const [largestExcused] = excused;
    // Powers make terms far out long before x is, and their rounding excuses no more than a far point's.
    if (worst <= 1 && dwarfsProblem(largestExcused / VALUE_ROUNDING, this.evaluator.problem, x))
      worst = Math.max(2, largestExcused / tolerance);
    worst = Math.max(worst, space.boundInfeasibility(x, lower, upper, lower.length, tolerance));
    return worst <= 1 ? Math.max(worst, this.backwardError() / tolerance) : worst;
  }

  /** A row whose terms all vanish, as those of x·y = 0 do, has no size of its own, and passes if it holds at exact zeros. */
  private backwardError(): number {
    const { evaluator, solution } = this;
    const errors = backwardErrors(evaluator, solution.x);
    const worst = maxNorm(errors);
    if (worst <= Math.min(this.tolerance, FEASIBILITY_TOLERANCE)) return worst;
    this.leansOnZero = errors.some(isBroken);
    const atZeros = backwardErrors(evaluator, withoutTiny(evaluator, solution.x));
    evaluator.evaluate(solution.x);
    return maxNorm(errors.map((error, i) => Math.min(error, atZeros[i])));
  }

  /** A subgradient of max, min, abs or a norm counts only as far as its tangent attains the value. */
  private kinkComplementarity(): number {
    const { evaluator } = this;
    const { values, problem } = evaluator;
    const { op, first, second } = problem.graph;
    let worst = 0;
    for (const [node, share] of this.solution.kinkShares ?? []) {
      const a = values[first[node]];
      const adjoint = this.gradient.byKink.get(node) ?? 0;
      const tangent =
        typeof share === 'object'
          ? normSlopes(share, adjoint).reduce((sum, slope, k) => sum + slope * values[share.components[k].node], 0)
          : share * a + (1 - share) * (op[node] === Op.Abs ? -a : values[second[node]]);
      const distance = Math.abs(values[node] - tangent);
      const error = this.space.slackness(adjoint, distance, this.objectiveSize, this.scales.objective);
      if (error <= this.tolerance || !(distance <= VALUE_ROUNDING * evaluator.roundingBounds()[node]))
        worst = Math.max(worst, error);
    }
    return worst;
  }

  /** The costlier tests run only where they decide the verdict. A component that rounding alone can explain is excused. */
  private worstOf(errors: Float64Array, isDecisive: boolean): number {
    const { evaluator, tolerance, gradient } = this;
    const solution = { ...this.solution, y: this.y };
    if (!isDecisive) return maxNorm(errors);
    const masked = largestMaskedSlope(evaluator, gradient, this.z, this.scales.objective);
    if (masked > tolerance) return masked;
    raiseFaintSlopes(errors, evaluator, solution, gradient, this.z, tolerance);
    if (!(maxNorm(errors) > tolerance) || this.isFarOut) return maxNorm(errors);
    const noise = gradientNoise(evaluator, solution, gradient);
    return this.space.largestUnexcused(errors, gradient.values, noise, errors.length, tolerance);
  }
}

/** The check behind `optimal`. docs/verdicts.md states its scales. */
export function checkKkt(evaluator: PlainEvaluator, solution: Solution, tolerance: number): KktReport {
  const measurement = measure(evaluator, solution.x);
  return new KktCheck(evaluator, solution, tolerance).run(measurement);
}
