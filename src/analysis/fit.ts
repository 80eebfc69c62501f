import { inWorkspace } from '../engine/workspace';
import type { GraphProblem } from '../graph/problem';
import { CompiledProblem } from '../derivatives/compiled-problem';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { countUses } from '../graph/uses';
import { Triangle, type Independence } from '../linalg/triangle';
import { dot } from '../linalg/vectors';
import { findActiveLimits } from '../referee/active-set';
import type { KktReport } from '../referee/kkt-check';
import { Point } from '../solver/point';
import { fitTermsOf, type FitTerm } from './fit-terms';
import { countObservations } from './observations';
import { studentQuantile } from './student';

const MAX_PARAMETERS = 100;
/** Residuals times the square of the parameters. */
const MAX_WORK = 2e8;
/** A variable with a smaller share in a move that changes no residual has none. */
const TRACE = 1e-7;
const CONFIDENCE = 0.95;

export interface Fit {
  terms: FitTerm[];
  /** Of the residuals. */
  values: Float64Array;
  /** Without the weights. */
  rmsError: number;
  /** By variable. NaN where the figure does not hold. */
  standardErrors: Float64Array;
  /** A 95% interval reaches this many standard errors to either side. */
  reach: number;
  onBounds: number[];
  /** The variables that the data cannot tell apart. */
  confounded: number[];
  /** Whether it may be only rounding that makes them so. */
  isBlurred: boolean;
  /** Whether a constraint is active, so that no standard error holds. */
  isConstrained: boolean;
}

/** The length of each row of R⁻¹, and infinity for a column that the others can stand in for. */
function spreadsOf({ lengths, directions, isDependent }: Independence): number[] {
  const idle = directions.filter((_, k) => isDependent[k]);
  const telling = directions.filter((_, k) => !isDependent[k]);
  return lengths.map((length, j) => {
    const takesPart = (direction: Float64Array): boolean =>
      Math.abs(direction[j]) * length > TRACE * Math.max(...direction.map((value, k) => Math.abs(value) * lengths[k]));
    return isDependent[j] || idle.some(takesPart) ? Infinity : Math.hypot(...telling.map((direction) => direction[j]));
  });
}

/** Adds the terms' weighted gradients at x to the triangle, by the variables that have places. Gives the terms' values. */
function rotateTermsIn(
  triangle: Triangle,
  problem: GraphProblem,
  terms: Fit['terms'],
  x: Float64Array,
  places: Map<number, number>,
  checkpoint: () => void,
): Float64Array | undefined {
  const none = new Float64Array(terms.length);
  const rows = Int32Array.from(terms, ({ node }) => node);
  const compiled = new CompiledProblem(
    { ...problem, objective: rows[0], rows, rowLower: none, rowUpper: none },
    checkpoint,
  );
  const point = new Point(compiled, x.slice());
  if (!point.visit()) return undefined;
  const { rowStart, columnIndex } = compiled.jacobianPattern;
  const row = new Float64Array(places.size);
  terms.forEach(({ weight }, i) => {
    row.fill(0);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const place = places.get(columnIndex[k]);
      if (place !== undefined) row[place] = Math.sqrt(weight) * point.jacobian[k];
    }
    triangle.rotateIn(row);
  });
  return point.rows.map((value, i) => (terms[i].isFolded ? Math.sqrt(value) : value));
}

/**
 * The statistics of an objective that is a sum of more squares than there are variables, with an observation for each
 * variable at least. Each of the `chosen` discrete ones is held, but takes a degree of freedom.
 */
export function describeFit(
  evaluator: PlainEvaluator,
  report: KktReport,
  checkpoint: () => void,
  chosen = 0,
): Fit | undefined {
  const { problem } = evaluator;
  const { graph, objective, lower, upper } = problem;
  const count = lower.filter((least, j) => least < upper[j]).length;
  const terms = count > MAX_PARAMETERS ? undefined : fitTermsOf(graph, countUses(problem), objective);
  if (!terms || terms.length <= count + chosen || terms.length * count ** 2 > MAX_WORK) return undefined;
  const observations = countObservations(evaluator, terms);
  evaluator.evaluate(report.x);
  if (observations < Math.max(1, count + chosen)) return undefined;
  const active = findActiveLimits(evaluator, report);
  const held = new Set(active.filter(({ isRow }) => !isRow).map(({ index }) => index));
  const free = Array.from(lower.keys()).filter((j) => !held.has(j));
  const places = new Map(free.map((j, place) => [j, place]));

  const triangle = new Triangle(free.length);
  const values = inWorkspace(() => rotateTermsIn(triangle, problem, terms, report.x, places, checkpoint));
  if (!values) return undefined;
  const weighted = terms.reduce((sum, { weight }, i) => sum + weight * values[i] ** 2, 0);
  const freedom = terms.length - free.length - chosen;
  const independence = triangle.finish();
  const spreads = spreadsOf(independence);
  const isConstrained = active.some(({ isRow }) => isRow);
  const standardErrors = lower.map((_, j) => {
    const spread = spreads[places.get(j) ?? -1];
    return spread < Infinity && !isConstrained ? spread * Math.sqrt(weighted / freedom) : NaN;
  });
  const unweighted = values.filter((_, i) => !terms[i].hidesWeight);
  return {
    terms,
    values,
    rmsError: Math.sqrt(dot(unweighted, unweighted) / unweighted.length),
    standardErrors,
    reach: studentQuantile(CONFIDENCE, freedom),
    onBounds: [...held].filter((j) => lower[j] < upper[j]),
    confounded: isConstrained ? [] : free.filter((_, place) => spreads[place] === Infinity),
    isBlurred: independence.isBlurred,
    isConstrained,
  };
}
