import { dot, maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { FIRST_DRIFT_SHIFT, MANY_HALVINGS, SHIFT_RELEASE, SLOPE_NOISE } from '../thresholds';
import type { NewtonStep } from './newton-step';
import type { State } from './state';

/**
 * Where the Jacobian or the Hessian is nearly singular, Newton's step is huge in one useless direction,
 * and halving it makes no headway in the others. A shift δI, as in a trust region, shortens that part alone.
 */
export class Damping {
  /** The least δ for the next step. */
  shift = 0;
  private readonly image: Float64Array;

  constructor(
    private readonly system: KktSystem,
    private readonly variableCount: number,
  ) {
    this.image = new Float64Array(system.diagonal.length);
  }

  /** Learns from a step that the line search took. The system must still hold that step's factors. */
  adjust(step: Float64Array, halvings: number): void {
    if (halvings >= MANY_HALVINGS) {
      // One Newton step on 1/‖step(δ)‖, as Moré and Sorensen take it.
      this.shift = this.system.shift + this.curvatureAlong(step) * (2 ** (halvings - 1) - 1);
    } else if (this.shift > 0 && halvings === 0) {
      this.shift = this.shift < 0.1 * this.curvatureAlong(step) ? 0 : this.shift / SHIFT_RELEASE;
    }
  }

  /**
   * Along a line of equally good points, slope and curvature are both rounding noise, and their quotient can throw x
   * out to where no digit of it is left. Gives the next δ to try against this, or 0 for a sound step.
   */
  shiftAgainstDrift({ current, problem, y }: State, { dw, dy }: NewtonStep): number {
    const { x, gradient, jacobian } = current.point;
    const dx = dw.subarray(0, x.length);
    const size = Math.max(1, maxNorm(x));
    if (maxNorm(dx) <= size) return 0;
    const { rowStart, columnIndex } = problem.jacobianPattern;
    let terms = 0;
    for (let j = 0; j < x.length; j++) terms += Math.abs(gradient[j] * dx[j]);
    // With nothing to minimise the multipliers vanish, but the noise of the solve does not.
    const leastPull = terms === 0 ? 1 : 0;
    for (let i = 0; i < y.length; i++) {
      const pull = leastPull + Math.abs(y[i]) + Math.abs(dy[i]) + Math.abs(current.residuals[i]);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) terms += pull * Math.abs(jacobian[k] * dx[columnIndex[k]]);
    }
    if (!Number.isFinite(terms) || this.curvatureAlong(dw) * dot(dx, dx) > SLOPE_NOISE * terms) return 0;
    return Math.max(100 * this.system.shift, FIRST_DRIFT_SHIFT / size);
  }

  private curvatureAlong(step: Float64Array): number {
    const dx = step.subarray(0, this.variableCount);
    this.image.fill(0).set(dx);
    this.system.solveRoughly(this.image, this.image);
    const curvature = dot(dx, dx) / dot(dx, this.image);
    return curvature > 0 && curvature < Infinity ? curvature : 0;
  }
}
