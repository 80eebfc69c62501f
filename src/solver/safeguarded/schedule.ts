import {
  BARRIER_PER_GAP,
  ERROR_PER_BARRIER,
  FIRST_ROUNDS,
  RELENTING,
  MAX_BARRIER,
  MAX_PENALTY,
  MAX_PENALTY_RISE,
  RECENTERING,
  VIOLATION_PER_BARRIER,
} from '../thresholds';
import type { State } from './state';
import type { SubproblemOutcome } from './subproblem';

/** Step 1 of the safeguarded method: λ, c and the barrier parameter μ for the next subproblem. */
export class Schedule {
  /** Whether the last update raised c while μ was small. */
  mayJam = false;
  /** Updates in a row that found the violation no smaller. */
  stubbornUpdates = 0;
  private previousViolation = Infinity;
  private firstRounds = 0;

  constructor(
    private readonly state: State,
    readonly feasibilityOnly: boolean,
    private readonly leastPenalty: number,
  ) {}

  get isStubborn(): boolean {
    return this.stubbornUpdates >= 2;
  }

  /** `target` is the KKT error that the solve is aiming at. */
  update(outcome: SubproblemOutcome, target: number): void {
    const { state } = this;
    if (outcome === 'jammed') {
      state.μ = Math.min(MAX_BARRIER, RECENTERING * state.μ);
      state.assess();
    } else {
      const gap = state.dualityGap() / Math.max(1, state.z.length);
      const rise = this.raisePenalty(gap, target);
      // With nothing to minimise the multipliers are 0, and L is a sum of squares.
      if (!this.feasibilityOnly) state.penalty.updateMultipliers(state.y);
      state.assess();
      if (outcome === 'stalled') this.lowerBarrier(0, target);
      else if (state.violation <= VIOLATION_PER_BARRIER * state.μ) this.lowerBarrier(gap, target);
      this.mayJam = rise > 1;
    }
    this.mayJam &&= state.μ < MAX_BARRIER;
  }

  /**
   * For a round that goes on with the same subproblem. The first c is an estimate, and one that is too great makes the
   * steps creep along the constraints, so it is lowered once. True if it was.
   */
  relent(): boolean {
    const { state, leastPenalty } = this;
    if (this.previousViolation < Infinity || this.firstRounds++ !== FIRST_ROUNDS) return false;
    if (this.feasibilityOnly || state.penalty.c <= leastPenalty) return false;
    state.penalty.c = Math.max(leastPenalty, state.penalty.c / RELENTING);
    state.assess();
    return true;
  }

  /** c rises only when feasibility lags behind the barrier, and the faster the less the violation fell. */
  private raisePenalty(gap: number, target: number): number {
    const { violation, μ, penalty } = this.state;
    const ratio = violation / this.previousViolation;
    const isFirst = this.previousViolation === Infinity;
    this.stubbornUpdates = ratio > 0.95 ? this.stubbornUpdates + 1 : 0;
    this.previousViolation = violation;
    const lags = violation > Math.max(μ, 0.1 * target) || gap > BARRIER_PER_GAP * μ;
    if (!lags || !(isFirst || ratio > 0.01)) return 1;
    const rise = 10 ** Math.ceil(Math.log10(Math.max(ratio > 0.5 ? 100 : 10, Math.min(MAX_PENALTY_RISE, gap / μ))));
    penalty.c = Math.min(MAX_PENALTY, penalty.c * rise);
    return rise;
  }

  private lowerBarrier(gap: number, target: number): void {
    const { state } = this;
    const least = Math.max(target / (ERROR_PER_BARRIER + 1), state.z.length > 0 ? BARRIER_PER_GAP * gap : 0);
    do state.μ = Math.max(Math.min(least, state.μ), Math.min(0.2 * state.μ, state.μ ** 1.5));
    while (state.μ > least && state.subproblemError(state.μ) <= ERROR_PER_BARRIER * state.μ);
  }
}
