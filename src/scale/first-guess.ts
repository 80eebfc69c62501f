import { overGraph } from '../graph/resident';
import type { GraphProblem, Scale } from '../graph/problem';
import { Balance } from './balance';
import { powerOfTwo } from './scale';

/** Sizes between these powers of two are as good as 1, and a problem that has no others is solved as it is written. */
const ORDINARY = { variable: [-8, 14], level: [-14, 36] };
/** In nodes. */
export const ALWAYS_BALANCED = 5000;
/** A larger graph is balanced only if this share of its numbers is beyond that size or its reciprocal. */
const [REMARKABLE_SHARE, REMARKABLE] = [0.25, 1e8];

const isWithin = (log: number, [least, most]: number[]): boolean => !(log < least || log > most);

function hasRemarkableNumbers({ graph }: GraphProblem): boolean {
  return overGraph(graph, (space, inside) => {
    const all = space.countConstants(inside, 0, Infinity);
    return all - space.countConstants(inside, 1 / REMARKABLE, REMARKABLE) > REMARKABLE_SHARE * all;
  });
}

/** The scale in which the variables have these sizes, and the rows and the objective the sizes that follow. */
export function scaleWith(logs: Float64Array, balance: Balance): Scale {
  const [objective, ...rows] = balance.levelsAt(logs);
  return {
    variables: logs.map(powerOfTwo),
    rows: Float64Array.from(rows, powerOfTwo),
    objective: powerOfTwo(objective),
  };
}

/** From the starts, the bounds and the balance of the terms. Nothing for a problem that is well scaled as written. */
export function guessScale(problem: GraphProblem, keptAtOne?: ReadonlySet<number>): Scale | undefined {
  if (problem.graph.size > ALWAYS_BALANCED && !hasRemarkableNumbers(problem)) return undefined;
  return balancedScale(problem, keptAtOne);
}

/** The same, however large the problem. */
export function balancedScale(problem: GraphProblem, keptAtOne?: ReadonlySet<number>): Scale | undefined {
  const { start, lower, upper } = problem;
  if (problem.pairs) return undefined;
  const balance = new Balance(problem);
  const logs = balance.fit().map((log, j) => {
    const [least, most] = [Math.max(0, lower[j], -upper[j]), Math.max(-lower[j], upper[j])].map(Math.log2);
    const written = Math.log2(Math.abs(start[j]));
    // A start beside a bound at 0 is the size, or it would be pushed away from that.
    const size = start[j] !== 0 && (lower[j] >= 0 || upper[j] <= 0) ? written : Math.max(log, written);
    return most === -Infinity ? 0 : Math.max(least, Math.min(most, size));
  });
  const scale = scaleWith(logs, balance);
  for (const j of keptAtOne ?? []) logs[j] = 0;
  scale.variables = logs.map(powerOfTwo);
  const isOrdinary =
    logs.every((log, j) => lower[j] === upper[j] || isWithin(log, ORDINARY.variable)) &&
    [scale.objective, ...scale.rows].every((size) => isWithin(Math.log2(size), ORDINARY.level));
  return isOrdinary ? undefined : scale;
}
