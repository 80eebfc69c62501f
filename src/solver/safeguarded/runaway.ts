import { addScaled, maxNorm } from '../../linalg/vectors';
import { BOTTOMLESS, DIVERGED, FEASIBILITY_TOLERANCE, type EndReason, type Referee } from '../policy';
import { PULLED_IN, STEEP, STEEPENING } from '../thresholds';
import type { State } from './state';

/** Tells when the iterate or its objective leaves all bounds. The state must be at its opening. */
export class RunawayWatch {
  private readonly steepness: number;

  constructor(
    private readonly state: State,
    private readonly objectiveScale: number,
    private readonly referee: Referee,
  ) {
    this.steepness = Math.max(STEEP, STEEPENING * maxNorm(state.current.point.gradient));
  }

  hasDiverged(): boolean {
    const { objective, x } = this.state.current.point;
    return maxNorm(x) > DIVERGED || objective < -BOTTOMLESS * this.objectiveScale;
  }

  /** Whether the objective has grown so much that only a new scaling can tell an optimum from a runaway. */
  hasOutgrownScaling(): boolean {
    const { objective, gradient } = this.state.current.point;
    const isOffScale = this.objectiveScale > 1 || objective < -STEEP;
    return isOffScale && maxNorm(gradient) > this.steepness && !this.hasDiverged();
  }

  explainDivergence(): EndReason {
    const { objective, x } = this.state.current.point;
    if (!this.referee.isFeasibleToRounding(x)) return 'subproblem-unbounded';
    const fall = this.state.trial.point.objective - objective;
    return fall > 1e-9 * Math.max(1, Math.abs(objective)) ? 'unbounded' : 'point-diverges';
  }

  /** log x falls without limit towards x = 0, but too slowly to pass any threshold. */
  fallsTowardsBound(): boolean {
    const { current, bounds, μ } = this.state;
    let x: Float64Array | undefined;
    for (let b = 0; b < bounds.count && bounds.index[b] < current.point.x.length; b++) {
      if (current.gaps[b] < PULLED_IN * μ) (x ??= current.point.x.slice())[bounds.index[b]] = bounds.value[b];
    }
    const measurement = x && this.referee.measure(x);
    return measurement?.objective === -Infinity && measurement.violation <= FEASIBILITY_TOLERANCE;
  }

  /** Far out, rounding slows Newton's method to a crawl. So the last moves are followed on in a straight line. */
  fallsAlongRay(from: Float64Array): boolean {
    const { referee } = this;
    const { x } = this.state.current.point;
    if (!referee.isFarOut(x)) return false;
    const direction = x.map((value, j) => value - from[j]);
    const further = x.slice();
    const first = referee.measure(x).objective;
    for (let length = 10, gain = 0; maxNorm(further) <= DIVERGED; length *= 10) {
      addScaled(further, x, length, direction);
      const { objective } = referee.measure(further);
      if (!(first - objective > 2 * gain && referee.isFeasibleToRounding(further))) return false;
      gain = first - objective;
    }
    return true;
  }
}
