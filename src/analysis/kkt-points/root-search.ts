import { Propagation } from '../../bounds/contractors/propagation';
import { Interval } from '../../bounds/intervals/interval';
import { isSplittable, splitPoint } from '../../bounds/splitting';
import type { ActiveSystem, Calculus } from './active-sets';
import { tapeOf, type CaseTape } from './case-tape';
import type { Case } from './cases';
import { hasNoFarRoot } from './far-roots';
import { Newton } from './newton';

/** One range for each of the problem's variables. */
export type Box = Interval[];

const MAX_ROUNDS = 40;
const WORTHWHILE = 0.25;

const isWithin = ({ width, magnitude }: Interval, share: number, floor: number): boolean =>
  width < Infinity && width <= share * magnitude + floor;
/** Split no further. */
const isNarrow = (range: Interval): boolean => isWithin(range, 1e-8, 1e-13);
/** As narrow as rounding lets it be. */
export const isSharp = (box: Box): boolean => box.every((range) => isWithin(range, 1e-11, 1e-14));
/** Narrow enough to be called one point. */
export const isPoint = (box: Box): boolean => box.every((range) => isWithin(range, 1e-6, 1e-12));

/** Encloses every root of one case, by propagation, interval Newton steps and bisection. */
export class RootSearch {
  /** Every root lies in one of these, or in a box that is still open. */
  readonly narrow: Box[] = [];
  readonly newton: Newton;
  private readonly caseTape: CaseTape;
  private readonly propagation: Propagation;
  private readonly whole: Float64Array;
  private readonly waiting: { ends: Float64Array; turn: number }[];
  /** Boxes that reach too far to be split. */
  private abandoned = 0;
  private readonly box: Box;

  constructor(
    calculus: Calculus,
    readonly system: ActiveSystem,
    private readonly assumed: Case,
  ) {
    const { tape } = (this.caseTape = tapeOf(calculus, system, assumed));
    this.box = tape.box.slice(0, calculus.algebra.problem.lower.length);
    this.propagation = new Propagation(tape);
    const free = calculus.free.filter((j) => this.box[j].width > 0);
    this.newton = new Newton(this.caseTape, free);
    this.whole = this.savedBox();
    this.waiting = [{ ends: this.whole, turn: 0 }];
  }

  get work(): number {
    return this.caseTape.tape.work;
  }

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  get isExhaustive(): boolean {
    return !this.isBusy && this.abandoned === 0;
  }

  /** Rules out, keeps or splits the oldest box, so that trouble in one place starves no other. */
  step(): void {
    const { box, waiting } = this;
    const next = waiting.shift();
    if (!next) return;
    this.caseTape.tape.loadBox(next.ends);
    if (!this.contract()) return;
    if (box.every(isNarrow)) return this.keep();
    const j = box.map((_, k) => (next.turn + k) % box.length).find((k) => !isNarrow(box[k]));
    if (j === undefined || !box.every((range) => range.isFinite || isSplittable(range))) return void this.abandoned++;
    const { lo, hi } = box[j];
    const middle = splitPoint(box[j]);
    for (const half of [new Interval(lo, middle), new Interval(middle, hi)]) {
      box[j].copy(half);
      waiting.push({ ends: this.savedBox(), turn: j + 1 });
    }
  }

  /** Up to so many points, spread over the open boxes. */
  openPoints(count: number): number[][] {
    const stride = Math.ceil(this.waiting.length / count);
    return this.waiting
      .filter((_, k) => k % stride === 0)
      .map(({ ends }) => this.box.map((_, j) => new Interval(ends[2 * j], ends[2 * j + 1]).centre));
  }

  /** Undoes what propagation did to the coefficients, as `newton` needs before it works on points. */
  reset(): void {
    this.caseTape.tape.loadBox(this.whole);
  }

  /** Whether the active gradients may be dependent somewhere in a box. */
  mayBeDegenerate(box: Box): boolean {
    const { tape, minors } = this.caseTape;
    this.reset();
    box.forEach((range, j) => this.box[j].copy(range));
    tape.enclose();
    return minors.every(({ cell }) => cell.value.contains(0));
  }

  private savedBox(): Float64Array {
    const { tape } = this.caseTape;
    const ends = new Float64Array(2 * tape.box.length);
    tape.saveBox(ends);
    return ends;
  }

  private contract(): boolean {
    const { caseTape, box, assumed } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const before = this.savedBox();
      if (!this.propagation.contract()) return false;
      if (assumed.nonzero.some((atom) => caseTape.atoms[atom].cell.value.is(0))) return false;
      // What lies beyond the largest double is no point that could be listed.
      if (box.some(({ centre }) => Math.abs(centre) === Number.MAX_VALUE)) return false;
      if (hasNoFarRoot(caseTape, assumed.expanded, box.length) || !this.newton.contract()) return false;
      if (caseTape.tape.shrinkage(before) < WORTHWHILE) break;
    }
    return this.propagation.contract(1);
  }

  /** Dividing by an atom can make a root where that is 0. Such a point belongs to another case, or has no derivative. */
  private keep(): void {
    const { box, assumed, caseTape } = this;
    const isExcepted = assumed.nonzero.some((atom) => {
      const { value } = caseTape.atoms[atom].cell;
      return value.contains(0) && (value.width < 1e-100 || box.every((range) => isWithin(range, 1e-11, 1e-100)));
    });
    if (!isExcepted) this.narrow.push(box.map((range) => new Interval().copy(range)));
  }
}
