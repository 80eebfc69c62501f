import { Front } from './front';
import { grownIndices, grownValues, newIndices, newNumbers, Indices, Numbers } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';

/** L and D⁻¹, in the order the pivots were taken. The columns of a front share one list of rows. */
export class Factors {
  /** The pivots stored so far. */
  count: i32 = 0;
  readonly inverseDiagonal: Numbers;
  /** The off-diagonal entry of D⁻¹ at the first pivot of a 2×2 block; otherwise 0. */
  readonly inverseCoupling: Numbers;
  private values: Numbers;
  private rows: Indices;
  private rowsUsed: i32 = 0;
  private readonly valueStart: Indices;
  /** Where the pivot's own row is in `rows`. Those of its column follow. */
  private readonly rowStart: Indices;

  constructor(size: i32, entries: i32, borderRows: i32) {
    this.inverseDiagonal = newNumbers(size);
    this.inverseCoupling = newNumbers(size);
    this.values = newNumbers(entries - size);
    this.rows = newIndices(size + borderRows);
    this.valueStart = newIndices(size + 1);
    this.rowStart = newIndices(size);
  }

  clear(): void {
    this.count = this.rowsUsed = 0;
  }

  append(front: Front): void {
    const data = front.data;
    const index = front.index;
    const order = front.order;
    const stride = front.stride;
    const done = front.done;
    if (done === 0) return;
    const valueStart = this.valueStart;
    const rowStart = this.rowStart;
    const rowsUsed = this.rowsUsed;
    const count = this.count;
    let next = valueStart[count];
    const end = next + ((done * (2 * order - done - 1)) >> 1);
    if (end > this.values.length) this.values = grownValues(this.values, end);
    if (rowsUsed + order > this.rows.length) this.rows = grownIndices(this.rows, rowsUsed + order);
    const values = this.values;
    const rows = this.rows;
    for (let i = 0; i < order; i++) rows[rowsUsed + i] = index[i];
    for (let k = 0; k < done; k++) {
      for (let i = k * stride + k + 1, last = k * stride + order; i < last; i++) values[next++] = data[i];
      rowStart[count + k] = rowsUsed + k;
      valueStart[count + k + 1] = next;
      Work.spend(order - k);
    }
    this.rowsUsed += order;
    this.count += done;
  }

  solveInPlace(x: Numbers): void {
    this.solveLower(x);
    this.solveDiagonal(x);
    this.solveUpper(x);
  }

  private solveLower(x: Numbers): void {
    const values = this.values;
    const rows = this.rows;
    const valueStart = this.valueStart;
    const rowStart = this.rowStart;
    const count = this.count;
    for (let k = 0; k < count; k++) {
      let row = rowStart[k];
      const known = x[rows[row++]];
      if (known === 0) continue;
      for (let i = valueStart[k], end = valueStart[k + 1]; i < end; i++, row++) x[rows[row]] -= values[i] * known;
    }
  }

  private solveDiagonal(x: Numbers): void {
    const inverseDiagonal = this.inverseDiagonal;
    const inverseCoupling = this.inverseCoupling;
    const rows = this.rows;
    const rowStart = this.rowStart;
    const count = this.count;
    for (let k = 0; k < count; k++) {
      const row = rows[rowStart[k]];
      const value = x[row];
      const coupling = inverseCoupling[k];
      x[row] = inverseDiagonal[k] * value;
      if (coupling === 0) continue;
      const partner = rows[rowStart[++k]];
      x[row] += coupling * x[partner];
      x[partner] = coupling * value + inverseDiagonal[k] * x[partner];
    }
  }

  private solveUpper(x: Numbers): void {
    const values = this.values;
    const rows = this.rows;
    const valueStart = this.valueStart;
    const rowStart = this.rowStart;
    const count = this.count;
    for (let k = count - 1; k >= 0; k--) {
      const own = rowStart[k];
      const first = valueStart[k];
      let sum: f64 = 0;
      // Backwards, so that the unknown found last is needed last.
      for (let i = valueStart[k + 1] - 1, row = own + 1 + i - first; i >= first; i--) sum += values[i] * x[rows[row--]];
      x[rows[own]] -= sum;
    }
  }
}
