import { workspace } from '../../engine/workspace';
import type { SmoothProblem } from '../../graph/problem';
import { maxNorm } from '../../linalg/vectors';
import type { Phi } from '../phi';
import { COLD_PUSH, WARM_PUSH } from '../thresholds';
import { Bounds } from './bounds';
import { Iterate } from './iterate';
import { Penalty } from './penalty';

/** Everything that the safeguarded method iterates on, and how far that is from a solution. */
export class State {
  current: Iterate;
  trial: Iterate;
  readonly bounds: Bounds;
  readonly penalty: Penalty;
  /** The barrier parameter. */
  μ = 1;
  /** The multipliers of the rows, and of the bounds. */
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The residuals at which P' = y. At the subproblem's solution they are the true ones. */
  readonly r: Float64Array;
  /** The gradient by w of f + yᵀ(rows − slacks); 0 for a fixed slack. */
  readonly gradient: Float64Array;
  /** The same, less what the bounds' multipliers explain. */
  readonly dualResidual: Float64Array;
  /** The barrier's curvature Σ z/gap for each entry of w, at the step last assembled. */
  readonly stiffness: Float64Array;
  /** Room as long as w, for any one step's use. */
  readonly spare: Float64Array;
  readonly address: number;

  dualError = 0;
  primalError = 0;
  /** The largest |row − slack|. */
  violation = 0;
  private leastProduct = 0;
  private greatestProduct = 0;
  private dualScale = 1;
  private readonly space = workspace();
  private readonly figures = this.space.numbers(3);

  constructor(
    readonly problem: SmoothProblem,
    φ: Phi,
  ) {
    this.bounds = new Bounds(problem);
    this.penalty = new Penalty(problem, φ);
    this.current = new Iterate(problem, this.bounds);
    this.trial = new Iterate(problem, this.bounds);
    const { space, bounds, penalty } = this;
    const [n, m] = [problem.start.length, problem.rowLower.length];
    const { rowStart, columnIndex } = problem.jacobianPattern;
    this.address = space.newState(
      n,
      m,
      bounds.address,
      penalty.address,
      space.resident(rowStart),
      space.resident(columnIndex),
      (this.y = space.numbers(m)),
      (this.z = space.numbers(bounds.count)),
      (this.r = space.numbers(m)),
      (this.gradient = space.numbers(n + m)),
      (this.dualResidual = space.numbers(n + m)),
      (this.stiffness = space.numbers(n + m)),
      space.numbers(n + m),
    );
    this.spare = space.numbers(n + m);
  }

  /** Starts at x, where the problem must be defined. */
  startAt(x: Float64Array, λ0: number, c: number, μ: number, isWarm = false): void {
    this.bounds.refresh();
    this.current.startAt(x, isWarm ? WARM_PUSH : COLD_PUSH);
    this.penalty.reset(λ0, c);
    this.μ = μ;
    this.y.set(this.penalty.λ);
    this.space.startBoundMultipliers(this.address, this.current.address, μ, isWarm);
    this.assess();
  }

  /** The subproblem's objective: L with the slacks in place, and the barrier. */
  merit(iterate: Iterate): number {
    return iterate.point.objective + this.penalty.total(iterate.residuals) + this.μ * iterate.barrier;
  }

  acceptTrial(): void {
    [this.current, this.trial] = [this.trial, this.current];
  }

  /** Brings r, the gradient and the errors up to date. */
  assess(): void {
    const { space, address, current, problem, figures } = this;
    this.primalError = space.assessRows(address, current.address, problem.rowLower, problem.rowUpper);
    this.violation = maxNorm(current.residuals);
    this.dualError = space.assessBounds(address, current.address, this.μ, figures);
    this.leastProduct = figures[0];
    this.greatestProduct = figures[1];
    this.dualScale = figures[2];
  }

  /** How far the iterate is from solving the subproblem with barrier parameter μ. */
  subproblemError(μ: number): number {
    const centrality = this.z.length === 0 ? 0 : Math.max(this.greatestProduct - μ, μ - this.leastProduct);
    return Math.max(this.dualError, this.primalError, centrality / this.dualScale);
  }

  /** Σ |y·residual|: about what the objective owes to the violations. */
  dualityGap(): number {
    return this.space.sumOfProductSizes(this.y, this.current.residuals, this.y.length);
  }

  /** At a large c: the largest slope of the violation's logarithm, as a variable moves by its own size. */
  violationSlope(): number {
    const { dualResidual } = this;
    const { w } = this.current;
    let slope = 0;
    for (let j = 0; j < w.length; j++) slope = Math.max(slope, Math.abs(dualResidual[j]) * Math.max(1, Math.abs(w[j])));
    return Math.max(slope / this.dualityGap(), this.primalError / this.violation);
  }

  /** How far it is from a KKT point of the scaled problem. */
  kktError(): number {
    return Math.max(this.dualError, this.violation, this.greatestProduct / this.dualScale);
  }
}
