import { isSplittable, splitPoint } from '../splitting';
import type { Contractor, Tape } from '../tape';
import type { Propagation } from './propagation';

const PASSES = 2;

/** Propagates on each half of a variable's range, and keeps the hull of what is left of the two boxes. */
export class Shaving implements Contractor {
  private readonly whole: Float64Array;
  private readonly hull: Float64Array;

  constructor(
    private readonly tape: Tape,
    private readonly propagation: Propagation,
  ) {
    this.whole = new Float64Array(2 * tape.box.length);
    this.hull = new Float64Array(2 * tape.box.length);
  }

  contract(): boolean {
    const { box } = this.tape;
    for (let j = 0; j < box.length; j++) if (isSplittable(box[j]) && !this.shave(j)) return false;
    return true;
  }

  private shave(j: number): boolean {
    const { tape, propagation, whole, hull } = this;
    const { box } = tape;
    const middle = splitPoint(box[j]);
    tape.saveBox(whole);
    box[j].hi = middle;
    const keepsLeft = propagation.contract(PASSES);
    tape.saveBox(hull);
    tape.loadBox(whole);
    box[j].lo = middle;
    if (!propagation.contract(PASSES)) tape.loadBox(hull);
    else if (!keepsLeft) return true;
    else {
      for (let v = 0; v < box.length; v++)
        box[v].set(Math.min(box[v].lo, hull[2 * v]), Math.max(box[v].hi, hull[2 * v + 1]));
    }
    return keepsLeft;
  }
}
