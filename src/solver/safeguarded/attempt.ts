import { maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { measureLooseness } from '../looseness';
import { FEASIBILITY_TOLERANCE, type Candidate, type Ending, type SolverContext } from '../policy';
import {
  CONVINCING_PENALTY,
  FIRST_TARGET,
  HUGE_MULTIPLIER,
  LEAST_TARGET,
  LEVEL_VIOLATION,
  MAX_CRAWLS,
  MAX_PENALTY,
  MAX_STALLS,
  MAX_TIGHTENING,
  SHARPEST_TARGET,
  SMALL_PROBLEM,
  UNMOVED,
} from '../thresholds';
import { estimateMultipliers, firstPenalty, firstPenaltyOfSystem } from './first-estimates';
import { GainTest } from './gain';
import { polish } from './polish';
import { RunawayWatch } from './runaway';
import { leaveSaddle } from './saddle';
import type { ScaledProblem } from './scaled-problem';
import { Schedule } from './schedule';
import type { State } from './state';
import { InteriorSubproblem, type SubproblemOutcome } from './subproblem';
import { startWarm } from './warm-start';

export interface Opening {
  x: Float64Array;
  c: number;
  /** Whether c is only a floor, to be raised for an ill-conditioned Jacobian. */
  adaptsPenalty: boolean;
  μ: number;
  /** Whether x is where another attempt outgrew its scaling. */
  continues?: boolean;
  isWarm?: boolean;
  /** The multipliers of a like problem, whose answer x is. */
  y?: Float64Array;
}

/** One run of the method from one opening, and the rules that end it. */
export class Attempt {
  readonly subproblem: InteriorSubproblem;
  readonly runaway: RunawayWatch;
  private readonly schedule: Schedule;
  private readonly gain: GainTest;
  private outcome: SubproblemOutcome = 'unfinished';
  /** The scaled KKT error at which the referee is asked next. */
  private target: number;
  private previousResidual = Infinity;
  private readonly previousX: Float64Array;
  private previousObjective = Infinity;
  /** The violation when it last had no slope. */
  private levelViolation = NaN;
  private stalls = 0;
  /** Rounds in a row that ran out of steps without halving the residual. */
  private crawls = 0;
  private residualToHalve = Infinity;
  /** Whether the referee has just refused a point, and so the target may lie below what rounding allows. */
  private wasRefused = false;
  /** Whether the last subproblem was left because its steps no longer lowered the residual. */
  private hasLevelled = false;
  /** An optimum whose polish failed. It stands unless a smaller μ tells the active limits apart. */
  private unpolished?: Ending;

  constructor(
    opening: Opening,
    private readonly scaled: ScaledProblem,
    private readonly state: State,
    private readonly system: KktSystem,
    private readonly context: SolverContext,
  ) {
    scaled.scaleAt(opening.x, state.current.point, state.trial.point, opening.continues);
    context.checkpoint();
    state.startAt(opening.x, context.λ0, opening.c, opening.μ, opening.isWarm);
    system.reset();
    this.gain = new GainTest(state, scaled.objectiveScale * context.objectiveUnit, context.tolerance);
    this.runaway = new RunawayWatch(state, scaled.objectiveScale, context.referee);
    this.previousX = opening.x.slice();
    if (state.y.length > 0) {
      const c = context.feasibilityOnly
        ? firstPenaltyOfSystem(state, opening.c)
        : firstPenalty(state, opening.c, estimateMultipliers(state, system), scaled.rowScales);
      if (opening.adaptsPenalty) state.penalty.c = c;
      state.assess();
    }
    if (opening.y && !context.feasibilityOnly) startWarm(state, scaled.scaledMultipliers(opening.y));
    this.subproblem = new InteriorSubproblem(state, system, context.checkpoint);
    this.schedule = new Schedule(state, context.feasibilityOnly, opening.c);
    this.target = FIRST_TARGET * context.tolerance;
  }

  get residual(): number {
    return this.context.feasibilityOnly ? this.state.violation : this.state.kktError();
  }

  candidate(): Candidate {
    return { x: this.state.current.point.x.slice(), y: this.scaled.unscaledMultipliers(this.state.y) };
  }

  updateParameters(): void {
    if (this.outcome !== 'unfinished') this.schedule.update(this.outcome, this.target);
    else if (!this.schedule.relent()) return;
    this.subproblem.lineSearch.clearFilter();
  }

  minimize(): void {
    this.previousResidual = this.residual;
    this.previousX.set(this.state.current.point.x);
    this.previousObjective = this.state.current.point.objective;
    const { runaway } = this;
    let before = Infinity;
    const mustStop = (): boolean => {
      const { residual, subproblem } = this;
      this.hasLevelled =
        this.wasRefused &&
        subproblem.lineSearch.length === 1 &&
        residual > before / 2 &&
        residual < this.previousResidual / 2;
      before = residual;
      return this.hasLevelled || residual <= this.target || runaway.hasOutgrownScaling() || runaway.hasDiverged();
    };
    this.hasLevelled = false;
    this.outcome = this.subproblem.minimize(mustStop, this.schedule);
    this.wasRefused = false;
    this.stalls = this.outcome === 'stalled' ? this.stalls + 1 : 0;
    const crawls = this.outcome === 'unfinished' && this.residual > this.residualToHalve / 2;
    this.crawls = crawls ? this.crawls + 1 : 0;
    if (!crawls) this.residualToHalve = this.residual;
  }

  conclude(): Ending | undefined {
    const givesUp = this.crawls >= MAX_CRAWLS && this.state.y.length > 0;
    return this.findEnding() ?? (givesUp ? { reason: 'no-progress' } : undefined);
  }

  private findEnding(): Ending | undefined {
    const { state, context, outcome, residual, target, runaway } = this;
    if (runaway.hasDiverged()) {
      const reason = runaway.explainDivergence();
      return reason === 'subproblem-unbounded' ? { reason } : { reason, candidate: this.candidate() };
    }
    if (outcome !== 'solved' && (runaway.fallsTowardsBound() || runaway.fallsAlongRay(this.previousX))) {
      return { reason: 'unbounded', candidate: this.candidate() };
    }
    const isClose = residual <= target;
    const isSlow =
      residual > 0.1 * this.previousResidual && residual <= (outcome === 'unfinished' ? 1e4 : 100) * target;
    const isStubborn = this.schedule.isStubborn && state.penalty.c >= CONVINCING_PENALTY && outcome !== 'unfinished';
    const mayBeDone = isClose || isSlow || this.hasLevelled || isStubborn || outcome === 'stalled';
    if (mayBeDone) this.subproblem.factorExactly();
    const mayBeSaddle = mayBeDone || (outcome === 'solved' && this.system.shift > 0 && state.μ < 1e-3);
    if (mayBeSaddle && !(context.feasibilityOnly && isClose) && this.escape()) return undefined;
    if (mayBeDone && !isStubborn && outcome !== 'stalled' && this.isStillGaining()) {
      this.target = Math.max(LEAST_TARGET, Math.min(target, residual / 10));
      return undefined;
    }
    const ending = (mayBeDone ? this.askReferee() : undefined) ?? this.findFailure(isStubborn);
    const isFruitless = ending ? ending.reason !== 'optimal' : outcome === 'unfinished';
    return (isFruitless ? this.unpolished : undefined) ?? ending;
  }

  private findFailure(isStubborn: boolean): Ending | undefined {
    const { state, context } = this;
    const isFeasible = (): boolean => context.referee.measure(state.current.point.x).violation <= FEASIBILITY_TOLERANCE;
    const isLevel = this.schedule.stubbornUpdates > 0 && state.violationSlope() <= LEVEL_VIOLATION;
    if (isLevel) this.levelViolation = state.violation;
    // A stall leaves the multipliers behind the new c, so the slope is the one from before it, if nothing has moved.
    const stalledLevel = this.outcome === 'stalled' && Math.abs(state.violation / this.levelViolation - 1) <= UNMOVED;
    if (isStubborn && (isLevel || stalledLevel) && !isFeasible())
      return { reason: 'infeasible', candidate: this.candidate() };
    if (this.stalls >= MAX_STALLS || (isStubborn && state.penalty.c >= MAX_PENALTY) || this.target <= LEAST_TARGET) {
      const reason = maxNorm(state.y) > HUGE_MULTIPLIER ? 'multipliers-diverge' : 'no-progress';
      // An earlier point may look better, but only by leaning on the feasibility tolerance.
      return isFeasible() ? { reason, candidate: this.candidate() } : { reason };
    }
    return undefined;
  }

  private isStillGaining(): boolean {
    const { state, context } = this;
    if (context.feasibilityOnly) return false;
    const { objective } = state.current.point;
    const gain = this.outcome === 'unfinished' ? this.previousObjective - objective : this.subproblem.expectedGain();
    return (
      gain > this.gain.negligible ||
      (this.outcome === 'solved' && this.gain.isFitUnsettled(gain, this.subproblem.step.dw))
    );
  }

  private escape(): boolean {
    const { state } = this;
    if (!leaveSaddle(state, this.system, this.subproblem.step, this.context.checkpoint)) {
      state.current.point.visit();
      return false;
    }
    state.assess();
    this.subproblem.lineSearch.clearFilter();
    this.outcome = 'unfinished';
    this.schedule.stubbornUpdates = this.stalls = 0;
    return true;
  }

  /** Offers the polished point, then the iterate. A refusal says how much lower to aim. */
  private askReferee(): Ending | undefined {
    const { state, context, scaled, residual } = this;
    const { x, objective } = state.current.point;
    const looseness = context.feasibilityOnly ? undefined : measureLooseness(this.system, x, objective, state.spare);
    const accept = (candidate: Candidate): Ending => ({ reason: 'optimal', candidate, looseness });
    if ((state.z.length > 0 || scaled.isFit) && !context.feasibilityOnly) {
      const polished = polish(state, this.system);
      state.current.point.visit();
      const candidate = polished && { x: polished.x, y: scaled.unscaledMultipliers(polished.y) };
      if (candidate && context.referee.shortfall(candidate) <= 1) return accept(candidate);
    }
    const candidate = this.candidate();
    const heldUp = this.outcome === 'solved' && !context.feasibilityOnly ? this.gain.barrierShortfall() : 0;
    const shortfall = heldUp > 1 ? heldUp : context.referee.shortfall(candidate);
    if (shortfall <= 1) {
      const isWorthIt =
        state.z.length > 0 && state.gradient.length <= SMALL_PROBLEM && !context.feasibilityOnly && !context.isBrief;
      if (!isWorthIt || this.target < SHARPEST_TARGET || state.penalty.c >= CONVINCING_PENALTY)
        return accept(candidate);
      this.unpolished ??= accept(candidate);
      this.target /= MAX_TIGHTENING;
      return undefined;
    }
    this.wasRefused = residual <= this.target;
    if (this.wasRefused) this.target = Math.max(LEAST_TARGET, residual / Math.min(MAX_TIGHTENING, 3 * shortfall));
    return undefined;
  }
}
