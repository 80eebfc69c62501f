import { workspace } from '../../engine/workspace';
import type { SmoothProblem } from '../../graph/problem';
import { Point } from '../point';
import type { Bounds } from './bounds';

/** The primal unknowns of a subproblem, strictly inside their bounds. */
export class Iterate {
  /** The variables, then one slack for each row. */
  readonly w: Float64Array;
  readonly point: Point;
  /** The distance to each bound. */
  readonly gaps: Float64Array;
  /** row − slack. */
  readonly residuals: Float64Array;
  /** Σ |residual|. */
  infeasibility = 0;
  /** The barrier term, without its factor μ. */
  barrier = 0;
  readonly address: number;
  private readonly space = workspace();

  constructor(
    private readonly problem: SmoothProblem,
    private readonly bounds: Bounds,
  ) {
    const { space } = this;
    const n = problem.start.length;
    this.w = space.numbers(n + problem.rowLower.length);
    const { rows, gradient, jacobian } = (this.point = new Point(problem, this.w.subarray(0, n)));
    this.gaps = space.numbers(bounds.count);
    this.residuals = space.numbers(rows.length);
    this.address = space.newIterate(this.w, this.gaps, this.residuals, rows, gradient, jacobian);
  }

  /** Starts at x, where the problem must be defined. */
  startAt(x: Float64Array, push: number): void {
    const { space, w, point, problem } = this;
    const slacks = w.subarray(x.length);
    w.set(x);
    point.visit();
    slacks.set(point.rows);
    space.pushAllInside(slacks, problem.rowLower, problem.rowUpper, push, slacks.length);
    space.measureGaps(this.address, this.bounds.address);
    this.summarize();
  }

  /** Becomes from + length·step. False where the problem is undefined. */
  moveFrom(from: Iterate, length: number, step: Float64Array): boolean {
    this.space.moveIterate(this.address, from.address, length, step, this.w.length, this.bounds.address);
    if (!this.point.evaluate()) return false;
    this.summarize();
    return Number.isFinite(this.barrier);
  }

  private summarize(): void {
    const { start, rowLower, definitions } = this.problem;
    this.infeasibility = this.space.takeResiduals(
      this.address,
      start.length,
      rowLower.length - (definitions?.count ?? 0),
    );
    this.barrier = this.space.barrierAt(this.address, this.bounds.address);
  }
}
