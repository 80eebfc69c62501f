import type { SmoothProblem } from '../../graph/problem';
import { KktSystem } from '../kkt-system';
import {
  DIVERGED,
  FEASIBILITY_TOLERANCE,
  type Candidate,
  type Ending,
  type Policy,
  type SolverContext,
} from '../policy';
import type { Start } from '../start';
import { Attempt, type Opening } from './attempt';
import { ScaledProblem } from './scaled-problem';
import { State } from './state';

const COLD_OPENING = { c: 1e4, adaptsPenalty: true, μ: 0.1 };
const WARM_OPENING = { c: 1e8, adaptsPenalty: true, μ: 1e-7, isWarm: true };

/** The multiplier method made dependable. docs/algorithm.md gives the reason for each safeguard. */
export class SafeguardedPolicy implements Policy {
  restarts = 0;
  private readonly scaled: ScaledProblem;
  private readonly state: State;
  private readonly system: KktSystem;
  private attempt: Attempt;
  private earlierSteps = 0;
  /** Stands unless an optimum turns up further on. */
  private unboundedEnding?: Ending;

  constructor(
    problem: SmoothProblem,
    private readonly start: Start,
    private readonly context: SolverContext,
  ) {
    this.scaled = new ScaledProblem(problem);
    this.state = new State(this.scaled, context.phi);
    this.system = new KktSystem(this.scaled, context.checkpoint);
    context.checkpoint();
    const chosen = context.c0 === undefined ? {} : { c: context.c0, adaptsPenalty: false };
    this.attempt = this.attemptWith({
      ...(context.isWarm ? WARM_OPENING : COLD_OPENING),
      ...chosen,
      y: context.multipliers,
    });
  }

  get penalty(): number {
    return this.state.penalty.c;
  }

  get residual(): number {
    return this.attempt.residual;
  }

  get innerSteps(): number {
    return this.earlierSteps + this.attempt.subproblem.steps;
  }

  candidate(): Candidate {
    return this.attempt.candidate();
  }

  updateParameters(): void {
    this.attempt.updateParameters();
  }

  minimize(): void {
    this.attempt.minimize();
  }

  conclude(): Ending | undefined {
    if (this.attempt.runaway.hasOutgrownScaling()) return this.continueRescaled();
    const ending = this.attempt.conclude();
    return !ending || ['optimal', 'unbounded', 'point-diverges'].includes(ending.reason)
      ? ending
      : (this.unboundedEnding ?? ending);
  }

  private continueRescaled(): undefined {
    const { context } = this;
    const candidate = this.candidate();
    const { objective, violation } = context.referee.measure(candidate.x);
    const hasFallenFar = objective < -DIVERGED * Math.max(1, Math.abs(this.start.objective));
    if (hasFallenFar && violation <= FEASIBILITY_TOLERANCE) this.unboundedEnding = { reason: 'unbounded', candidate };
    this.earlierSteps = this.innerSteps;
    this.restarts++;
    this.attempt = this.attemptWith({ ...COLD_OPENING, continues: true }, candidate.x);
  }

  private attemptWith(opening: Omit<Opening, 'x'>, x = this.start.x): Attempt {
    return new Attempt({ ...opening, x }, this.scaled, this.state, this.system, this.context);
  }
}
