import { workspace } from '../engine/workspace';
import type { SmoothProblem } from '../graph/problem';
import { allFinite } from '../linalg/vectors';

/** A point with the problem's values and first derivatives there, which live in the workspace. */
export class Point {
  objective = NaN;
  readonly rows: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;

  constructor(
    private readonly problem: SmoothProblem,
    readonly x: Float64Array = new Float64Array(problem.start.length),
  ) {
    this.rows = workspace().numbers(problem.rowLower.length);
    this.gradient = workspace().numbers(x.length);
    this.jacobian = workspace().numbers(problem.jacobianPattern.columnIndex.length);
  }

  /** False where the problem is undefined. An objective of −∞ counts as undefined too. */
  evaluate(): boolean {
    this.problem.definitions?.complete(this.x);
    this.objective = this.problem.evaluate(this.x, this.rows);
    return Number.isFinite(this.objective) && allFinite(this.rows);
  }

  /** Must follow this point's `evaluate`. */
  differentiate(): boolean {
    this.problem.differentiate(this.gradient, this.jacobian);
    return allFinite(this.gradient) && allFinite(this.jacobian);
  }

  /** Makes this the point at which the problem takes its Hessian. */
  visit(): boolean {
    return this.evaluate() && this.differentiate();
  }

  /** Writes ∇f + Jᵀy to the start of `result`. */
  lagrangianGradient(y: Float64Array, result: Float64Array): void {
    result.set(this.gradient);
    const { rowStart, columnIndex } = this.problem.jacobianPattern;
    workspace().addTransposedProduct(rowStart, columnIndex, this.jacobian, y, y.length, result);
  }

  /** Writes each row's gradient, times a direction. */
  rowSlopes(direction: Float64Array, slopes: Float64Array): void {
    const { rowStart, columnIndex } = this.problem.jacobianPattern;
    workspace().takeRowSlopes(rowStart, columnIndex, this.jacobian, direction, this.rows.length, slopes);
  }
}
