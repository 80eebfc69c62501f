import { DEFAULT_THRESHOLD, Outcome } from '../outcome';
import { AssemblyTree } from './assembly-tree';
import { ContributionStack } from './contribution-stack';
import { Factors } from './factors';
import { Forecast } from './forecast';
import { Front } from './front';
import { newIndices, Indices } from '../../engine/assembly/memory';
import { Pivoting } from './pivoting';
import { ScaledMatrix } from './scaled-matrix';
import { Work } from '../../engine/assembly/work-meter';

/** Delayed pivots that any front accepts beyond its own order. */
const SPARE_DELAYS = 32;
/** A front accepts one more for each child, up to these: the second once accuracy is asked for by a higher threshold. */
const CHILD_DELAYS = 32;
const CAREFUL_CHILD_DELAYS = 500;

/** The numerical factorisation: assembles and eliminates the fronts in turn. */
export class Multifrontal {
  readonly factors: Factors;
  readonly pivoting: Pivoting;
  private readonly front: Front;
  private readonly stack: ContributionStack;
  private readonly localRow: Indices;
  private readonly delayedInto: Indices;
  private threshold: f64 = DEFAULT_THRESHOLD;

  constructor(
    private readonly tree: AssemblyTree,
    private readonly matrix: ScaledMatrix,
  ) {
    const size = tree.order.length;
    const forecast = new Forecast(tree);
    const factors = new Factors(size, i32(forecast.factorEntries), tree.border.length);
    const front = new Front(size, i32(forecast.largestFront));
    this.factors = factors;
    this.front = front;
    this.pivoting = new Pivoting(front, factors, matrix.diagonal);
    this.stack = new ContributionStack(i32(forecast.stackEntries));
    this.localRow = newIndices(size);
    this.delayedInto = newIndices(tree.parent.length);
  }

  run(threshold: f64, maxNegative: i32, stopIfSuspect: bool): Outcome {
    const pivoting = this.pivoting;
    const count = this.tree.parent.length;
    this.threshold = threshold;
    this.factors.clear();
    this.stack.clear();
    this.delayedInto.fill(0);
    pivoting.clear();
    for (let node = 0; node < count; node++) {
      const regular = this.eliminate(node, this.assemble(node));
      if (pivoting.suspect && stopIfSuspect) return Outcome.Suspect;
      if (!regular) return Outcome.Singular;
      if (pivoting.negative > maxNegative && node < count - 1) return Outcome.TooNegative;
    }
    return Outcome.Complete;
  }

  /** Lays the front out as delayed rows, its own pivots, then its border. Returns how many may be pivots. */
  private assemble(node: i32): i32 {
    const front = this.front;
    const stack = this.stack;
    const localRow = this.localRow;
    const pivotStart = this.tree.pivotStart;
    const borderStart = this.tree.borderStart;
    const border = this.tree.border;
    const childCount = this.tree.childCount;
    const index = front.index;
    let order = this.delayedInto[node];
    if (order > 0) stack.listDelayed(childCount[node], index);
    for (let row = pivotStart[node], end = pivotStart[node + 1]; row < end; row++) index[order++] = row;
    const summed = order;
    for (let i = borderStart[node], end = borderStart[node + 1]; i < end; i++) index[order++] = border[i];
    for (let i = 0; i < order; i++) localRow[index[i]] = i;
    front.reset(order);
    this.copyColumns(pivotStart[node], pivotStart[node + 1]);
    for (let child = childCount[node]; child > 0; child--) stack.popInto(front, localRow);
    return summed;
  }

  private copyColumns(first: i32, last: i32): void {
    const diagonal = this.matrix.diagonal;
    const columnStart = this.matrix.columnStart;
    const rowIndex = this.matrix.rowIndex;
    const values = this.matrix.values;
    const data = this.front.data;
    const stride = this.front.stride;
    const localRow = this.localRow;
    for (let column = first; column < last; column++) {
      const target = localRow[column] * stride;
      const end = columnStart[column + 1];
      data[target + localRow[column]] = diagonal[column];
      for (let entry = columnStart[column]; entry < end; entry++)
        data[target + localRow[rowIndex[entry]]] = values[entry];
      Work.spend(end - columnStart[column] + 20);
    }
  }

  /** False if the matrix has proved singular and going on would be slow. */
  private eliminate(node: i32, summed: i32): bool {
    const front = this.front;
    const pivoting = this.pivoting;
    const delayedInto = this.delayedInto;
    const parent = this.tree.parent[node];
    const limit = parent < 0 ? 0 : this.delayLimit(parent);
    pivoting.eliminate(summed, this.threshold, parent < 0 ? 0 : max(0, limit - delayedInto[parent]));
    if (parent < 0) pivoting.dropRemaining();
    this.factors.append(front);
    if (parent < 0) return true;
    this.stack.push(front, summed - front.done);
    delayedInto[parent] += summed - front.done;
    // Past the limit only zero blocks are delayed, and now they outnumber the rows that they touch.
    return delayedInto[parent] <= 2 * limit;
  }

  /** A front can pair off no more weak pivots than it has rows; many more would only make it huge. */
  private delayLimit(node: i32): i32 {
    const pivotStart = this.tree.pivotStart;
    const borderStart = this.tree.borderStart;
    const childCount = this.tree.childCount;
    const order = pivotStart[node + 1] - pivotStart[node] + borderStart[node + 1] - borderStart[node];
    const forChildren = this.threshold > DEFAULT_THRESHOLD ? CAREFUL_CHILD_DELAYS : CHILD_DELAYS;
    return order + SPARE_DELAYS + min(childCount[node], forChildren);
  }
}
