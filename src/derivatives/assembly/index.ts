// An object crosses as its address.
import { Bytes, Indices, Numbers } from '../../engine/assembly/memory';
import { Reals } from '../../engine/assembly/spans';
import { Graph } from '../../graph/assembly/graph';
import { Sweeps } from './sweeps';

export { layOut, readSums } from './decompose';
export { slopeByFirst, slopeBySecond } from './partials';
export { addressOf } from './parts';
export { addSums, chainGradients, formHessian, moveTo, newChain, readFirstDerivatives, readValues } from './chain';

/** Takes the graph over, which must be a copy. */
export function newSweeps(graph: Graph, rows: Indices, variableCount: i32): Sweeps {
  return new Sweeps(
    changetype<Bytes>(graph.ops),
    changetype<Indices>(graph.first),
    changetype<Indices>(graph.second),
    changetype<Numbers>(graph.value),
    rows,
    variableCount,
  );
}

export function valuesOf(sweeps: Sweeps): Numbers {
  return sweeps.values;
}

export function pairsOf(sweeps: Sweeps): Numbers {
  return sweeps.pairs;
}

export function byVariableOf(sweeps: Sweeps): Numbers {
  return sweeps.byVariable;
}

export function byRowOf(sweeps: Sweeps): Numbers {
  return sweeps.byRow;
}

/** False if it is at x already. */
export function forward(sweeps: Sweeps, x: Reals): bool {
  return sweeps.forward(x);
}

export function boundRounding(sweeps: Sweeps, objective: i32): void {
  sweeps.boundRounding();
  sweeps.gather(sweeps.pairs, objective);
}

export function gatherValues(sweeps: Sweeps, objective: i32): void {
  sweeps.gather(sweeps.values, objective);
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
