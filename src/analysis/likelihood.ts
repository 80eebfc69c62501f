// The standard errors of a maximum-likelihood fit, from the inverse of the Hessian.

import { TooLargeError } from '../engine/too-large';
import { inWorkspace } from '../engine/workspace';
import { CompiledProblem } from '../derivatives/compiled-problem';
import { problemOf } from '../derivatives/from-model';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Op } from '../graph/operations';
import { countUses, isPiecewise } from '../graph/uses';
import type { Model } from '../model';
import { findActiveLimits } from '../referee/active-set';
import type { KktReport } from '../referee/kkt-check';
import { Point } from '../solver/point';
import { fitTermsOf } from './fit-terms';

const MAX_PARAMETERS = 500;
/** Of a matrix with 1 on its diagonal. A smaller pivot leaves too few digits. */
const LEAST_PIVOT = 1e-11;
const MIN_OBSERVATIONS = 5;
const LOGARITHMS = new Set([Op.Log, Op.Log1p, Op.LogNormal]);

/** The diagonal of the inverse, by Gauss and Jordan. Nothing unless the matrix is clearly positive definite. */
function inverseDiagonal(matrix: Float64Array[]): number[] | undefined {
  const diagonal = matrix.map((row, k) => row[k]);
  for (const [k, pivotRow] of matrix.entries()) {
    const pivot = pivotRow[k];
    if (!(pivot > LEAST_PIVOT * Math.abs(diagonal[k]))) return undefined;
    pivotRow[k] = 1;
    for (let j = 0; j < matrix.length; j++) pivotRow[j] /= pivot;
    for (const row of matrix.filter((other) => other !== pivotRow)) {
      const factor = row[k];
      row[k] = 0;
      for (let j = 0; j < matrix.length; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return matrix.map((row, k) => row[k]);
}

/** By variable, with NaN for one on a bound. A string says why there are none. */
export function likelihoodErrors(
  evaluator: PlainEvaluator,
  report: KktReport,
  isStrict: boolean,
  checkpoint: () => void,
): Float64Array | string {
  const { problem } = evaluator;
  if (problem.lower.length > MAX_PARAMETERS) return `there are more than ${MAX_PARAMETERS} variables`;
  evaluator.evaluate(report.x);
  const active = findActiveLimits(evaluator, report);
  if (active.some(({ isRow }) => isRow)) return 'a constraint is active';
  if (countUses(problem).some((uses, node) => uses > 0 && isPiecewise(problem.graph.op[node])))
    return 'the problem is not smooth';
  const free = [...problem.lower.keys()].filter((j) => !active.some(({ index }) => index === j));
  const places = new Map(free.map((j, place) => [j, place]));
  const [columnStart, rowIndex, entries] = inWorkspace(() => {
    const compiled = new CompiledProblem(problem, checkpoint);
    new Point(compiled, report.x.slice()).visit();
    const { columnStart, rowIndex } = compiled.hessianPattern;
    const entries = new Float64Array(rowIndex.length);
    compiled.hessian(1, new Float64Array(compiled.rowLower.length), entries);
    return [columnStart.slice(), rowIndex.slice(), entries] as const;
  });
  const hessian = free.map(() => new Float64Array(free.length));
  free.forEach((j, column) => {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const row = places.get(rowIndex[k]);
      if (row !== undefined) hessian[row][column] = hessian[column][row] = entries[k];
    }
  });
  const variances = isStrict ? inverseDiagonal(hessian) : undefined;
  if (!variances) return 'the data do not determine every variable';
  return problem.lower.map((_, j) => Math.sqrt(variances[places.get(j) ?? -1]));
}

/** Logarithms in an objective with no constraint, and a param with far more members than there are variables. */
export function looksLikeLikelihood(model: Model, isParam: (name: string) => boolean): boolean {
  const { objective, constraints, variables, sizes, dynamics } = model;
  const least = Math.max(MIN_OBSERVATIONS, 2 * variables.count);
  if (
    !objective ||
    dynamics ||
    constraints.count > 0 ||
    ![...sizes].some(([name, size]) => size >= least && isParam(name))
  )
    return false;
  const problem = problemOf(model);
  try {
    const uses = countUses(problem);
    return (
      uses.some((count, node) => count > 0 && LOGARITHMS.has(problem.graph.op[node])) &&
      !fitTermsOf(problem.graph, uses, problem.objective)
    );
  } catch (error) {
    // A hint can be done without, and the solve reports the lack of memory.
    if (error instanceof TooLargeError) return false;
    throw error;
  }
}
