import {
  FEASIBILITY_TOLERANCE,
  Interruption,
  type Candidate,
  type Ending,
  type Measurement,
  type Policy,
  type SolverContext,
} from './policy';

export interface Iteration extends Measurement {
  k: number;
  penalty: number;
  residual: number;
  innerSteps: number;
  /** Whether the policy began again since the last iteration. */
  isRestart: boolean;
  candidate: Candidate;
}

/** Feasible beats infeasible; then the lower objective wins, or else the lower violation. */
export function isBetter(point: Measurement, other: Measurement): boolean {
  if (!Number.isFinite(other.objective + other.violation)) return true;
  if (Math.max(point.violation, other.violation) <= FEASIBILITY_TOLERANCE) return point.objective <= other.objective;
  return point.violation <= other.violation;
}

/** The multiplier method. Both policies run in this loop, and each pass is one row of the history. */
export function runOuterLoop(
  policy: Policy,
  { referee, maxIterations, checkpoint }: SolverContext,
  onIteration: (iteration: Iteration) => void,
): Ending {
  let stepsBefore = 0;
  let restartsBefore = policy.restarts;
  const observe = (k: number): Iteration => {
    const candidate = policy.candidate();
    const { penalty, residual } = policy;
    const innerSteps = policy.innerSteps - stepsBefore;
    stepsBefore = policy.innerSteps;
    const isRestart = policy.restarts !== restartsBefore;
    restartsBefore = policy.restarts;
    return { ...referee.measure(candidate.x), k, penalty, residual, innerSteps, isRestart, candidate };
  };
  let best = observe(0);
  onIteration(best);
  try {
    for (let k = 0; k < maxIterations; k++) {
      checkpoint();
      policy.updateParameters(k);
      policy.minimize();
      const iteration = observe(k + 1);
      onIteration(iteration);
      if (isBetter(iteration, best)) best = iteration;
      const ending = policy.conclude();
      if (ending) return { candidate: best.candidate, ...ending };
    }
    return { reason: 'iteration-limit', candidate: best.candidate };
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    const unfinished = observe(NaN);
    return { reason: error.reason, candidate: (isBetter(unfinished, best) ? unfinished : best).candidate };
  }
}
