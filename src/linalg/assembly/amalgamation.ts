import { EliminationTree } from './elimination-tree';
import { copyOf, newIndices, Indices } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';

/** The time a front takes, in about half nanoseconds: set-up, arithmetic, its part of L, and what it passes up. */
function frontCost(pivots: f64, border: f64): f64 {
  const order = pivots + border;
  const products = (pivots * (order * order + order * border + border * border)) / 6;
  const productCost = 0.15 + 6 / (order + 8);
  return 200 + products * productCost + 4 * pivots * (order + border) + 2.5 * border * border;
}

/**
 * Merges columns into fronts wherever explicit zeros cost less than a separate front: a column joins its parent, or
 * else the sibling before it, which is what makes dense blocks of the many leaves under a dense row.
 * Returns for each column a later column of the same front, or -1 for the last.
 */
export function amalgamate(tree: EliminationTree): Indices {
  const parent = tree.parent;
  const below = tree.below;
  const size = parent.length;
  const mergedInto = newIndices(size).fill(-1);
  const pivots = newIndices(size).fill(1);
  const border = copyOf(below);
  const lastChild = newIndices(size).fill(-1);

  for (let column = 0; column < size; column++) {
    const above = parent[column];
    Work.spend(20);
    if (above < 0) continue;
    const own = pivots[column];
    const cost = frontCost(own, border[column]);
    const joinsParent =
      border[column] === pivots[above] + below[above] ||
      frontCost(own + pivots[above], below[above]) <= cost + frontCost(pivots[above], below[above]);
    if (joinsParent) {
      mergedInto[column] = above;
      pivots[above] += own;
      continue;
    }
    const sibling = lastChild[above];
    lastChild[above] = column;
    if (sibling < 0) continue;
    // A bound: both borders hold the parent and lie within its column.
    const union = min(below[above] + 1, border[column] + border[sibling] - 1);
    if (frontCost(own + pivots[sibling], union) > cost + frontCost(pivots[sibling], border[sibling])) continue;
    mergedInto[sibling] = column;
    pivots[column] += pivots[sibling];
    border[column] = union;
  }
  return mergedInto;
}
