import { workspace } from '../engine/workspace';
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

export { FROZEN } from './thresholds';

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

  private readonly space = workspace();
  private readonly values: Float64Array;
  private readonly columnStart: Int32Array;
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
    const { space } = this;
    const [n, m] = [problem.start.length, problem.rowLower.length];
    const size = n + m;
    const columnStart = (this.columnStart = space.indices(size + 1));
    const rowIndex = space.indices(hessianPattern.rowIndex.length + columnIndex.length + m);
    this.jacobianPlaces = space.indices(columnIndex.length);
    const ofHessian = [hessianPattern.columnStart, hessianPattern.rowIndex] as const;
    space.layOutKkt(n, m, ...ofHessian, rowStart, columnIndex, columnStart, rowIndex, this.jacobianPlaces);
    this.diagonal = space.numbers(size);
    this.hessianDiagonal = space.numbers(n);
    this.factors = new SparseLdl({ size, columnStart, rowIndex }, { checkpoint });
    this.values = this.factors.room;
  }

  /** Takes J, and the Hessian of the Lagrangian at the point that the problem last differentiated. */
  load(jacobian: Float64Array, y: Float64Array, objectiveWeight = 1, isGaussNewton = false): void {
    const { space, problem, values, hessianDiagonal } = this;
    const { columnStart, rowIndex } = problem.hessianPattern;
    problem.hessian(objectiveWeight, y, values.subarray(0, rowIndex.length), isGaussNewton);
    space.spreadHessian(hessianDiagonal.length, columnStart, this.columnStart, values, hessianDiagonal);
    space.placeEntries(jacobian, this.jacobianPlaces, jacobian.length, values);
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
    const rowCount = diagonal.length - n;
    this.space.placeDiagonal(
      n,
      rowCount,
      columnStart,
      hessianDiagonal,
      diagonal,
      shift,
      !!metric,
      metric ?? diagonal,
      values,
    );
    this.shift = shift;
    this.metric = metric;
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
