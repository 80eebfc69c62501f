import { invert, Graph } from './graph';
import { MAX_ENTRIES, newIndices, Indices } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';

/** Indexed by position in `order`. */
export class EliminationTree {
  /** -1 for a root. */
  readonly parent: Indices;
  /** The entries of L's column below the diagonal. */
  readonly below: Indices;
  private entries: f64 = 0;
  private flops: f64 = 0;

  constructor(readonly order: Indices) {
    this.parent = newIndices(order.length).fill(-1);
    this.below = newIndices(order.length);
  }

  /** Gives up, with false, as soon as the factor is known to exceed memory or `maxFlops`. */
  build(graph: Graph, maxFlops: f64): bool {
    const position = invert(this.order);
    const visitedBy = newIndices(graph.size).fill(-1);
    for (let row = 0; row < graph.size; row++) {
      this.addRow(graph, position, visitedBy, row);
      if (this.entries > MAX_ENTRIES || this.flops > maxFlops) return false;
    }
    return true;
  }

  /** A row of L is the union of the paths from the matrix's entries up the tree. */
  private addRow(graph: Graph, position: Indices, visitedBy: Indices, row: i32): void {
    const start = graph.start;
    const neighbours = graph.neighbours;
    const parent = this.parent;
    const below = this.below;
    const node = this.order[row];
    let entries = 1;
    let products: f64 = 0;
    for (let i = start[node], end = start[node + 1]; i < end; i++) {
      for (let column = position[neighbours[i]]; column < row && visitedBy[column] !== row; column = parent[column]) {
        visitedBy[column] = row;
        if (parent[column] < 0) parent[column] = row;
        below[column]++;
        products += below[column];
        entries++;
      }
    }
    this.entries += entries;
    this.flops += 2 * products;
    Work.spend(entries + start[node + 1] - start[node]);
  }
}
