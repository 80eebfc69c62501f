import { HOST } from '../engine/instance';
import { inWorkspace, type Workspace } from '../engine/workspace';
import type { ExpressionGraph } from './graph';
import { applyOperation } from './operations';

HOST.applyOperation = applyOperation;

/** Copies a graph into a workspace, and gives the address by which the passes know it. */
export function putGraph(space: Workspace, { size, op, first, second, value }: ExpressionGraph): number {
  const put = <T extends Uint8Array | Int32Array | Float64Array>(array: T): T =>
    space.copyOf(array.subarray(0, size) as T);
  return space.newGraph(size, put(op), put(first), put(second), put(value));
}

/** For passes over a graph that leave nothing in the workspace. */
export function overGraph<T>(graph: ExpressionGraph, work: (space: Workspace, graph: number) => T): T {
  return inWorkspace((space) => work(space, putGraph(space, graph)));
}
