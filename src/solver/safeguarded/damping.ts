import { workspace } from '../../engine/workspace';
import { dot, maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import {
  FIRST_DRIFT_SHIFT,
  INDEFINITE_STEPS,
  MANY_HALVINGS,
  MANY_RECENT_HALVINGS,
  SHIFT_RELEASE,
  SLOPE_NOISE,
} from '../thresholds';
import type { NewtonStep } from './newton-step';
import type { State } from './state';

/**
 * Where the Jacobian or the Hessian is nearly singular, Newton's step is huge in one useless direction,
 * and halving it makes no headway in the others. A shift δI, as in a trust region, shortens that part alone.
 */
export class Damping {
  /** The least δ for the next step. */
  shift = 0;
  private recentHalvings = 0;
  /** Steps that the inertia has shifted since the last one without a shift. */
  private indefiniteSteps = 0;

  constructor(
    private readonly system: KktSystem,
    private readonly variableCount: number,
    private readonly image: Float64Array,
  ) {}

  /** Learns from a step that the line search took. The system must still hold that step's factors. */
  adjust(step: Float64Array, halvings: number): void {
    if (this.system.shift === 0) this.indefiniteSteps = 0;
    else if (this.system.shift > this.shift) this.indefiniteSteps++;
    // Along curved rows, a few halvings of every step can go on for thousands of steps.
    const hasRows = this.image.length > this.variableCount;
    this.recentHalvings = hasRows && halvings > 1 ? this.recentHalvings + halvings : 0;
    if (halvings >= MANY_HALVINGS || this.recentHalvings >= MANY_RECENT_HALVINGS) {
      this.recentHalvings = 0;
      // One Newton step on 1/‖step(δ)‖, as Moré and Sorensen take it.
      this.shift = this.system.shift + this.curvatureAlong(step, this.system.metric) * (2 ** (halvings - 1) - 1);
    } else if (this.shift > 0 && halvings === 0) {
      this.shift = this.shift < 0.1 * this.curvatureAlong(step, this.system.metric) ? 0 : this.shift / SHIFT_RELEASE;
    }
  }

  /**
   * The δ that a small variable's curvature needs would hold a large one still. So where the shifts do not end,
   * each variable's is measured against its own size. A fit's steps have a metric of their own.
   */
  metricAt({ current, problem }: State): Float64Array | undefined {
    if (this.indefiniteSteps <= INDEFINITE_STEPS || problem.isFit) return undefined;
    return current.point.x.map((value) => 1 / Math.max(1, value * value));
  }

  /**
   * Along a line of equally good points, slope and curvature are both rounding noise, and their quotient can throw x
   * out to where no digit of it is left. Gives the next δ to try against this, or 0 for a sound step.
   */
  shiftAgainstDrift({ current, address }: State, step: NewtonStep): number {
    const { x } = current.point;
    const { dw } = step;
    const dx = dw.subarray(0, x.length);
    const size = Math.max(1, maxNorm(x));
    if (maxNorm(dx) <= size) return 0;
    const terms = workspace().slopeTerms(step.address, address, current.address);
    if (!Number.isFinite(terms) || this.curvatureAlong(dw) * dot(dx, dx) > SLOPE_NOISE * terms) return 0;
    return Math.max(100 * this.system.shift, FIRST_DRIFT_SHIFT / size);
  }

  /** In the units of a δ with this metric. */
  private curvatureAlong(step: Float64Array, metric?: Float64Array): number {
    const dx = step.subarray(0, this.variableCount);
    const weighted = metric ? dx.map((value, j) => value * metric[j]) : dx;
    this.image.fill(0).set(weighted);
    this.system.solveRoughly(this.image, this.image);
    const curvature = dot(dx, weighted) / dot(weighted, this.image);
    return curvature > 0 && curvature < Infinity ? curvature : 0;
  }
}
