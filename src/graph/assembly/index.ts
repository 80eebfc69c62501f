import { Flags, Ints, Reals } from '../../engine/assembly/spans';
import { Graph } from './graph';

export * from './surveys';

export function newGraph(size: i32, ops: Flags, first: Ints, second: Ints, value: Reals): Graph {
  return new Graph(size, ops, first, second, value);
}
