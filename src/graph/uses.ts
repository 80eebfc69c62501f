import type { ExpressionGraph, NodeId } from './graph';
import { isLinearIn, Op } from './op';
import type { GraphProblem } from './problem';
import { overGraph } from './resident';

const counted = new WeakMap<GraphProblem, Int32Array>();

/** How often each node is an operand or a root; 0 for those that the problem does not need. */
export function countUses(problem: GraphProblem): Int32Array {
  const known = counted.get(problem);
  if (known?.length === problem.graph.size) return known;
  const uses = count(problem);
  counted.set(problem, uses);
  return uses;
}

function count({ graph, objective, rows }: GraphProblem): Int32Array {
  const uses = new Int32Array(graph.size);
  overGraph(graph, (space, inside) => space.countUses(inside, objective, rows, rows.length, uses));
  return uses;
}

/** Whether a node is a linear function of its operands. */
export function isLinear({ op, first, second }: ExpressionGraph, node: NodeId): boolean {
  const isBinary = op[node] >= Op.Add;
  return isLinearIn(op[node], isBinary ? op[first[node]] : Op.Variable, isBinary ? op[second[node]] : Op.Variable);
}

/** Whether an operation has a kink or a jump. */
export function isPiecewise(op: Op): boolean {
  return op === Op.Abs || (op >= Op.Floor && op <= Op.Not) || op >= Op.Min;
}

/** 1 for each variable that stands under a nonlinear operation. */
export function nonlinearVariables(problem: GraphProblem): Uint8Array {
  const uses = countUses(problem);
  const variables = new Uint8Array(problem.start.length);
  overGraph(problem.graph, (space, graph) => space.markNonlinearVariables(graph, uses, variables));
  return variables;
}
