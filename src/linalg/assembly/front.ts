import { refuseAsTooLarge } from '../../engine/assembly/host';
import { addressOf, updateColumn } from './kernels';
import { MAX_ENTRIES, newIndices, newNumbers, withSlack, Indices, Numbers } from '../../engine/assembly/memory';
import { BLOCK_WIDTH, runUpdate, UPDATE } from './shared-update';
import { Work } from '../../engine/assembly/work-meter';

/** Pivots whose updates are applied together. */
const PANEL_WIDTH = 32;
/** Columns updated between checkpoints. */
const SLAB_WIDTH = 16 * BLOCK_WIDTH;
/** Rows and columns that a SIMD tile may overrun. */
const PADDING = 3;
/** Up to this order, a front is cleared at one go. */
const SMALL_ORDER = 64;

/**
 * The dense matrix being eliminated: its lower triangle by columns, `stride` apart. The first `done` columns hold L.
 * The updates of the latest pivots, the panel, are pending; W = L D is kept for them, after the matrix.
 */
export class Front {
  data: Numbers = newNumbers(0);
  /** The row of the whole matrix that each row stands for. */
  readonly index: Indices;
  order: i32 = 0;
  stride: i32 = 0;
  done: i32 = 0;
  private panelStart: i32 = 0;
  private products: i32 = 0;
  private packed: i32 = 0;

  constructor(size: i32, largest: i32) {
    this.index = newIndices(size);
    this.data = newNumbers(this.layOut(largest));
  }

  /** Starts a front of zeros. */
  reset(order: i32): void {
    const length = this.layOut(order);
    if (length > this.data.length) this.data = newNumbers(withSlack(length));
    const data = this.data;
    const stride = this.stride;
    this.done = this.panelStart = 0;
    if (order <= SMALL_ORDER) {
      memory.fill(addressOf(data, 0), 0, 8 * order * stride);
      return;
    }
    for (let j = 0; j < order; j++) {
      memory.fill(addressOf(data, j * stride + j), 0, 8 * (stride - j));
      Work.spend(order - j);
    }
  }

  /** Puts the up-to-date column, from row `done` on, in the first or second free column of W; returns its offset. */
  loadColumn(column: i32, free: i32): i32 {
    const data = this.data;
    const stride = this.stride;
    const order = this.order;
    const done = this.done;
    const panelStart = this.panelStart;
    const products = this.products;
    const depth = done - panelStart;
    const target = products + (depth + free) * stride;
    for (let i = done; i < column; i++) data[target + i] = data[i * stride + column];
    for (let i = column, source = column * stride; i < order; i++) data[target + i] = data[source + i];
    const rows = order - done;
    const left = panelStart * stride + done;
    updateColumn(
      addressOf(data, target + done),
      addressOf(data, left),
      addressOf(data, products + column),
      8 * stride,
      depth,
      rows,
    );
    Work.spend(rows * (4 + (depth >> 2)));
    return target;
  }

  /** Exchanges two rows and columns not yet eliminated, first < second, in L and W as well. */
  swap(first: i32, second: i32): void {
    const data = this.data;
    const stride = this.stride;
    const order = this.order;
    const index = this.index;
    exchange(data, first, second, stride, stride, first);
    exchange(data, first * stride + first, second * stride + second, 0, 0, 1);
    exchange(data, first * stride + first + 1, (first + 1) * stride + second, 1, stride, second - first - 1);
    exchange(data, first * stride + second + 1, second * stride + second + 1, 1, 1, order - second - 1);
    exchange(data, this.products + first, this.products + second, stride, stride, this.done - this.panelStart + 2);
    const row = index[first];
    index[first] = index[second];
    index[second] = row;
  }

  advance(pivots: i32): void {
    this.done += pivots;
    if (this.done - this.panelStart >= PANEL_WIDTH) this.applyPanel();
  }

  applyPanel(): void {
    const data = this.data;
    const stride = this.stride;
    const order = this.order;
    const done = this.done;
    const panelStart = this.panelStart;
    const products = this.products;
    const depth = done - panelStart;
    this.panelStart = done;
    if (depth === 0) return;
    UPDATE.stride = 8 * stride;
    UPDATE.depth = depth;
    UPDATE.packed = addressOf(data, this.packed);
    UPDATE.packedByHelper = addressOf(data, 2 * this.packed - products);
    for (let first = done; first < order; first += SLAB_WIDTH) {
      const rows = order - first;
      const columns = min(rows, SLAB_WIDTH);
      UPDATE.target = addressOf(data, first * stride + first);
      UPDATE.left = addressOf(data, panelStart * stride + first);
      UPDATE.right = addressOf(data, products + first);
      UPDATE.rows = rows;
      UPDATE.blocks = (columns + BLOCK_WIDTH - 1) / BLOCK_WIDTH;
      runUpdate();
      Work.spend(((rows * columns) >> 2) * depth);
    }
  }

  /** Returns the room needed. */
  private layOut(order: i32): i32 {
    // A panel can end on a 2×2 pivot, one column over.
    const panel = min(order, PANEL_WIDTH) + 2;
    const stride = order + PADDING;
    if (f64(stride + 3 * panel) * stride > MAX_ENTRIES) refuseAsTooLarge();
    this.order = order;
    this.stride = stride;
    this.products = stride * stride;
    this.packed = (stride + panel) * stride;
    return (stride + 3 * panel) * stride;
  }
}

function exchange(data: Numbers, a: i32, b: i32, stepA: i32, stepB: i32, count: i32): void {
  for (let i = 0; i < count; i++, a += stepA, b += stepB) {
    const value = data[a];
    data[a] = data[b];
    data[b] = value;
  }
}
