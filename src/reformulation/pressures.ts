import type { GraphProblem } from '../graph/problem';
import type { ExpressionGraph, NodeId } from '../graph/graph';
import { Op } from '../graph/operations';

// Which way the problem would like a node's value to move.
export const DOWN = 1;
export const UP = 2;
const EITHER = DOWN | UP;

// prettier-ignore
const INCREASING = new Set<Op>([
  Op.Add, Op.Min, Op.Max, Op.Sqrt, Op.Cbrt, Op.Exp, Op.Expm1, Op.Log, Op.Log1p, Op.Log10, Op.Log2,
  Op.Atan, Op.Sinh, Op.Tanh, Op.Asinh, Op.Erf, Op.LogNormal,
]);

/** A power between 1 and 2 of abs or a root. Newton's method jumps to and fro across its infinite curvature. */
export function isSharpPower(graph: ExpressionGraph, node: NodeId): boolean {
  const { op, first, second, value } = graph;
  if (op[node] !== Op.Power || !graph.isConstant(second[node])) return false;
  return (
    value[second[node]] >= 1 && value[second[node]] < 2 && (op[first[node]] === Op.Abs || op[first[node]] === Op.Sqrt)
  );
}

/** 1 or −1 where the node rises or falls with that operand everywhere, else 0. */
function monotonicity(graph: ExpressionGraph, node: NodeId, position: number): number {
  const op: Op = graph.op[node];
  if (INCREASING.has(op)) return 1;
  if (op === Op.Power) return position === 0 && isSharpPower(graph, node) ? 1 : 0;
  if (op === Op.Negate || op === Op.Erfc) return -1;
  if (op === Op.Subtract) return position === 0 ? 1 : -1;
  if (op !== Op.Multiply && !(op === Op.Divide && position === 0)) return 0;
  const other = graph.operand(node, 1 - position);
  return graph.isConstant(other) ? Math.sign(graph.value[other]) : 0;
}

export function findPressures({ graph, objective, rows, rowLower, rowUpper }: GraphProblem): Uint8Array {
  const pressures = new Uint8Array(graph.size);
  pressures[objective] = DOWN;
  rows.forEach((node, row) => {
    pressures[node] |= (rowUpper[row] < Infinity ? DOWN : 0) | (rowLower[row] > -Infinity ? UP : 0);
  });
  for (let node = graph.size - 1; node >= 0; node--) {
    const pressure = pressures[node];
    if (pressure === 0) continue;
    for (let position = graph.arity(node) - 1; position >= 0; position--) {
      const direction = pressure === EITHER ? 0 : monotonicity(graph, node, position);
      pressures[graph.operand(node, position)] |= direction > 0 ? pressure : direction < 0 ? EITHER - pressure : EITHER;
    }
  }
  return pressures;
}
