import type { SmoothProblem } from '../graph/problem';
import { SparseLdl } from '../linalg';
import {
  ACCEPTABLE_BACKWARD_ERROR,
  AMPLES_PER_TRY,
  FIRST_SHIFT,
  MAX_PIVOT_THRESHOLD,
  MAX_SHIFT,
  MIN_SHIFT,
  SHIFTED_STEPS,
} from './thresholds';

/** On the diagonal, takes a variable or a row out of the system. */
export const FROZEN = 1e40;

/**
 * Newton's system [H + Σ + δI, Jᵀ; J, −D]. It is H + Σ + δI + JᵀD⁻¹J in a form that stays sparse with
 * dense rows, and well conditioned as the penalty 1/D grows.
 */
export class KktSystem {
  /** Σ, then D. The caller fills it before `factor`. */
  readonly diagonal: Float64Array;
  readonly hessianDiagonal: Float64Array;
  /** The δ of the present factors, and what replaces I beside it. */
  shift = 0;
  metric?: Float64Array;

  private readonly hessian: Float64Array;
  private readonly values: Float64Array;
  private readonly columnStart: Int32Array;
  private readonly hessianPlaces: Int32Array;
  private readonly jacobianPlaces: Int32Array;
  private readonly factors: SparseLdl;
  private lastShift = 0;
  private shiftWasAmple = false;
  /** Factorisations in a row that needed more than the least shift, and those of a long run whose first try served. */
  private shiftedRun = 0;
  private amples = 0;

  constructor(
    private readonly problem: SmoothProblem,
    checkpoint: () => void,
  ) {
    const { hessianPattern, jacobianPattern } = problem;
    const { rowStart, columnIndex } = jacobianPattern;
    const n = problem.start.length;
    const size = n + problem.rowLower.length;
    const columnStart = new Int32Array(size + 1);
    for (let k = 0; k < columnIndex.length; k++) columnStart[columnIndex[k] + 1]++;
    for (let j = 0; j < size; j++) {
      columnStart[j + 1] +=
        columnStart[j] + (j < n ? hessianPattern.columnStart[j + 1] - hessianPattern.columnStart[j] : 1);
    }
    const next = columnStart.slice();
    const rowIndex = new Int32Array(columnStart[size]);
    this.hessianPlaces = new Int32Array(hessianPattern.rowIndex.length);
    this.jacobianPlaces = new Int32Array(columnIndex.length);
    for (let j = 0; j < n; j++) {
      for (let k = hessianPattern.columnStart[j]; k < hessianPattern.columnStart[j + 1]; k++) {
        rowIndex[(this.hessianPlaces[k] = next[j]++)] = hessianPattern.rowIndex[k];
      }
    }
    for (let i = n; i < size; i++) {
      rowIndex[columnStart[i]] = i;
      for (let k = rowStart[i - n]; k < rowStart[i - n + 1]; k++)
        rowIndex[(this.jacobianPlaces[k] = next[columnIndex[k]]++)] = i;
    }
    this.columnStart = columnStart;
    this.diagonal = new Float64Array(size);
    this.hessian = new Float64Array(this.hessianPlaces.length);
    this.hessianDiagonal = new Float64Array(n);
    this.factors = new SparseLdl({ size, columnStart, rowIndex }, { checkpoint });
    this.values = this.factors.room;
  }

  /** Takes J, and the Hessian of the Lagrangian at the point that the problem last differentiated. */
  load(jacobian: Float64Array, y: Float64Array, objectiveWeight = 1, isGaussNewton = false): void {
    const { hessian, values, hessianPlaces, jacobianPlaces, hessianDiagonal, columnStart } = this;
    this.problem.hessian(objectiveWeight, y, hessian, isGaussNewton);
    // Infinite curvature, as of |x|^1.5 at 0, is left out; the line search makes up for it.
    for (let k = 0; k < hessian.length; k++) values[hessianPlaces[k]] = Number.isFinite(hessian[k]) ? hessian[k] : 0;
    for (let k = 0; k < jacobian.length; k++) values[jacobianPlaces[k]] = jacobian[k];
    for (let j = 0; j < hessianDiagonal.length; j++) hessianDiagonal[j] = values[columnStart[j]];
  }

  /** Factors with about the least δ ≥ `leastShift` that makes the step one of descent. False if none does. */
  factor(leastShift = 0, metric?: Float64Array): boolean {
    const resumed = Math.max(MIN_SHIFT, leastShift, this.lastShift / 3);
    // Where the last step needed all of its shift, a try without one would most likely be wasted.
    const isLongRun = this.shiftedRun >= SHIFTED_STEPS;
    const tryLeast = this.shift === 0 || (this.shiftWasAmple && (!isLongRun || ++this.amples % AMPLES_PER_TRY === 0));
    if (tryLeast && this.factorWith(leastShift, metric)) {
      this.shiftedRun = 0;
      return true;
    }
    this.shiftedRun++;
    let shift = this.lastShift === 0 ? Math.max(FIRST_SHIFT, 8 * leastShift) : resumed;
    this.shiftWasAmple = true;
    for (let failures = 0; !this.factorWith(shift, metric); failures++) {
      this.shiftWasAmple = false;
      // In a long run the last shift is a good guess, and overshooting it shortens the step.
      shift *= this.lastShift === 0 || failures > 2 ? 100 : isLongRun && failures === 0 ? 4 : 8;
      if (shift > MAX_SHIFT) return false;
    }
    this.lastShift = shift;
    return true;
  }

  /** Whether H + Σ + δI + JᵀD⁻¹J is positive definite. The factors can be used only then. `metric` replaces I. */
  factorWith(shift: number, metric?: Float64Array): boolean {
    const { values, columnStart, diagonal, hessianDiagonal } = this;
    const n = hessianDiagonal.length;
    for (let j = 0; j < n; j++)
      values[columnStart[j]] = hessianDiagonal[j] + diagonal[j] + (metric ? shift * metric[j] : shift);
    for (let i = n; i < diagonal.length; i++) values[columnStart[i]] = -diagonal[i];
    this.shift = shift;
    this.metric = metric;
    const rowCount = diagonal.length - n;
    const { positive, negative } = this.factors.factor(values, rowCount);
    return positive === n && negative === rowCount;
  }

  /** Solves accurately, with more careful pivoting from now on if that takes it. */
  solve(rightSide: Float64Array, solution: Float64Array): void {
    const { factors } = this;
    while (!(factors.solveRefined(rightSide, solution) <= ACCEPTABLE_BACKWARD_ERROR)) {
      if (factors.pivotThreshold >= MAX_PIVOT_THRESHOLD) return;
      factors.pivotThreshold *= 100;
      if (!this.factorWith(this.shift, this.metric) && !this.factor(this.shift, this.metric)) return;
    }
  }

  solveRoughly(rightSide: Float64Array, solution: Float64Array): void {
    this.factors.solve(rightSide, solution);
  }

  /** Forgets the shifts that earlier steps needed. */
  reset(): void {
    this.shift = this.lastShift = this.shiftedRun = this.amples = 0;
  }
}
