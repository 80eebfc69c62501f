import { Kind, type Cell } from '../cell';
import { exponentOf } from '../cell-table';
import type { Curve } from '../intervals/curve';
import { Interval } from '../intervals/interval';
import { ENTROPY, RISING } from '../intervals/monotone';
import { ABS } from '../intervals/piecewise';
import { PowerCurve } from '../intervals/powers';
import { addDown, multiplyDown, multiplyUp, up } from '../intervals/rounding';
import type { Tape } from '../tape';

const [POINT, VALUE, SLOPE, BEND, WORK] = Array.from({ length: 5 }, () => new Interval());

/**
 * An affine estimate from one side: side·cell ≥ side·(first·A + second·B) + offset, for the cell's operands A and B.
 * The offset is rounded down, so that holds exactly.
 */
export class Facet {
  first = 0.5;
  second = 0.5;
  offset = 0.5;
  /** side·cell, as the estimates give it at the reference point. */
  estimate = 0.5;

  /** `side` is 1 for an estimate from below, and −1 from above. */
  constructor(readonly side: number) {}
}

/**
 * McCormick's relaxation: for each cell, the facets of its envelopes that are tightest at a reference point. They
 * hold wherever the operands lie within their enclosures.
 */
export class Facets {
  readonly below: Facet[];
  readonly above: Facet[];

  constructor(private readonly tape: Tape) {
    this.below = Array.from({ length: tape.cellCount }, () => new Facet(1));
    this.above = Array.from({ length: tape.cellCount }, () => new Facet(-1));
  }

  chooseAt(x: Float64Array): void {
    const { cells, box } = this.tape;
    const { below, above } = this;
    for (let j = 0; j < box.length; j++) above[j].estimate = -(below[j].estimate = x[j]);
    for (let c = 0; c < cells.length; c++) {
      this.choose(cells[c], below[cells[c].index]);
      this.choose(cells[c], above[cells[c].index]);
    }
    this.tape.work += 4 * this.tape.size;
  }

  /** The least that weight·cell can be at the reference point. */
  least(weight: number, { index }: Cell): number {
    return weight === 0 ? 0 : weight > 0 ? weight * this.below[index].estimate : -weight * this.above[index].estimate;
  }

  private choose(cell: Cell, facet: Facet): void {
    const { kind, operands, value } = cell;
    const { side } = facet;
    if (kind === Kind.Linear) {
      let estimate = side * cell.offset.lo;
      for (let k = 0; k < operands.length; k++) estimate += this.least(side * cell.coefficients[k].lo, operands[k]);
      facet.estimate = estimate;
      return;
    }
    // The enclosure is the estimate to beat. On a tie a slope says more.
    facet.first = facet.second = 0;
    facet.estimate = facet.offset = value.isEmpty ? -Infinity : side > 0 ? value.lo : -value.hi;
    if (value.isEmpty) return;
    const a = operands[0].value;
    if (kind === Kind.Curve) return this.chooseForCurve(cell, facet);
    const b = operands[1].value;
    if (kind === Kind.Product) {
      const first = side > 0 ? b.lo : b.hi;
      const other = side > 0 ? b.hi : b.lo;
      this.offer(cell, facet, first, a.lo, multiplyDown(-side * first, a.lo));
      this.offer(cell, facet, other, a.hi, multiplyDown(-side * other, a.hi));
    } else if (kind === Kind.Max) {
      if (side > 0 || a.lo >= b.hi) this.offer(cell, facet, 1, 0, 0);
      if (side > 0 || b.lo >= a.hi) this.offer(cell, facet, 0, 1, 0);
      // max(a, b) is b + max(a − b, 0), which lies under its secant.
      if (side > 0 || !WORK.difference(a, b).isFinite || !WORK.contains(0)) return;
      const share = 1 - (1 - WORK.hi / WORK.width);
      this.offer(
        cell,
        facet,
        share,
        1 - share,
        Math.min(multiplyDown(share, WORK.lo), multiplyDown(share - 1, WORK.hi)),
      );
    }
  }

