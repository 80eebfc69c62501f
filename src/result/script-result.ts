import { toDigits } from '../digits';
import type { Answer } from '../model';
import type { Location, Result, Status } from './result';
import { withoutNoise } from './shown';

export interface SolveSummary {
  status: Status;
  objective: number | null;
  /** Of the `solve`. Absent where a file with none was solved at its end. */
  location?: Location;
  /** Of a named problem. */
  name?: string;
}

/** The rest describes the last solve, unless the script failed or was stopped before it was done. */
export interface ScriptResult extends Result {
  solves: SolveSummary[];
  /** What the script printed. */
  output: string;
}

const SOLVE_RESULTS: Partial<Record<Status, Answer['result']>> = {
  optimal: 'solved',
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  limit: 'limit',
};

/** What the script sees of a result. Rounding noise is 0, so that it neither prints nor passes a test such as `x > 0`. */
export function answerOf(result: Result, seconds: number): Answer {
  const { status, objective } = withoutNoise(result);
  const value = objective === null || status !== 'optimal' ? '' : `; objective ${toDigits(objective, 10)}`;
  return {
    result: SOLVE_RESULTS[status] ?? 'failure',
    message: `Multiplier: ${status === 'optimal' ? 'optimal solution' : `${status}. ${result.message}`}${value}`,
    seconds,
    objective,
    variables: result.variables.map(withoutNoise),
    constraints: result.constraints.map(withoutNoise),
  };
}
