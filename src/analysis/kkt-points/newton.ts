import { IntervalDerivatives } from '../../bounds/derivatives';
import { Interval } from '../../bounds/intervals/interval';
import type { Contractor } from '../../bounds/tape';
import type { CaseTape } from './case-tape';
import { dot, norm, nullSpace, pseudoInverse, type Matrix } from './dense';

const MAX_STEPS = 60;
/** A row is trusted by how little its slopes vary, down to this share of their size. */
const LEAST_SPREAD = 1e-3;

/** Newton's method for the equations of a case, of which there may be more than variables: on boxes, and on points. */
export class Newton implements Contractor {
  private readonly derivatives: IntervalDerivatives;
  private readonly saved: Float64Array;

  constructor(
    private readonly system: CaseTape,
    /** The variables that may move. */
    private readonly free: number[],
  ) {
    this.derivatives = new IntervalDerivatives(system.tape);
    this.saved = new Float64Array(2 * system.tape.box.length);
  }

  /** Krawczyk's operator: for any matrix C, a root in the box X lies in c − C·F(c) + (I − C·F′(X))·(X − c). */
  contract(): boolean {
    const { tape } = this.system;
    const free = this.free.filter((j) => tape.box[j].width > 0);
    const ranges = free.map((j) => tape.box[j]);
    const rows = this.slopes(free);
    if (rows.length === 0 || free.length === 0) return true;
    const centre = ranges.map((range) => range.centre);
    tape.saveBox(this.saved);
    ranges.forEach((range, j) => range.set(centre[j]));
    tape.enclose();
    const values = rows.map(({ value }) => new Interval().copy(value));
    tape.loadBox(this.saved);
    if (values.some(({ isEmpty, isFinite }) => isEmpty || !isFinite)) return true;

    const isBounded = ranges.every(({ isFinite }) => isFinite);
    const widest = Math.max(...ranges.map(({ width }) => width));
    const units = ranges.map(({ width }) => (isBounded ? Math.max(width / widest, 1e-4) : 1));
    const C = this.inverse(rows, units);
    if (!C.flat().every(Number.isFinite)) return true;
    const term = new Interval();
    const less = (start: number, weights: number[], parts: Interval[]): Interval =>
      parts.reduce((rest, part, i) => rest.difference(rest, term.copy(part).times(weights[i])), new Interval(start));
    const steps = C.map((weights) => less(0, weights, values));
    const columns = free.map((_, k) => rows.map(({ slopes }) => slopes[k]));
    const rests = C.map((weights, j) => columns.map((column, k) => less(Number(j === k), weights, column)));

    // Where the map contracts, even an infinite box has its roots near c.
    const contraction = Math.max(...rests.map((rest) => rest.reduce((sum, { magnitude }) => sum + magnitude, 0)));
    const reach = contraction < 0.9 ? 11 * Math.max(...steps.map(({ magnitude }) => magnitude)) : Infinity;
    const offsets = ranges.map((range, j) => new Interval().copy(range).plus(-centre[j]).clip(-reach, reach));
    return ranges.every((range, j) => {
      const image = rests[j].reduce((sum, rest, k) => sum.accumulate(rest, offsets[k]), steps[j]);
      return !offsets[j].meet(image).isEmpty && !range.meet(image.plus(centre[j])).isEmpty;
    });
  }

  /** The root that Gauss-Newton steps lead to, if they settle. The tape's box is left at it. */
  rootNear(start: number[]): number[] | undefined {
    const { free, system } = this;
    const x = [...start];
    for (let count = 0; count < MAX_STEPS && x.every(Number.isFinite); count++) {
      const rows = this.slopesAt(x);
      if (rows.length < system.equations.length) return undefined;
      const values = rows.map(({ value }) => value.centre);
      const step = this.inverse(rows, new Array<number>(free.length).fill(1)).map((weights) => dot(weights, values));
      free.forEach((j, k) => (x[j] -= step[k]));
      if (norm(step) <= 1e-14 * (1 + norm(x))) return x;
    }
    return undefined;
  }

  /** The directions in which the equations do not change at first order, as steps for all variables. */
  flatDirections(x: number[]): Matrix {
    const { free } = this;
    const rows = this.slopesAt(x).map(({ slopes }) => slopes.map(({ centre }) => centre));
    const longest = Math.max(...rows.map(norm));
    const firm = rows.filter((row) => norm(row) > 1e-10 * longest);
    return nullSpace(firm, free.length, 1e-6).map((direction) => x.map((_, j) => direction[free.indexOf(j)] ?? 0));
  }

  private slopesAt(x: number[]): { value: Interval; slopes: Interval[] }[] {
    x.forEach((value, j) => this.system.tape.box[j].set(value));
    return this.slopes(this.free);
  }

  /** Of the equations that are smooth all over the box. */
  private slopes(free: number[]): { value: Interval; slopes: Interval[] }[] {
    const { derivatives, system } = this;
    system.tape.enclose();
    derivatives.takePartials();
    return system.equations.flatMap((row) => {
      if (!derivatives.gradientOf(row)) return [];
      const slopes = free.map((j) => new Interval().copy(derivatives.adjoints[j]));
      return slopes.every(({ isFinite }) => isFinite) ? [{ value: row.cell.value, slopes }] : [];
    });
  }

  private inverse(rows: { slopes: Interval[] }[], units: number[]): Matrix {
    const spreads = rows.map(
      ({ slopes }) =>
        slopes.reduce((sum, { width, magnitude }, j) => sum + units[j] * (width + LEAST_SPREAD * magnitude), 0) || 1,
    );
    const matrix = rows.map(({ slopes }, i) => slopes.map(({ centre }, j) => (centre * units[j]) / spreads[i]));
    this.system.tape.work += 100 + 3 * rows.length * units.length ** 2;
    return pseudoInverse(matrix, units.length).map((row, j) => row.map((value, i) => (value * units[j]) / spreads[i]));
  }
}
