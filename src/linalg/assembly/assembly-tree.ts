import { amalgamate } from './amalgamation';
import { EliminationTree } from './elimination-tree';
import { accumulate, invert, Graph } from './graph';
import { copyOf, keepOnly, newIndices, Indices } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';

/** The fronts, in postorder. Rows and columns are numbered by their position in `order`. Every field is an array. */
export class AssemblyTree {
  constructor(
    readonly order: Indices,
    /** -1 for a root. */
    readonly parent: Indices,
    readonly childCount: Indices,
    /** Front f eliminates the columns from pivotStart[f] up to pivotStart[f + 1]. */
    readonly pivotStart: Indices,
    readonly position: Indices,
    /** The other rows of each front, ascending. */
    readonly borderStart: Indices,
    public border: Indices,
  ) {}
}

const ARRAYS: i32 = offsetof<AssemblyTree>() / 4;
const ADDRESSES = heap.alloc(4 * ARRAYS);

/** Frees all else from `top` on: finding the tree takes several times the room of the matrix. */
export function keptAlone(tree: AssemblyTree, top: usize): AssemblyTree {
  memory.copy(ADDRESSES, changetype<usize>(tree), 4 * ARRAYS);
  keepOnly(top, ADDRESSES, ARRAYS);
  const kept = __new(4 * ARRAYS, idof<AssemblyTree>());
  memory.copy(kept, ADDRESSES, 4 * ARRAYS);
  return changetype<AssemblyTree>(kept);
}

export function buildAssemblyTree(graph: Graph, columns: EliminationTree): AssemblyTree {
  const mergedInto = amalgamate(columns);
  const subtreeFronts = countFronts(columns.parent, mergedInto);
  const frontCount = subtreeFronts[graph.size];
  const parent = newIndices(frontCount);
  const childCount = newIndices(frontCount);
  const frontOf = numberFronts(columns.parent, mergedInto, subtreeFronts, parent, childCount);
  const pivotStart = newIndices(frontCount + 1);
  const order = groupByFront(columns.order, frontOf, pivotStart);
  const borderStart = newIndices(frontCount + 1);
  const tree = new AssemblyTree(order, parent, childCount, pivotStart, invert(order), borderStart, newIndices(0));

  const frontOfNode = scatter(frontOf, columns.order);
  traceBorders(graph, tree, frontOfNode, borderStart, false);
  accumulate(borderStart);
  tree.border = newIndices(borderStart[frontCount]);
  traceBorders(graph, tree, frontOfNode, copyOf(borderStart), true);
  return tree;
}

/** The fronts in the subtree of each front's last column, and at the end the total. */
function countFronts(parent: Indices, mergedInto: Indices): Indices {
  const size = parent.length;
  const count = newIndices(size + 1);
  for (let column = 0; column < size; column++) {
    const merged = mergedInto[column];
    const above = parent[column] < 0 ? size : parent[column];
    if (merged < 0) count[column]++;
    count[merged < 0 ? above : merged] += count[column];
  }
  return count;
}

/** Postorder without a search: from the top down, each subtree takes the highest numbers its parent has left. */
function numberFronts(
  columnParent: Indices,
  mergedInto: Indices,
  subtreeFronts: Indices,
  parent: Indices,
  childCount: Indices,
): Indices {
  const frontOf = newIndices(columnParent.length);
  const highestFree = newIndices(parent.length + 1);
  highestFree[parent.length] = parent.length - 1;
  for (let column = frontOf.length - 1; column >= 0; column--) {
    if (mergedInto[column] >= 0) {
      frontOf[column] = frontOf[mergedInto[column]];
      continue;
    }
    const above = columnParent[column] < 0 ? -1 : frontOf[columnParent[column]];
    const owner = above < 0 ? parent.length : above;
    const front = highestFree[owner];
    highestFree[owner] -= subtreeFronts[column];
    highestFree[front] = front - 1;
    frontOf[column] = front;
    parent[front] = above;
    if (above >= 0) childCount[above]++;
  }
  return frontOf;
}

function groupByFront(nodes: Indices, frontOf: Indices, pivotStart: Indices): Indices {
  for (let column = 0; column < nodes.length; column++) pivotStart[frontOf[column] + 1]++;
  accumulate(pivotStart);
  const next = copyOf(pivotStart);
  const order = newIndices(nodes.length);
  for (let column = 0; column < nodes.length; column++) order[next[frontOf[column]]++] = nodes[column];
  return order;
}

function scatter(values: Indices, targets: Indices): Indices {
  const result = newIndices(values.length);
  for (let i = 0; i < values.length; i++) result[targets[i]] = values[i];
  return result;
}

/** A row borders every front on the way from one of its entries up to its own front. */
function traceBorders(graph: Graph, tree: AssemblyTree, frontOfNode: Indices, next: Indices, write: bool): void {
  const size = graph.size;
  const start = graph.start;
  const neighbours = graph.neighbours;
  const order = tree.order;
  const parent = tree.parent;
  const border = tree.border;
  const visitedBy = newIndices(parent.length).fill(-1);
  for (let row = 0; row < size; row++) {
    const node = order[row];
    const own = frontOfNode[node];
    let steps = start[node + 1] - start[node];
    for (let i = start[node], end = start[node + 1]; i < end; i++) {
      for (let front = frontOfNode[neighbours[i]]; front < own && visitedBy[front] !== row; front = parent[front]) {
        visitedBy[front] = row;
        if (write) border[next[front]++] = row;
        else next[front + 1]++;
        steps++;
      }
    }
    Work.spend(steps);
  }
}
