// The reader of linear sums. bounds/assembly/facts.ts must read them by the same rules.

import type { ExpressionGraph, NodeId } from './graph';
import { Op } from './operations';

export interface Term {
  node: NodeId;
  weight: number;
}

/** Which nodes count as numbers. Beside the constants, they may be fixed variables and what is made of those. */
export interface Numbers {
  isConstant(node: NodeId): boolean;
  readonly value: Float64Array;
}

/** Calls `visit` with each operand of a node that is linear in them, last first. False for any other node. */
export function visitParts(
  graph: ExpressionGraph,
  numbers: Numbers,
  node: NodeId,
  visit: (operand: NodeId, weight: number) => void,
): boolean {
  const operation: Op = graph.op[node];
  if (operation <= Op.Variable || numbers.isConstant(node)) return false;
  const a = graph.first[node];
  const b = graph.second[node];
  if (operation === Op.Add || operation === Op.Subtract) {
    visit(b, operation === Op.Add ? 1 : -1);
    visit(a, 1);
  } else if (operation === Op.Negate) visit(a, -1);
  else if (operation === Op.Multiply && numbers.isConstant(a)) visit(b, numbers.value[a]);
  else if (operation === Op.Multiply && numbers.isConstant(b)) visit(a, numbers.value[b]);
  else if (operation === Op.Divide && numbers.isConstant(b)) visit(a, 1 / numbers.value[b]);
  else if (operation === Op.Power && numbers.isConstant(b) && numbers.value[b] === 1) visit(a, 1);
  else if (operation === Op.If && numbers.isConstant(a) && !Number.isNaN(numbers.value[a]))
    visit(numbers.value[a] ? b : graph.value[node], 1);
  else return false;
  return true;
}

/** Calls `visit` with each term of a sum, in the order written. A node that `isWhole` is a term, whatever it is made of. */
export function visitTerms(
  graph: ExpressionGraph,
  numbers: Numbers,
  root: NodeId,
  isWhole: (node: NodeId) => boolean,
  visit: (node: NodeId, weight: number) => void,
): void {
  const pending = [root, 1];
  let weight = 1;
  const push = (operand: NodeId, factor: number): void => void pending.push(operand, weight * factor);
  while (pending.length > 0) {
    weight = pending.pop() ?? 0;
    const node = pending.pop() ?? 0;
    if (isWhole(node) || !visitParts(graph, numbers, node, push)) visit(node, weight);
  }
}

/** The terms of a sum, down to constants, variables, shared nodes and nonlinear ones. */
export function termsOf(graph: ExpressionGraph, uses: Int32Array, root: NodeId): Term[] {
  const terms: Term[] = [];
  visitTerms(
    graph,
    graph,
    root,
    (node) => uses[node] > 1 && node !== root,
    (node, weight) => terms.push({ node, weight }),
  );
  return terms;
}
