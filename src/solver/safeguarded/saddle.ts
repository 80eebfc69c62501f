import { workspace } from '../../engine/workspace';
import { addScaled, dot } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { LEAST_GAIN, LEAST_RELATIVE_GAIN, MAX_PROJECTIONS } from '../thresholds';
import { probeWeakDirections } from '../weak-directions';
import type { Iterate } from './iterate';
import type { NewtonStep } from './newton-step';
import type { State } from './state';

/** Tries steps away from a stationary point, bending each back onto the constraints. */
class Escape {
  private readonly merit: number;
  private readonly lagrangian: number;
  private readonly leastGain: number;

  constructor(
    private readonly state: State,
    private readonly system: KktSystem,
    private readonly step: NewtonStep,
  ) {
    this.merit = state.merit(state.current);
    this.lagrangian = this.lagrangianAt(state.current);
    this.leastGain = LEAST_GAIN + LEAST_RELATIVE_GAIN * Math.abs(this.lagrangian) + (state.z.length > 0 ? state.μ : 0);
  }

  tryStep(dx: Float64Array): boolean {
    const { state, step } = this;
    const { current, trial, stiffness } = state;
    const { dw } = step;
    dw.set(dx);
    current.point.rowSlopes(dx, dw.subarray(dx.length));
    // A slack follows its row unless it is held by its bound.
    for (let j = dx.length, { c } = state.penalty; j < dw.length; j++)
      if (!(stiffness[j] > 0 && stiffness[j] < c)) dw[j] = 0;
    workspace().multiplyBy(dw, step.primalLimit(0.9), dw.length);
    // What the remaining dual error explains is no sign of a saddle.
    const gain = this.leastGain + 2 * Math.abs(this.slopeAlong(dw));
    if (!trial.moveFrom(current, 1, dw) || !(this.lagrangianAt(trial) < this.lagrangian - gain)) return false;
    for (let round = 0; !(state.merit(trial) < this.merit - gain); round++) {
      if (round === MAX_PROJECTIONS || !this.project()) return false;
    }
    if (!trial.point.differentiate()) return false;
    state.acceptTrial();
    return true;
  }

  private slopeAlong(dw: Float64Array): number {
    const { gradient, bounds, current, μ } = this.state;
    let slope = dot(gradient, dw);
    for (let b = 0; b < bounds.count; b++) slope -= (μ * bounds.sign[b] * dw[bounds.index[b]]) / current.gaps[b];
    return slope;
  }

  private lagrangianAt({ point, residuals, barrier }: Iterate): number {
    return point.objective + dot(this.state.y, residuals) + this.state.μ * barrier;
  }

  private project(): boolean {
    const { state } = this;
    const { stiffness, spare: solution } = state;
    const { dw } = this.step;
    const n = dw.length - state.y.length;
    addScaled(solution.fill(0).subarray(n), state.r, -1, state.trial.residuals);
    this.system.solveRoughly(solution, solution);
    for (let j = 0; j < dw.length; j++)
      dw[j] += j < n ? solution[j] : stiffness[j] > 0 ? solution[j] / stiffness[j] : 0;
    workspace().multiplyBy(dw, this.step.primalLimit(0.99), dw.length);
    return state.trial.moveFrom(state.current, 1, dw);
  }
}

/** Moves the state to a lower point if it is at a saddle. Needs the factors of a step at or next to it. */
export function leaveSaddle(state: State, system: KktSystem, step: NewtonStep, checkpoint: () => void): boolean {
  const { problem, current } = state;
  const escape = new Escape(state, system, step);
  return probeWeakDirections({ problem, point: current.point, system }, (dx) => {
    checkpoint();
    return escape.tryStep(dx);
  });
}
