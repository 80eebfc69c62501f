import { workspace } from '../../engine/workspace';
import { dot } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import {
  BLOCKED_LENGTH,
  ERROR_PER_BARRIER,
  ERROR_PER_VIOLATION,
  LEAST_PROGRESS,
  MAX_BLOCKED_STEPS,
  MAX_IDLE_STEPS,
  ROUND_STEPS,
} from '../thresholds';
import { BarrierLift } from './barrier-lift';
import { Centring } from './centring';
import { Damping } from './damping';
import { FitStep } from './fit-step';
import { LineSearch } from './line-search';
import { NewtonStep } from './newton-step';
import type { Schedule } from './schedule';
import type { State } from './state';

export type SubproblemOutcome = 'solved' | 'unfinished' | 'jammed' | 'stalled';

/** A primal-dual interior-point method for min L(·, λ, c) within the bounds. */
export class InteriorSubproblem {
  steps = 0;
  readonly lineSearch: LineSearch;
  readonly step: NewtonStep;
  private readonly damping: Damping;
  private readonly centring: Centring;
  private readonly lift: BarrierLift;
  private readonly fitStep?: FitStep;

  constructor(
    private readonly state: State,
    private readonly system: KktSystem,
    private readonly checkpoint: () => void,
  ) {
    this.step = new NewtonStep(state, system);
    this.damping = new Damping(system, state.problem.start.length, state.spare);
    this.lineSearch = new LineSearch(state, this.step, system, checkpoint);
    this.centring = new Centring(state, system, this.step);
    this.lift = new BarrierLift(state, this.step, this.lineSearch);
    if (state.problem.isFit) this.fitStep = new FitStep(state, system, this.step, this.lineSearch);
  }

  /** Takes at least one step. Also stops once `mustStop`, which is about the whole problem. */
  minimize(mustStop: () => boolean, { mayJam, isStubborn, feasibilityOnly }: Schedule): SubproblemOutcome {
    const { state } = this;
    let leastError = state.subproblemError(state.μ);
    const firstMerit = state.merit(state.current);
    this.step.rowsMayConflict = isStubborn;
    let idleSteps = 0;
    let blockedSteps = 0;
    for (let count = 0; count < ROUND_STEPS; count++) {
      this.checkpoint();
      if (!this.takeStep()) return 'stalled';
      this.steps++;
      // With nothing to minimise, a higher barrier would only pull against the rows.
      if (!feasibilityOnly && this.lift.adjust(this.system.shift > 0)) leastError = Infinity;
      state.assess();
      const error = state.subproblemError(state.μ);
      const isTight = !isStubborn || state.primalError <= ERROR_PER_VIOLATION * state.violation;
      if ((error <= ERROR_PER_BARRIER * state.μ && isTight && !this.lift.isLifted) || mustStop()) return 'solved';
      blockedSteps =
        this.lineSearch.halvings === 0 && this.lineSearch.length < BLOCKED_LENGTH && this.system.shift === 0
          ? blockedSteps + 1
          : 0;
      if (mayJam && blockedSteps >= MAX_BLOCKED_STEPS) return 'jammed';
      idleSteps = error > 0.9 * leastError && this.isIdle() ? idleSteps + 1 : 0;
      if (idleSteps >= MAX_IDLE_STEPS) return 'stalled';
      leastError = Math.min(leastError, error);
    }
    const merit = state.merit(state.current);
    return Math.abs(merit - firstMerit) <= LEAST_PROGRESS * Math.abs(merit) ? 'stalled' : 'unfinished';
  }

  /** Leaves the factors of the exact Hessian in the system, at or next to the iterate. */
  factorExactly(): void {
    if (!this.fitStep?.holdsFactors) return;
    this.fitStep.holdsFactors = false;
    this.step.assemble();
    this.system.factor();
  }

  /** About how much one more step would lower the Lagrangian, by the factors of the last. */
  expectedGain(): number {
    this.step.compute(this.state.r);
    return -dot(this.state.dualResidual, this.step.dw);
  }

  private isIdle(): boolean {
    const { current, trial: previous } = this.state;
    return this.lineSearch.wasNegligible || !workspace().hasMoved(current.w, previous.w, current.w.length);
  }

  private computeStep(): boolean {
    const { state, step, system, damping } = this;
    let { shift } = damping;
    const metric = damping.metricAt(state);
    do {
      if (!system.factor(shift, metric)) return false;
      step.compute(state.current.residuals);
      shift = damping.shiftAgainstDrift(state, step);
    } while (shift > 0);
    this.centring.correct();
    return true;
  }

  private takeStep(): boolean {
    const { state, step } = this;
    if (this.fitStep?.take()) return true;
    step.assemble();
    if (!this.computeStep()) return false;
    if (this.lineSearch.search()) {
      this.damping.adjust(step.dw, this.lineSearch.halvings);
      return true;
    }
    state.current.point.visit();
    return false;
  }
}
