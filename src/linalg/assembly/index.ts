// An object crosses as its address.
import { Outcome } from '../outcome';
import { buildAssemblyTree, keptAlone } from './assembly-tree';
import { buildGraph } from './graph';
import { newNumbers, topOfMemory, Numbers } from '../../engine/assembly/memory';
import { Ints, Out, Reals } from '../../engine/assembly/spans';
import { Multifrontal } from './multifrontal';
import { chooseOrder } from './ordering';
import { SymmetricPattern } from './pattern';
import { Refinement } from './refinement';
import { ScaledMatrix } from './scaled-matrix';

export { help } from './shared-update';
export * from './vectors';

class System {
  /** The caller writes the matrix's values here. */
  readonly values: Numbers;

  constructor(
    readonly matrix: ScaledMatrix,
    readonly multifrontal: Multifrontal,
    readonly refinement: Refinement,
    pattern: SymmetricPattern,
  ) {
    this.values = newNumbers(pattern.entries);
  }
}

/** The caller's arrays must stay in the memory. */
export function analyse(size: i32, columnStart: Ints, rowIndex: Ints): System {
  const pattern = new SymmetricPattern(size, columnStart, rowIndex);
  const top = topOfMemory();
  const graph = buildGraph(pattern);
  const tree = keptAlone(buildAssemblyTree(graph, chooseOrder(graph)), top);
  const matrix = new ScaledMatrix(pattern, tree.position);
  const multifrontal = new Multifrontal(tree, matrix);
  return new System(matrix, multifrontal, new Refinement(matrix, multifrontal.factors), pattern);
}

export function valuesOfSystem(system: System): Numbers {
  return system.values;
}

export function loadValues(system: System): bool {
  return system.matrix.load(system.values);
}

export function factor(system: System, threshold: f64, maxNegative: i32, stopIfSuspect: bool): Outcome {
  return system.multifrontal.run(threshold, maxNegative, stopIfSuspect);
}

/** `sign` is 1, −1 or 0. */
export function countPivots(system: System, sign: i32): i32 {
  const pivoting = system.multifrontal.pivoting;
  return sign > 0 ? pivoting.positive : sign < 0 ? pivoting.negative : pivoting.zero;
}

export function solve(system: System, rhs: Reals, solution: Out<Reals>): void {
  system.refinement.solve(rhs, solution);
}

export function solveRefined(system: System, rhs: Reals, solution: Out<Reals>): f64 {
  return system.refinement.solveRefined(rhs, solution);
}
