import { Assembly, type Engine, type MemoryExports } from '../engine/engine';
import type { ExpressionGraph } from '../graph/graph';
import { applyOperation } from '../graph/operations';
import { MODULE_BASE64 } from './assembly.generated';
import { firstPartial, secondPartial } from './partials';
import type { Part } from './tokens';

/** Those of assembly/index.ts. An object and an array are addresses. */
export interface Exports extends MemoryExports {
  newGraph(op: number, first: number, second: number, value: number): number;
  readSums(
    graph: number,
    variableCount: number,
    rows: number,
    objective: number,
    residuals: number,
    uses: number,
  ): number;
  layOut(sums: number, pairStart: number, pairs: number): void;
  addressOf(part: Part): number;
  /** Takes the graph over. */
  newSweeps(graph: number, rows: number, variableCount: number): number;
  valuesOf(sweeps: number): number;
  adjointsOf(sweeps: number): number;
  byVariableOf(sweeps: number): number;
  byRowOf(sweeps: number): number;
  forward(sweeps: number): void;
  boundRounding(sweeps: number): number;
  seed(sweeps: number, objective: number, objectiveWeight: number, hasRows: boolean): number;
  backward(sweeps: number, start: number, end: number): void;
  branchOf(sweeps: number, node: number): number;
  passFrom(sweeps: number, node: number, operand: number, partial: number): void;
}

export const GRAPH_PASSES = new Assembly<Exports>(
  MODULE_BASE64,
  { applyOperation, firstPartial, secondPartial },
  'The problem is too large: its derivatives need more memory than the solver may use (4 GiB).',
);

/** Copies a graph into the engine's memory, and returns its address. */
export function putGraph(engine: Engine<Exports>, module: Exports, graph: ExpressionGraph): number {
  const put = (array: Uint8Array | Int32Array | Float64Array): number => engine.put(array.subarray(0, graph.size));
  return module.newGraph(put(graph.op), put(graph.first), put(graph.second), put(graph.value));
}
