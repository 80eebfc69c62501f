import type { SmoothProblem } from '../../derivatives/problem';
import { addScaled, dot, maxNorm } from '../../linalg/vectors';
import { KktSystem } from '../kkt-system';
import { Point } from '../point';
import { BOTTOMLESS, DIVERGED, type SolverContext } from '../policy';
import { probeWeakDirections } from '../weak-directions';
import { augmentedLagrangian, nextMultiplier, penaltyCurvature } from './lagrangian';

const MAX_STEPS = 2000;
const ARMIJO = 1e-4;
const ROUNDING = 1e-14;
/** A value of L that is lower by less than this fraction may be the same one. */
const DISTINCT = 1e-11;
const MAX_HALVINGS = 80;

export type SubproblemOutcome = 'minimized' | 'unfinished' | 'unbounded';

/** Newton's method on L(·, λ, c), down to the level of rounding. */
export class NewtonSubproblem {
  steps = 0;
  point: Point;
  /** ∂L/∂g at the point. */
  private readonly estimates: Float64Array;
  /** ∇L at the point. */
  private readonly gradient: Float64Array;
  private trial: Point;
  private value = NaN;
  private c = 1;
  readonly system: KktSystem;
  private readonly rightSide: Float64Array;
  private readonly step: Float64Array;
  private readonly jacobian: Float64Array;

  constructor(
    private readonly problem: SmoothProblem,
    start: Float64Array,
    private readonly λ: Float64Array,
    private readonly context: SolverContext,
  ) {
    this.point = new Point(problem, start.slice());
    this.trial = new Point(problem);
    this.point.visit();
    this.system = new KktSystem(problem, context.checkpoint);
    this.jacobian = this.point.jacobian.slice();
    this.estimates = λ.slice();
    this.gradient = new Float64Array(start.length);
    this.rightSide = new Float64Array(start.length + λ.length);
    this.step = new Float64Array(start.length + λ.length);
  }

  /** Descends from the present point, from each further start and from what a search proposes, and stays at the lowest. */
  minimize(c: number): SubproblemOutcome {
    this.c = c;
    const best = { outcome: this.descend(), value: this.value, x: this.point.x.slice() };
    if (best.outcome === 'unbounded') return best.outcome;
    const tryFrom = (start: Float64Array, accepts: SubproblemOutcome[]): number => {
      const before = this.steps;
      this.point.x.set(start);
      this.system.reset();
      if (!this.point.visit()) return 0;
      const outcome = this.descend();
      if (accepts.includes(outcome) && this.value < best.value - DISTINCT * Math.abs(best.value))
        Object.assign(best, {
          outcome,
          value: outcome === 'unbounded' ? -Infinity : this.value,
          x: this.point.x.slice(),
        });
      return this.steps - before;
    };
    try {
      for (const start of this.context.subproblemStarts()) tryFrom(start, ['minimized']);
      this.context.searchSubproblem?.({
        λ: this.λ,
        c,
        best,
        valueAt: (x) => {
          this.trial.x.set(x);
          return this.trial.evaluate() ? this.valueAt(this.trial) : NaN;
        },
        descendFrom: (x) => tryFrom(x, ['minimized', 'unfinished', 'unbounded']),
      });
    } finally {
      this.point.x.set(best.x);
      this.point.visit();
    }
    return best.outcome;
  }

  private descend(): SubproblemOutcome {
    this.point.visit();
    this.value = this.valueAt(this.point);
    let previousNorm = Infinity;
    for (let count = 0; count < MAX_STEPS; count++) {
      this.context.checkpoint();
      this.takeGradient();
      if (this.point.objective < -BOTTOMLESS || maxNorm(this.point.x) > DIVERGED) return 'unbounded';
      if (!this.findStep()) return 'unfinished';
      const slope = dot(this.gradient, this.step);
      const norm = maxNorm(this.gradient);
      // Once L no longer shows progress, the gradient may still.
      const isSettled =
        norm === 0 || (-slope <= ROUNDING * Math.abs(this.value) && norm > 0.5 * previousNorm) || this.isNegligible();
      previousNorm = norm;
      if ((isSettled || !this.searchLine(slope)) && !this.leaveSaddle()) return 'minimized';
      this.steps++;
    }
    return 'unfinished';
  }

  private valueAt({ objective, rows }: Point): number {
    return augmentedLagrangian(objective, rows, this.λ, this.c, this.context.phi);
  }

  private takeGradient(): void {
    const { point, estimates, λ } = this;
    for (let i = 0; i < λ.length; i++) estimates[i] = nextMultiplier(point.rows[i], λ[i], this.c, this.context.phi);
    point.lagrangianGradient(estimates, this.gradient);
  }

  private findStep(): boolean {
    const { system, point, λ, gradient, rightSide, jacobian } = this;
    const { rowStart } = this.problem.jacobianPattern;
    jacobian.set(point.jacobian);
    for (let i = 0; i < λ.length; i++) {
      const curvature = penaltyCurvature(point.rows[i], λ[i], this.c, this.context.phi);
      system.diagonal[gradient.length + i] = curvature > 0 ? 1 / curvature : 1;
      // Even a trace of curvature from an idle row would hide that L is flat, and give a wild step.
      if (!(curvature > 0)) jacobian.fill(0, rowStart[i], rowStart[i + 1]);
    }
    system.load(jacobian, this.estimates);
    if (!Number.isFinite(this.value) || !system.factor()) return false;
    for (let j = 0; j < gradient.length; j++) rightSide[j] = -gradient[j];
    system.solve(rightSide, this.step);
    return true;
  }

  private isNegligible(): boolean {
    return this.point.x.every((value, j) => Math.abs(this.step[j]) <= ROUNDING * Math.max(Math.abs(value), 1e-6));
  }

  private searchLine(slope: number): boolean {
    const noise = ROUNDING * Math.abs(this.value);
    for (let halvings = 0, length = 1; halvings < MAX_HALVINGS; halvings++, length /= 2) {
      this.context.checkpoint();
      if (halvings > 0 && -length * slope <= noise) break;
      if (this.moveIfBelow(this.step, length, this.value + ARMIJO * length * slope + noise)) return true;
    }
    return false;
  }

  private leaveSaddle(): boolean {
    const threshold = this.value - DISTINCT * Math.abs(this.value) - Number.MIN_VALUE;
    const { problem, point, system } = this;
    return probeWeakDirections({ problem, point, system }, (step) => this.moveIfBelow(step, 1, threshold));
  }

  private moveIfBelow(step: Float64Array, length: number, threshold: number): boolean {
    const { point, trial } = this;
    addScaled(trial.x, point.x, length, step);
    if (!trial.evaluate()) return false;
    const value = this.valueAt(trial);
    if (!(value <= threshold) || !trial.differentiate()) return false;
    [this.point, this.trial, this.value] = [trial, point, value];
    return true;
  }
}
