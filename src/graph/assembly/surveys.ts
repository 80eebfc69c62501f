import { newZeros } from '../../engine/assembly/memory';
import { Flags, Ints, Out } from '../../engine/assembly/spans';
import { Op } from '../op';
import { Graph } from './graph';

/** `uses` must be 0. */
export function countUses(graph: Graph, objective: i32, rows: Ints, rowCount: i32, uses: Out<Ints>): void {
  const ops = graph.ops;
  const first = graph.first;
  const second = graph.second;
  uses[objective] += 1;
  for (let row = 0; row < rowCount; row++) uses[rows[row]] += 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    const op = i32(ops[node]);
    if (uses[node] === 0 || op <= Op.Variable) continue;
    uses[first[node]] += 1;
    if (op >= Op.Add) uses[second[node]] += 1;
    if (op === Op.If) uses[graph.operand(node, 2)] += 1;
  }
}

export function markNonlinearVariables(graph: Graph, uses: Ints, variables: Out<Flags>): void {
  const isUnder = changetype<Flags>(newZeros(graph.size));
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    if (graph.op(node) === Op.Variable) variables[graph.first[node]] |= isUnder[node];
    else if (isUnder[node] || !graph.isLinear(node))
      for (let position = graph.arity(node) - 1; position >= 0; position--) isUnder[graph.operand(node, position)] = 1;
  }
}

/** How many constants have a size strictly between these. */
export function countConstants(graph: Graph, least: f64, most: f64): i32 {
  let count = 0;
  for (let node = 0; node < graph.size; node++)
    if (graph.isConstant(node)) count += i32(abs(graph.value[node]) > least && abs(graph.value[node]) < most);
  return count;
}

/** Whether there is an abs, max, min or square root. */
export function mayHaveKink(graph: Graph): bool {
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op === Op.Abs || op === Op.Max || op === Op.Min || op === Op.Sqrt) return true;
    if (op === Op.Power && graph.isConstant(graph.second[node]) && graph.value[graph.second[node]] === 0.5) return true;
  }
  return false;
}
