// The module's exports, which ../module.ts declares. An object crosses as its address.

import { Bytes, Indices, Numbers } from '../../engine/assembly/memory';
import { Graph } from './graph';
import { Sweeps } from './sweeps';

export { freeFrom, newRoom, topOfMemory } from '../../engine/assembly/memory';
export { addressOf, layOut, readSums } from './decompose';

export function newGraph(ops: Bytes, first: Indices, second: Indices, value: Numbers): Graph {
  return new Graph(ops, first, second, value);
}

export function newSweeps(graph: Graph, rows: Indices, variableCount: i32): Sweeps {
  return new Sweeps(graph.ops, graph.first, graph.second, graph.value, rows, variableCount);
}

export function valuesOf(sweeps: Sweeps): Numbers {
  return sweeps.values;
}

export function adjointsOf(sweeps: Sweeps): Numbers {
  return sweeps.adjoints;
}

export function byVariableOf(sweeps: Sweeps): Numbers {
  return sweeps.byVariable;
}

export function byRowOf(sweeps: Sweeps): Numbers {
  return sweeps.byRow;
}

export function forward(sweeps: Sweeps): void {
  sweeps.forward();
}

export function boundRounding(sweeps: Sweeps): Numbers {
  sweeps.boundRounding();
  return sweeps.magnitudes;
}

export function seed(sweeps: Sweeps, objective: i32, objectiveWeight: f64, hasRows: bool): i32 {
  return sweeps.seed(objective, objectiveWeight, hasRows);
}

export function backward(sweeps: Sweeps, start: i32, end: i32): void {
  sweeps.backward(start, end);
}

export function passFrom(sweeps: Sweeps, node: i32, operand: i32, partial: f64): void {
  sweeps.passFrom(node, operand, partial);
}

export function branchOf(sweeps: Sweeps, node: i32): i32 {
  return sweeps.branchOf(node);
}
