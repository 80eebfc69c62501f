import type { Phi } from './phi';

export interface Candidate {
  x: Float64Array;
  y: Float64Array;
}

/** The user's own problem at a point. The objective is the one minimised. */
export interface Measurement {
  objective: number;
  maxG: number;
  violation: number;
}

/** Speaks for the user's original problem. The iteration cannot grant itself `optimal`. */
export interface Referee {
  measure(x: Float64Array): Measurement;
  /** Whether x dwarfs every number in the problem. */
  isFarOut(x: Float64Array): boolean;
  /** Allows for the rounding that huge variables bring to each constraint. */
  isFeasibleToRounding(x: Float64Array): boolean;
  /** The candidate's worst error, as a multiple of what is allowed. At most 1 is a pass. */
  shortfall(candidate: Candidate): number;
}

/** One subproblem of the `paper` method, as a global search sees it. */
export interface Subproblem {
  λ: Float64Array;
  c: number;
  /** The lowest point so far, and L there. L is −∞ once a descent has run away. */
  best: { x: Float64Array; value: number };
  /** L, or NaN where it has no value. */
  valueAt(x: Float64Array): number;
  /** Newton's method from x, which may improve `best`. Gives the number of its steps. */
  descendFrom(x: Float64Array): number;
}

export interface SolverContext {
  start: Float64Array;
  /** More starts for each subproblem of the `paper` method. */
  subproblemStarts: () => Iterable<Float64Array>;
  /** Makes its step 2 global. */
  searchSubproblem?: (subproblem: Subproblem) => void;
  phi: Phi;
  tolerance: number;
  /** What the objective's 1 as written is here, if that is less than 1. */
  objectiveUnit: number;
  maxIterations: number;
  λ0: number;
  /** Absent where the policy is to choose. */
  c0?: number;
  /** Whether the objective is a constant. */
  feasibilityOnly: boolean;
  /** Whether the start is feasible and good, so that the method is to stay close to it. */
  isWarm: boolean;
  /** Those of a like problem, whose answer a warm start is. */
  multipliers?: Float64Array;
  /** Whether other starts will follow, so that this one need not be solved with care. */
  isBrief: boolean;
  referee: Referee;
  /** Throws an Interruption when the solve must stop. */
  checkpoint: () => void;
}

export class Interruption extends Error {
  constructor(readonly reason: 'cancelled' | 'time-limit') {
    super(reason);
  }
}

export type EndReason =
  | 'optimal'
  | 'infeasible'
  | 'unbounded'
  | 'undefined'
  | 'cancelled'
  | 'time-limit'
  | 'iteration-limit'
  | 'no-progress'
  | 'multipliers-diverge'
  | 'point-diverges'
  | 'subproblem-unbounded'
  | 'variables-alike'
  | 'subproblem-failed'
  | 'penalty-overflow';

/** Without a candidate, the best point seen is returned. */
export interface Ending {
  reason: EndReason;
  candidate?: Candidate;
  /** At an optimum: above 1 for each variable that the curvature there does not hold in place. */
  looseness?: Float64Array;
}

/** How the steps of the multiplier method are carried out. */
export interface Policy {
  readonly penalty: number;
  /** The policy's own KKT residual at the present point. */
  readonly residual: number;
  readonly innerSteps: number;
  /** How often it has begun again. Absent if it never does. */
  readonly restarts?: number;
  /** A copy of the present point and its multipliers. */
  candidate(): Candidate;
  /** Step 1: λ and c for iteration k + 1. */
  updateParameters(k: number): void;
  /** Step 2: minimise L(·, λ, c). */
  minimize(): void;
  /** Step 3: stop, or go on. */
  conclude(): Ending | undefined;
}

/** Past this size a variable has run away. */
export const DIVERGED = 1e20;
/** The objective gets far more room, since exp(x) can be huge at a true optimum. */
export const BOTTOMLESS = 1e150;
export { FEASIBILITY_TOLERANCE } from './thresholds';
