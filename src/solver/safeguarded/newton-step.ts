import { workspace } from '../../engine/workspace';
import { addScaled } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { STEADYING } from '../thresholds';
import type { State } from './state';

/** A primal-dual Newton step for the subproblem, with the slacks and bound multipliers eliminated. */
export class NewtonStep {
  readonly dw: Float64Array;
  readonly dy: Float64Array;
  readonly dz: Float64Array;
  /** How many bounds the whole step would cross. */
  crossings = 0;
  /** Such rows have multipliers of the size of c, whose rounding would swamp the step unless it is steadied. */
  rowsMayConflict = false;
  readonly address: number;
  private readonly space = workspace();

  constructor(
    private readonly state: State,
    private readonly system: KktSystem,
  ) {
    const { space } = this;
    this.dw = space.numbers(state.gradient.length);
    this.dy = space.numbers(state.y.length);
    this.dz = space.numbers(state.z.length);
    this.address = space.newStep(this.dw, this.dy, this.dz);
  }

  /** Fills the system for the present iterate. */
  assemble(isGaussNewton = false): void {
    const { state, system } = this;
    this.space.assembleDiagonal(state.address, state.current.address, system.diagonal);
    if (this.rowsMayConflict) this.steady();
    system.load(state.current.point.jacobian, state.y, 1, isGaussNewton);
  }

  private steady(): void {
    const { problem, penalty, current } = this.state;
    const { columnIndex } = problem.jacobianPattern;
    const { jacobian } = current.point;
    for (let k = 0; k < jacobian.length; k++)
      this.system.diagonal[columnIndex[k]] += STEADYING * penalty.c * jacobian[k] ** 2;
  }

  /**
   * The step from the factored system, were the rows' residuals these, and the gradient by x greater by `bend`.
   * It aims each bound's z·gap at its entry of `targets`, or else at μ.
   */
  compute(residuals: Float64Array, bend?: Float64Array, targets?: Float64Array): void {
    const { space, state } = this;
    const { μ, current, spare: rightSide } = state;
    const aims = targets ?? state.z;
    space.formRightSide(state.address, current.address, μ, residuals, aims === targets, aims, rightSide);
    if (bend) addScaled(rightSide.subarray(0, bend.length), rightSide, -1, bend);
    this.system.solve(rightSide, this.dw);
    this.crossings = space.completeStep(this.address, state.address, current.address, μ, aims === targets, aims);
  }

  copyFrom(other: NewtonStep): void {
    this.dw.set(other.dw);
    this.dy.set(other.dy);
    this.dz.set(other.dz);
    this.crossings = other.crossings;
  }

  /** The longest step, up to `longest`, that uses at most this fraction of each gap. */
  primalLimit(fraction: number, longest = 1): number {
    return this.space.primalLimit(this.dw, this.state.bounds.address, this.state.current.gaps, fraction, longest);
  }

  dualLimit(fraction: number): number {
    return this.space.dualLimit(this.dz, this.state.z, this.dz.length, fraction);
  }
}
