import { Kind, type Cell } from './cell';
import { Interval, ONE } from './intervals/interval';
import { RISING } from './intervals/monotone';
import { isClearOfCut } from './intervals/trigonometry';
import type { Row, Tape } from './tape';

const [WORK, SCALE] = [new Interval(), new Interval()];

/** Encloses the first and second derivatives of the rows over the box. The tape must be enclosed. */
export class IntervalDerivatives {
  /** By cell. The first entries are the gradient that was last taken. */
  readonly adjoints: Interval[];
  /** Each cell's derivatives by its first two operands, and a curve's second. */
  private readonly firsts: Interval[];
  private readonly seconds: Interval[];
  private readonly bends: Interval[];
  private readonly tangents: Interval[];
  private readonly changes: Interval[];
  /** 1 where a cell may be undefined or jump in the box. */
  private readonly isIrregular: Uint8Array;
  private readonly isReached: Uint8Array;

  constructor(private readonly tape: Tape) {
    [this.adjoints, this.firsts, this.seconds, this.bends, this.tangents, this.changes] = Array.from(
      { length: 6 },
      () => tape.intervals(),
    );
    this.isIrregular = new Uint8Array(tape.cellCount);
    this.isReached = new Uint8Array(tape.cellCount);
  }

  /** Must follow each change of the box. */
  takePartials(): void {
    const { cells } = this.tape;
    for (let k = 0; k < cells.length; k++)
      this.isIrregular[cells[k].index] = cells[k].value.isEmpty || !this.partialsOf(cells[k]) ? 1 : 0;
    this.tape.work += this.tape.size;
  }

  /** Of one row. A variable under a cell that is not regular gets the whole line. False if there is such a cell. */
  gradientOf(row: Row): boolean {
    this.clear(row.cells);
    this.adjoints[row.cell.index].set(1);
    this.isReached[row.cell.index] = 1;
    return this.sweep(row.cells);
  }

  /** Of Σ weight·row, where the objective is row 0. */
  gradientOfSum(weights: Float64Array): boolean {
    const { cells, rows } = this.tape;
    this.clear(cells);
    for (let i = 0; i < rows.length; i++) {
      if (weights[i] === 0) continue;
      this.adjoints[rows[i].cell.index].plus(weights[i]);
      this.isReached[rows[i].cell.index] = 1;
    }
    return this.sweep(cells);
  }

  /** Column j of the Hessian of the last sum, which must have been regular. A kink gives infinite entries. */
  hessianColumn(j: number): Interval[] {
    const { cells, box } = this.tape;
    const { tangents, changes, adjoints, isReached } = this;
    for (let v = 0; v < box.length; v++) {
      tangents[v].set(v === j ? 1 : 0);
      changes[v].set(0);
    }
    for (let c = 0; c < cells.length; c++) {
      const { index, operands } = cells[c];
      changes[index].set(0);
      const tangent = tangents[index].set(0);
      for (let k = 0; isReached[index] && k < operands.length; k++) {
        const incoming = tangents[operands[k].index];
        if (!incoming.is(0)) tangent.accumulate(this.partial(cells[c], k), incoming);
      }
    }
    for (let c = cells.length - 1; c >= 0; c--) {
      const { index, operands, kind } = cells[c];
      if (!isReached[index]) continue;
      if (!changes[index].is(0))
        for (let k = 0; k < operands.length; k++)
          changes[operands[k].index].accumulate(this.partial(cells[c], k), changes[index]);
      if (kind === Kind.Linear || kind === Kind.If || kind === Kind.Test) continue;
      const a = operands[0].index;
      if (kind === Kind.Curve) {
        if (!tangents[a].is(0)) changes[a].accumulate(WORK.product(adjoints[index], this.bends[index]), tangents[a]);
        continue;
      }
      const b = operands[1].index;
      if (kind === Kind.Product) {
        changes[a].accumulate(adjoints[index], tangents[b]);
        changes[b].accumulate(adjoints[index], tangents[a]);
      } else if (!this.bends[index].is(0) && !(tangents[a].is(0) && tangents[b].is(0))) {
        changes[a].setEntire();
        changes[b].setEntire();
      }
    }
    this.tape.work += 2 * this.tape.size;
    return changes;
  }

  private clear(cells: Cell[]): void {
    for (let j = 0; j < this.tape.box.length; j++) this.adjoints[j].set(0);
    for (let k = 0; k < cells.length; k++) {
      this.adjoints[cells[k].index].set(0);
      this.isReached[cells[k].index] = 0;
    }
  }

  /** `isReached` is 2 under an irregular cell, where not even a factor of 0 hides it. */
  private sweep(cells: Cell[]): boolean {
    const { adjoints, isReached } = this;
    let isRegular = true;
    for (let c = cells.length - 1; c >= 0; c--) {
      const cell = cells[c];
      const { index, operands } = cell;
      if (!isReached[index]) continue;
      const isBroken = isReached[index] === 2 || this.isIrregular[index] === 1;
      isRegular &&= !isBroken;
      this.tape.work += operands.length + 1;
      for (let k = 0; k < operands.length; k++) {
        const operand = operands[k].index;
        if (isBroken) adjoints[operand].setEntire();
        else if (cell.kind === Kind.If && k > 0 && operands[k] !== cell.branch) continue;
        else adjoints[operand].accumulate(this.partial(cell, k), adjoints[index]);
        isReached[operand] = isBroken ? 2 : Math.max(1, isReached[operand]);
      }
    }
    return isRegular;
  }

  private partial(cell: Cell, position: number): Interval {
    if (cell.kind === Kind.Linear) return cell.coefficients[position];
    if (cell.kind === Kind.If) return SCALE.set(position === (cell.operands[0].value.is(0) ? 2 : 1) ? 1 : 0);
    return (position === 0 ? this.firsts : this.seconds)[cell.index];
  }

  /** False if the cell is not regular. For a cell of two operands, `bends` says only whether it may curve. */
  private partialsOf(cell: Cell): boolean {
    const { kind, operands, index } = cell;
    if (kind === Kind.Linear) return true;
    if (kind === Kind.If) return cell.branch !== undefined;
    const first = this.firsts[index];
    const second = this.seconds[index];
    const a = operands[0].value;
    if (kind === Kind.Curve) {
      if (!cell.curve.isRegular(a)) return false;
      cell.curve.slopes(a, first);
      cell.curve.bends(a, this.bends[index]);
      return true;
    }
    const b = operands[1].value;
    this.bends[index].setEntire();
    if (kind === Kind.Product) {
      first.copy(b);
      second.copy(a);
    } else if (kind === Kind.Max) {
      first.set(a.lo > b.hi ? 1 : 0, a.hi >= b.lo ? 1 : 0);
      second.difference(ONE, first);
      if (first.width === 0) this.bends[index].set(0);
    } else if (kind === Kind.Test) {
      first.set(0);
      second.set(0);
      return cell.value.width === 0;
    } else if (kind === Kind.Power) {
      if (!(a.lo > 0)) return false;
      first.product(b, WORK.quotient(cell.value, a));
      second.product(cell.value, RISING.log.range(a, WORK));
    } else {
      if (!isClearOfCut(a, b)) return false;
      WORK.sum(WORK.square(a), SCALE.square(b));
      first.quotient(b, WORK);
      second.quotient(a, WORK).times(-1);
    }
    return true;
  }
}
