import { Factors } from './factors';
import { copyNumbers, newNumbers, Numbers } from '../../engine/assembly/memory';
import { Reals, spanOf } from '../../engine/assembly/spans';
import { ScaledMatrix } from './scaled-matrix';
import { maxNorm } from './vectors';

const TARGET_ERROR = 1e-12;
const MAX_REFINEMENTS = 10;

/** Solves with the factors, and improves the solution by iterative refinement. */
export class Refinement {
  private readonly rhs: Numbers;
  private readonly residual: Numbers;
  private readonly x: Numbers;
  private readonly trial: Numbers;

  constructor(
    private readonly matrix: ScaledMatrix,
    private readonly factors: Factors,
  ) {
    const size = matrix.diagonal.length;
    this.rhs = newNumbers(size);
    this.residual = newNumbers(size);
    this.x = newNumbers(size);
    this.trial = newNumbers(size);
  }

  solve(rhs: Reals, solution: Reals): void {
    this.matrix.scaleRhs(rhs, this.x);
    this.factors.solveInPlace(this.x);
    this.matrix.unscaleSolution(this.x, solution);
  }

  solveRefined(rhs: Reals, solution: Reals): f64 {
    const residual = this.residual;
    const x = this.x;
    const trial = this.trial;
    this.matrix.scaleRhs(rhs, this.rhs);
    copyNumbers(this.rhs, x);
    this.factors.solveInPlace(x);
    const rhsNorm = largestMagnitude(this.rhs);
    let error = this.backwardError(x, rhsNorm);
    for (let step = 0; step < MAX_REFINEMENTS && error > TARGET_ERROR && error < Infinity; step++) {
      this.factors.solveInPlace(residual);
      for (let i = 0; i < x.length; i++) trial[i] = x[i] + residual[i];
      const previous = error;
      const refined = this.backwardError(trial, rhsNorm);
      if (refined >= previous) break;
      copyNumbers(trial, x);
      error = refined;
      if (refined > previous / 2) break;
    }
    this.matrix.unscaleSolution(x, solution);
    return error;
  }

  /** Leaves the residual behind for the next step. */
  private backwardError(x: Numbers, rhsNorm: f64): f64 {
    this.matrix.computeResidual(this.rhs, x, this.residual);
    const norm = largestMagnitude(this.residual);
    return norm === 0 || norm === Infinity ? norm : norm / (largestMagnitude(x) + rhsNorm);
  }
}

/** Infinity if any entry is NaN. */
function largestMagnitude(vector: Numbers): f64 {
  const largest = maxNorm(spanOf(vector), vector.length);
  return isNaN(largest) ? Infinity : largest;
}
