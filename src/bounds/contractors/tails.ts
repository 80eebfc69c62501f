import { Kind, type Cell } from '../cell';
import { exponentOf } from '../cell-table';
import { Interval } from '../intervals/interval';
import { RISING } from '../intervals/monotone';
import { ABS } from '../intervals/piecewise';
import { power } from '../intervals/powers';
import { divideUp } from '../intervals/rounding';
import type { Contractor, Tape } from '../tape';
import type { Propagation } from './propagation';

/** exp(−a·t^k) is taken to fall like t to this negative power, and log(t) to rise like t to this small one. */
const DECAY = 16;
const CREEP = 1 / 8;
const [SIZE, WORK] = [new Interval(), new Interval()];

/**
 * Where the size t of the largest variable is 1 or more and unbounded, intervals make ∞·0 of x·exp(−x) and ∞/∞ of x/(1 + x²).
 * So each cell is also enclosed as factor·t^order, in which the orders cancel.
 */
export class Tails implements Contractor {
  private readonly factors: Interval[];
  private readonly ranges: Interval[];
  private readonly hulls: Interval[];
  private readonly orders: Float64Array;

  constructor(
    private readonly tape: Tape,
    private readonly propagation: Propagation,
  ) {
    this.factors = tape.intervals();
    this.ranges = tape.intervals();
    this.hulls = tape.intervals();
    this.orders = new Float64Array(tape.cellCount);
  }

  /** Each variable that may be the largest takes its turn as t, and the cells keep the hull. */
  contract(): boolean {
    const { tape, hulls, propagation } = this;
    const { box, cells } = tape;
    if (tape.isBounded) return true;
    if (!propagation.contract(1)) return false;
    let least = 0;
    for (const { lo, hi } of box) least = Math.max(least, lo, -hi);
    if (least < 1) return true;
    SIZE.set(least, Infinity);
    for (const { index } of cells) hulls[index].setEmpty();
    for (let j = 0; j < box.length; j++) if (box[j].magnitude >= least) this.follow(j);
    for (const { index, value } of cells) value.meet(hulls[index]);
    return propagation.contract(undefined, true);
  }

  /** Adds to the hulls, unless this variable cannot be the largest. */
  private follow(largest: number): void {
    const { tape, factors, orders, ranges, hulls } = this;
    tape.work += 3 * tape.size;
    orders.fill(0);
    for (let j = 0; j < tape.box.length; j++) {
      const { lo, hi, magnitude } = tape.box[j];
      orders[j] = magnitude >= SIZE.lo ? 1 : 0;
      if (orders[j] === 0) factors[j].set(lo, hi);
      else if (j === largest) factors[j].set(lo <= -SIZE.lo ? -1 : 1, hi >= SIZE.lo ? 1 : -1);
      else factors[j].set(lo < 0 ? -1 : 0, hi > 0 ? 1 : 0);
    }
    for (const cell of tape.cells) {
      const { index, value } = cell;
      const factor = factors[index];
      // Under an open branch an operand may have no value.
      const order = this.propagation.isNeeded[index] ? this.enclose(cell, factor) : undefined;
      const range = ranges[index].copy(value);
      if (order !== undefined && !factor.isEmpty) range.meet(WORK.product(factor, power(SIZE, order, WORK)));
      if (range.isEmpty && this.propagation.isNeeded[index]) return;
      if (order === undefined || factor.isEmpty || (order >= 0 && range.isFinite)) factor.copy(range);
      else orders[index] = order;
    }
    for (const { index } of tape.cells) hulls[index].join(ranges[index]);
  }

  /** Gives the order, or nothing where the cell's own range says as much. */
  private enclose(cell: Cell, factor: Interval): number | undefined {
    const { factors, orders } = this;
    const { kind, operands } = cell;
    for (const { index } of operands) if (factors[index].isEmpty) return undefined;
    if (kind === Kind.Linear) {
      let order = cell.offset.is(0) && operands.length > 0 ? -Infinity : 0;
      for (const { index } of operands) order = Math.max(order, orders[index]);
      factor.set(0);
      if (!cell.offset.is(0)) factor.product(cell.offset, power(SIZE, -order, factor));
      for (let k = 0; k < operands.length; k++) {
        const { index } = operands[k];
        factor.accumulate(cell.coefficients[k], WORK.product(factors[index], power(SIZE, orders[index] - order, WORK)));
      }
      return order;
    }
    const a = factors[operands[0].index];
    const order = orders[operands[0].index];
    if (kind === Kind.Product) {
      factor.product(a, factors[operands[1].index]);
      return asOrder(order + orders[operands[1].index]);
    }
    if (kind !== Kind.Curve || order === 0) return undefined;
    const exponent = cell.curve === ABS ? 1 : exponentOf(cell);
    if (exponent !== undefined) {
      cell.curve.range(a, factor);
      return asOrder(exponent) === undefined ? undefined : asOrder(order * exponent);
    }
    if (cell.curve === RISING.exp && order > 0 && a.hi < 0) {
      // exp(−u) ≤ (m/(e·u))^m for every m > 0.
      const m = Math.ceil(DECAY / order);
      factor.set(0, power(WORK.set(divideUp(m, -2.7 * a.hi)), m, factor).hi);
      return asOrder(-m * order);
    }
    if (cell.curve !== RISING.log || !(a.lo > 0)) return undefined;
    // 0 ≤ log(t) ≤ t^p/p.
    factor.product(RISING.log.range(a, factor), power(SIZE, -CREEP, WORK));
    factor.sum(factor, WORK.set(0, 1 / CREEP).times(order));
    return CREEP;
  }
}

/** Orders are kept to short binary fractions, whose sums and products are exact. */
const asOrder = (order: number): number | undefined =>
  Number.isInteger(1024 * order) && Math.abs(order) <= 1024 ? order : undefined;
