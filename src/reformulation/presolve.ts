import { workspace } from '../engine/workspace';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { GraphProblem, Solution } from '../graph/problem';
import type { ExpressionGraph } from '../graph/graph';
import { overGraph } from '../graph/resident';
import { maxNorm } from '../linalg/vectors';
import type { Reformulation } from './reformulation';

type BoundLists = [Float64Array, Float64Array, Int32Array, Int32Array, Float64Array];

/** Bounds, with the row that each came from, or -1. */
interface TightenedBounds {
  lower: Float64Array;
  upper: Float64Array;
  lowerRow: Int32Array;
  upperRow: Int32Array;
  /** For each row that became a bound, its slope; else 0. */
  slopes: Float64Array;
}

function ownBounds({ lower, upper, rows }: GraphProblem): TightenedBounds {
  return {
    lower: lower.slice(),
    upper: upper.slice(),
    lowerRow: new Int32Array(lower.length).fill(-1),
    upperRow: new Int32Array(lower.length).fill(-1),
    slopes: new Float64Array(rows.length),
  };
}

const listsOf = ({ lower, upper, lowerRow, upperRow, slopes }: TightenedBounds): BoundLists => [
  lower,
  upper,
  lowerRow,
  upperRow,
  slopes,
];

export function boundsFromRows(problem: GraphProblem): TightenedBounds {
  const bounds = ownBounds(problem);
  const { graph, lower, upper, rows, rowLower, rowUpper } = problem;
  if (rows.length > 0)
    overGraph(graph, (space, inside) =>
      space.tightenByRows(inside, lower, upper, rows, rowLower, rowUpper, rows.length, ...listsOf(bounds)),
    );
  return bounds;
}

function recoverMultipliers(evaluator: PlainEvaluator, bounds: TightenedBounds, { x, y }: Solution): void {
  evaluator.evaluate(x);
  workspace().recoverMultipliers(x, evaluator.gradient(1, y).values, x.length, ...listsOf(bounds), y);
}

function picked(values: Float64Array, indices: Int32Array): Float64Array {
  const result = new Float64Array(indices.length);
  workspace().pick(values, indices, indices.length, result);
  return result;
}

function scattered(values: Float64Array, indices: Int32Array, into: Float64Array): Float64Array {
  workspace().placeEntries(values, indices, indices.length, into);
  return into;
}

function substitute(source: ExpressionGraph, free: Int32Array, values: Float64Array): ExpressionGraph {
  const graph = source.copy();
  const { op, first, second, value, size } = graph;
  workspace().substitute(size, op, first, second, value, free, free.length, values, values.length);
  return graph;
}

function reduce(problem: GraphProblem, bounds: TightenedBounds, given?: PlainEvaluator): Reformulation | undefined {
  const { lower, upper, slopes } = bounds;
  const { rows, rowLower, rowUpper } = problem;
  let [free, kept] = [new Int32Array(lower.length), new Int32Array(rows.length)];
  const nodes = new Int32Array(rows.length);
  free = free.subarray(0, workspace().listFree(lower, upper, lower.length, free));
  kept = kept.subarray(0, workspace().listKept(rows, rowLower, rowUpper, slopes, rows.length, kept, nodes));
  if (free.length === lower.length && kept.length === rows.length) return undefined;

  const reduced: GraphProblem = {
    ...problem,
    rows: nodes.subarray(0, kept.length),
    rowLower: picked(rowLower, kept),
    rowUpper: picked(rowUpper, kept),
    lower: picked(lower, free),
    upper: picked(upper, free),
    start: picked(problem.start, free),
    multipliers: problem.multipliers && picked(problem.multipliers, kept),
  };
  const fits =
    given?.problem.graph === problem.graph &&
    given.problem.rows === rows &&
    given.problem.objective === problem.objective;
  const evaluator = maxNorm(slopes) > 0 ? (fits ? given : new PlainEvaluator(problem)) : undefined;
  const restorePoint = (x: Float64Array): Float64Array => scattered(x, free, lower.slice());
  return {
    problem: free.length === lower.length ? reduced : { ...reduced, graph: substitute(problem.graph, free, lower) },
    restorePoint,
    restore({ x, y }) {
      const solution = { x: restorePoint(x), y: scattered(y, kept, new Float64Array(rows.length)) };
      if (evaluator) recoverMultipliers(evaluator, bounds, solution);
      return solution;
    },
  };
}

/** Turns linear rows in one variable into bounds, and removes fixed variables. It borrows the evaluator if that fits. */
export function presolve(problem: GraphProblem, evaluator?: PlainEvaluator): Reformulation | undefined {
  return reduce(problem, boundsFromRows(problem), evaluator);
}

export function removeFixedVariables(problem: GraphProblem): Reformulation | undefined {
  return reduce(problem, ownBounds(problem));
}
