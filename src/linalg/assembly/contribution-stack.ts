import { Front } from './front';
import { grownIndices, grownValues, newIndices, newNumbers, Indices, Numbers } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';

/** What eliminated fronts pass to their parents: a packed lower triangle each, its delayed rows first. */
export class ContributionStack {
  private values: Numbers;
  private valuesUsed: i32 = 0;
  /** For each block its rows, then how many of them are delayed, then how many there are. */
  private rows: Indices = newIndices(16);
  private rowsUsed: i32 = 0;

  constructor(entries: i32) {
    this.values = newNumbers(entries);
  }

  clear(): void {
    this.valuesUsed = this.rowsUsed = 0;
  }

  push(front: Front, delayed: i32): void {
    const data = front.data;
    const index = front.index;
    const order = front.order;
    const stride = front.stride;
    const done = front.done;
    const count = order - done;
    let next = this.valuesUsed;
    let nextRow = this.rowsUsed;
    this.valuesUsed += (count * (count + 1)) >> 1;
    this.rowsUsed += count + 2;
    if (this.valuesUsed > this.values.length) this.values = grownValues(this.values, this.valuesUsed);
    if (this.rowsUsed > this.rows.length) this.rows = grownIndices(this.rows, this.rowsUsed);
    const values = this.values;
    const rows = this.rows;
    for (let j = done; j < order; j++) {
      rows[nextRow++] = index[j];
      for (let i = j * stride + j, end = j * stride + order; i < end; i++) values[next++] = data[i];
      Work.spend(order - j);
    }
    rows[nextRow] = delayed;
    rows[nextRow + 1] = count;
  }

  /** Writes the delayed rows of the top blocks to the start of `index`. */
  listDelayed(blocks: i32, index: Indices): void {
    const rows = this.rows;
    for (let block = 0, top = this.rowsUsed, listed = 0; block < blocks; block++) {
      const delayed = rows[top - 2];
      top -= rows[top - 1] + 2;
      for (let i = 0; i < delayed; i++) index[listed++] = rows[top + i];
    }
  }

  /** Adds the top block to the front. `localRow` keeps the block's order, so the lower triangle maps to the lower. */
  popInto(front: Front, localRow: Indices): void {
    const data = front.data;
    const stride = front.stride;
    const values = this.values;
    const rows = this.rows;
    const end = this.rowsUsed - 2;
    const count = rows[end + 1];
    const first = end - count;
    let next = this.valuesUsed - ((count * (count + 1)) >> 1);
    this.rowsUsed = first;
    this.valuesUsed = next;
    for (let i = first; i < end; i++) rows[i] = localRow[rows[i]];
    for (let j = first; j < end; j++) {
      const column = rows[j] * stride;
      for (let i = j; i < end; i++) data[column + rows[i]] += values[next++];
      Work.spend(end - j);
    }
  }
}
