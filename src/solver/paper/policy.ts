import type { SmoothProblem } from '../../graph/problem';
import { maxNorm } from '../../linalg/vectors';
import { measureLooseness } from '../looseness';
import type { Start } from '../start';
import { FEASIBILITY_TOLERANCE, type Candidate, type Ending, type Policy, type SolverContext } from '../policy';
import { nextMultiplier, nextPenalty } from './lagrangian';
import { PaperSubproblem, type Minimum } from './subproblem';

const MAX_PENALTY = 1e150;
const MAX_IDLE_ITERATIONS = 5;

/** The published algorithm to the letter. */
export class PaperPolicy implements Policy {
  penalty: number;
  private readonly λ: Float64Array;
  private readonly subproblem: PaperSubproblem;
  private minimum?: Minimum;
  private idleIterations = 0;

  constructor(
    problem: SmoothProblem,
    start: Start,
    private readonly context: SolverContext,
  ) {
    this.penalty = context.c0 ?? 1;
    this.λ = new Float64Array(problem.rowLower.length).fill(context.λ0);
    this.subproblem = new PaperSubproblem(problem, start.x, this.λ, context);
  }

  get innerSteps(): number {
    return this.subproblem.newton.steps;
  }

  get residual(): number {
    const { point } = this.subproblem.newton;
    const gradient = new Float64Array(point.x.length);
    point.lagrangianGradient(this.λ, gradient);
    return point.rows.reduce((worst, g, i) => Math.max(worst, g, Math.abs(this.λ[i] * g)), maxNorm(gradient));
  }

  candidate(): Candidate {
    return { x: this.subproblem.newton.point.x.slice(), y: this.λ.slice() };
  }

  updateParameters(k: number): void {
    const { λ } = this;
    const g = this.subproblem.newton.point.rows;
    for (let i = 0; i < λ.length; i++)
      λ[i] = this.minimum?.slopes[i] ?? nextMultiplier(g[i], λ[i], this.penalty, this.context.phi);
    this.penalty = nextPenalty(k, λ);
  }

  minimize(): void {
    if (!(this.penalty <= MAX_PENALTY)) return;
    const stepsBefore = this.subproblem.newton.steps;
    this.minimum = this.subproblem.minimize(this.penalty);
    this.idleIterations = this.subproblem.newton.steps === stepsBefore ? this.idleIterations + 1 : 0;
  }

  conclude(): Ending | undefined {
    const candidate = this.candidate();
    const { referee } = this.context;
    const outcome = this.minimum?.outcome;
    const failure = outcome === 'unfinished' ? 'subproblem-failed' : undefined;
    if (!(this.penalty <= MAX_PENALTY)) return { reason: failure ?? 'penalty-overflow' };
    if (outcome === 'unbounded') {
      const isFeasible = referee.measure(candidate.x).violation <= FEASIBILITY_TOLERANCE;
      if (!isFeasible) return { reason: 'subproblem-unbounded' };
      return { reason: this.subproblem.newton.point.objective < -1 ? 'unbounded' : 'point-diverges', candidate };
    }
    if (outcome === 'minimized' && referee.shortfall(candidate) <= 1) {
      const { system, point } = this.subproblem.newton;
      return { reason: 'optimal', candidate, looseness: measureLooseness(system, point.x, point.objective) };
    }
    return this.idleIterations >= MAX_IDLE_ITERATIONS ? { reason: failure ?? 'no-progress' } : undefined;
  }
}
