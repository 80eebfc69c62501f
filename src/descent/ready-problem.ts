import type { Model } from '../model';
import type { Method } from '../solver';
import type { Phi } from '../solver/phi';

export interface SolveOptions {
  method: Method;
  search: 'local' | 'auto' | 'global';
  /** A proof leaves at most this between the best objective and the bound, relatively. */
  gap: number;
  tolerance: number;
  /** Outer iterations. */
  maxIterations: number;
  /** Seconds. */
  timeLimit: number;
  starts: number;
  seed: number;
  /** Threads that share the starts; 0 for one on each core. The result does not depend on it. */
  workers: number;
  lambda0: number;
  /** Absent where the method is to choose. */
  c0?: number;
  /** Whether the objective is a log-likelihood, or its negative if it is minimised. */
  likelihood?: boolean;
}

export const DEFAULT_SOLVE_OPTIONS: SolveOptions = {
  method: 'safeguarded',
  search: 'auto',
  gap: 1e-4,
  tolerance: 1e-6,
  maxIterations: 500,
  timeLimit: Infinity,
  starts: 1,
  seed: 1,
  workers: 0,
  lambda0: 0,
};

export interface ReadyProblem {
  model: Model;
  options: SolveOptions;
  phi: Phi;
}
