import type { ExpressionGraph, NodeId } from './graph';
import { isLinearIn, Op } from './op';
import type { GraphProblem } from './problem';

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
  const { op, first, second, value } = graph;
  const uses = new Int32Array(graph.size);
  uses[objective]++;
  for (let row = 0; row < rows.length; row++) uses[rows[row]]++;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0 || op[node] <= Op.Variable) continue;
    uses[first[node]]++;
    if (op[node] >= Op.Add) uses[second[node]]++;
    if (op[node] === Op.If) uses[value[node]]++;
  }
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
  const { graph } = problem;
  const uses = countUses(problem);
  const isUnder = new Uint8Array(uses.length);
  const variables = new Uint8Array(problem.start.length);
  for (let node = uses.length - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    if (graph.op[node] === Op.Variable) variables[graph.first[node]] |= isUnder[node];
    else if (isUnder[node] || !isLinear(graph, node))
      for (let position = graph.arity(node) - 1; position >= 0; position--) isUnder[graph.operand(node, position)] = 1;
  }
  return variables;
}