  private offer({ operands }: Cell, facet: Facet, first: number, second: number, offset: number): void {
    if (!Number.isFinite(first + second + offset)) return;
    const { side } = facet;
    const estimate =
      offset + this.least(side * first, operands[0]) + (second === 0 ? 0 : this.least(side * second, operands[1]));
    if (!(estimate >= facet.estimate - 1e-13 * Math.abs(facet.estimate))) return;
    facet.first = first;
    facet.second = second;
    facet.offset = offset;
    facet.estimate = estimate;
  }

  /** side·curve lies above its tangents where it is convex and its secant where it is concave, and else a parabola's depth below them. */
  private chooseForCurve(cell: Cell, facet: Facet): void {
    const { curve, operands } = cell;
    const { side } = facet;
    const a = operands[0].value;
    // A logarithm's facets hold up to its pole, so one end may be irregular.
    if (!curve.isRegular(a) && !(isOpenAtZero(curve) && a.lo === 0)) return;
    curve.bends(a, BEND).times(side);
    if (BEND.hi > 0) {
      const low = a.clamp(this.below[operands[0].index].estimate);
      const high = a.clamp(-this.above[operands[0].index].estimate);
      this.offerTangent(cell, facet, low);
      if (high > low) this.offerTangent(cell, facet, high);
    }
    if (!a.isFinite || !(BEND.lo < 0 || BEND.hi === 0) || BEND.hi === Infinity) return;
    const left = leastAt(curve, side, a.lo);
    const right = leastAt(curve, side, a.hi);
    const slope = (right - left) / a.width;
    const offset = Math.min(addDown(left, multiplyDown(-slope, a.lo)), addDown(right, multiplyDown(-slope, a.hi)));
    const depth = BEND.hi > 0 ? multiplyUp(BEND.hi / 8, up(up(a.width) ** 2)) : 0;
    this.offer(cell, facet, side * slope, 0, addDown(offset, -depth));
  }

  /** BEND must hold side times the curve's second derivative. */
  private offerTangent(cell: Cell, facet: Facet, near: number): void {
    const { curve } = cell;
    const { side } = facet;
    const a = cell.operands[0].value;
    // At an end the slope may be infinite.
    const margin = a.isFinite ? 1e-4 * a.width : 0;
    const at = Math.max(a.lo + margin, Math.min(a.hi - margin, near));
    if (!a.contains(at) || !Number.isFinite(at) || !curve.isRegular(POINT.set(at))) return;
    curve.slopes(POINT, SLOPE).times(side);
    // Where the range is infinite, the slope must err to the safe side.
    const isExact = curve === ABS || exponentOf(cell) === 2;
    if (isExact) SLOPE.set(side * (curve === ABS ? Math.sign(at) : 2 * at));
    const slope = a.lo === -Infinity ? SLOPE.hi : SLOPE.lo;
    WORK.difference(a, POINT);
    const bow = BEND.lo < 0 ? multiplyDown(BEND.lo / 2, up(WORK.magnitude ** 2)) : 0;
    const drift = WORK.product(WORK, SLOPE.plus(-slope)).lo;
    const offset = addDown(addDown(leastAt(curve, side, at), multiplyDown(-slope, at)), addDown(drift, bow));
    this.offer(cell, facet, side * slope, 0, offset);
  }
}

const isOpenAtZero = (curve: Curve): boolean =>
  curve === ENTROPY || curve === RISING.log || (curve instanceof PowerCurve && curve.exponent < 0);

/** At most side·curve(x). At the open end of a·log(a) that is its limit, and at a pole it is of no use. */
function leastAt(curve: Curve, side: number, x: number): number {
  if (curve.range(POINT.set(x), VALUE).isEmpty) return curve === ENTROPY ? 0 : -Infinity;
  return side > 0 ? VALUE.lo : -VALUE.hi;
}
