import { dot } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { FIRST_DAMPING, FIT_TRIES, LEAST_DAMPING, MAX_BEND, SLOW_GAIN, UNSEEN_GAIN } from '../thresholds';
import type { LineSearch } from './line-search';
import type { NewtonStep } from './newton-step';
import type { State } from './state';

/**
 * Levenberg and Marquardt's step for a sum of squares: Gauss-Newton's Hessian, damped in each variable's own
 * units, and bent to follow the residuals' curvature along it. Bounds and rows enter as in any other step.
 */
export class FitStep {
  /** Whether the system holds this step's factors, which know nothing of saddles. */
  holdsFactors = false;
  private damping = FIRST_DAMPING;
  private isSlow = false;
  private readonly greatest: Float64Array;
  private readonly metric: Float64Array;
  private readonly straight: Float64Array;
  private readonly bend: Float64Array;
  private readonly image: Float64Array;

  constructor(
    private readonly state: State,
    private readonly system: KktSystem,
    private readonly step: NewtonStep,
    private readonly lineSearch: LineSearch,
  ) {
    const n = state.problem.start.length;
    [this.greatest, this.metric, this.straight, this.bend] = [0, 1, 2, 3].map(() => new Float64Array(n));
    this.image = new Float64Array(system.diagonal.length);
  }

  /** False if it is the exact Newton step's turn. */
  take(): boolean {
    const { state, system } = this;
    const isDue = !(this.holdsFactors && this.isSlow);
    const { objective } = state.current.point;
    this.holdsFactors = isDue && this.search();
    if (this.holdsFactors)
      this.isSlow = Math.abs(objective - state.current.point.objective) < SLOW_GAIN * Math.abs(objective);
    else if (isDue) state.current.point.visit();
    if (isDue) system.shift = 0;
    return this.holdsFactors;
  }

  private search(): boolean {
    const { state, system, step, lineSearch, straight } = this;
    step.assemble(true);
    this.updateMetric();
    const before = this.damping;
    for (let tries = 0; tries < FIT_TRIES; tries++) {
      if (!system.factorWith(this.damping, this.metric)) {
        this.damping *= 10;
        continue;
      }
      step.compute(state.current.residuals);
      straight.set(step.dw.subarray(0, straight.length));
      if (Math.abs(dot(state.dualResidual, step.dw)) <= UNSEEN_GAIN * Math.abs(state.current.point.objective)) break;
      const bend = this.bendStep();
      if (bend <= MAX_BEND && lineSearch.search(0)) {
        this.damping = Math.max(LEAST_DAMPING, this.damping / (bend < MAX_BEND / 4 ? 10 : 2));
        return true;
      }
      this.damping += this.curvatureAlong(straight);
    }
    this.damping = before;
    return false;
  }

  /**
   * A fading memory of each variable's curvature keeps it from dashing onto a plateau. The floor keeps one that
   * has no effect yet from taking all of the step.
   */
  private updateMetric(): void {
    const { x, objective } = this.state.current.point;
    const { greatest, metric } = this;
    for (let j = 0; j < x.length; j++) {
      greatest[j] = Math.max(greatest[j] / 2, this.system.hessianDiagonal[j]);
      metric[j] = Math.max(greatest[j], Math.abs(objective) / x.length / Math.max(1, x[j] ** 2));
    }
  }

  /** Aims again, allowing for how the residuals curve away. Gives the change relative to the step. */
  private bendStep(): number {
    const { state, step, straight, bend, metric } = this;
    const length = step.primalLimit(0.99);
    if (!state.trial.moveFrom(state.current, length, step.dw)) return Infinity;
    for (let j = 0; j < bend.length; j++) this.image[j] = length * straight[j];
    state.problem.residualBend(this.image, bend);
    step.compute(state.current.residuals, bend);
    let change = 0;
    let size = 0;
    for (let j = 0; j < bend.length; j++) {
      change += metric[j] * (step.dw[j] - straight[j]) ** 2;
      size += metric[j] * straight[j] ** 2;
    }
    return Math.sqrt(change / size);
  }

  /** So much more damping about halves the step: one Newton step on 1/‖step‖, as Moré takes it. */
  private curvatureAlong(dx: Float64Array): number {
    const { image, metric } = this;
    const scaled = dx.map((entry, j) => metric[j] * entry);
    image.fill(0).set(scaled);
    this.system.solveRoughly(image, image);
    return Math.max(this.damping, dot(scaled, dx) / dot(scaled, image) || 0);
  }
}
