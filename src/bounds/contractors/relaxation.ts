import { dot } from '../../linalg/vectors';
import type { Interval } from '../intervals/interval';
import { Cuts } from '../relaxation/cuts';
import { DualSimplex } from '../relaxation/dual-simplex';
import { Facets } from '../relaxation/facets';
import { LinearForm } from '../relaxation/linear-form';
import { substitute } from '../relaxation/substitution';
import type { Contractor, Tape } from '../tape';

const ROUNDS = 4;
/** A round that closes less of the remaining gap is the last. */
const WORTHWHILE = 0.05;
const MAX_DENOMINATOR = 12;

/** Bounds the objective by a linear program over cuts from the McCormick facets, added where its solution breaks them. */
export class Relaxation implements Contractor {
  /** The last solution of the program, which is a good place for a local solve to start. */
  readonly point: Float64Array;
  /** The weight of each cell in the sum of rows that gave the bound. */
  readonly cellWeights: Float64Array;
  /** The same for each row: positive at an upper limit. */
  private readonly rowWeights: Float64Array;
  private readonly facets: Facets;
  private readonly cuts: Cuts;
  private readonly simplex: DualSimplex;
  private readonly form: LinearForm;
  /** For each cut, the weights of the rows that it came from. */
  private readonly sources: Float64Array;
  private readonly isAtLower: Uint8Array;
  private readonly isAtUpper: Uint8Array;

  /** `value` encloses the objective over the points that matter, and is narrowed with the box. */
  constructor(
    private readonly tape: Tape,
    private readonly value: Interval,
  ) {
    const { box, rows, cellCount } = tape;
    this.cuts = new Cuts([...box, value], 6 * rows.length + 2 * box.length + 16);
    this.simplex = new DualSimplex(this.cuts);
    this.facets = new Facets(tape);
    this.form = new LinearForm(cellCount);
    this.point = new Float64Array(box.length);
    this.cellWeights = new Float64Array(cellCount);
    this.rowWeights = new Float64Array(rows.length);
    this.sources = new Float64Array(this.cuts.capacity * rows.length);
    this.isAtLower = new Uint8Array(box.length);
    this.isAtUpper = new Uint8Array(box.length);
  }

  /** The cells must have been propagated. */
  contract(): boolean {
    const { tape, simplex, value, point, cuts } = this;
    const { box, rows } = tape;
    for (let j = 0; j < box.length; j++) point[j] = box[j].centre;
    this.facets.chooseAt(point);
    cuts.count = 0;
    for (let i = 0; i < rows.length; i++) {
      const { cell, limits } = rows[i];
      if (i === 0 || cell.value.hi >= limits.hi) this.addCut(i, 1);
      if (i > 0 && cell.value.lo <= limits.lo) this.addCut(i, -1);
    }
    simplex.rescale();
    simplex.begin(box.length, 1);
    for (let round = 1, previous = -Infinity; ; round++) {
      if (!this.solve(box.length, 1)) return false;
      const reached = simplex.x[box.length];
      for (let j = 0; j < box.length; j++) point[j] = simplex.x[j];
      this.facets.chooseAt(point);
      this.weighRows();
      const isSlow = round > 2 && reached - previous < WORTHWHILE * (value.hi - reached);
      if (!this.separate(reached) || isSlow || round >= ROUNDS) return true;
      previous = reached;
    }
  }

  /** Minimises and maximises each variable over the cuts of the last `contract`. */
  tighten(): boolean {
    const { simplex, isAtLower, isAtUpper } = this;
    const { box } = this.tape;
    isAtLower.fill(0);
    isAtUpper.fill(0);
    for (let end = 0; end < 2 * box.length; end++) {
      // A bound that some solution has touched cannot move.
      for (let j = 0; j < box.length; j++) {
        const margin = box[j].isFinite ? 0.02 * box[j].width : 0;
        if (simplex.x[j] <= box[j].lo + margin) isAtLower[j] = 1;
        if (simplex.x[j] >= box[j].hi - margin) isAtUpper[j] = 1;
      }
      const j = end >> 1;
      const sign = end % 2 === 0 ? 1 : -1;
      if ((sign > 0 ? isAtLower : isAtUpper)[j]) continue;
      simplex.begin(j, sign);
      if (!this.solve(j, sign)) return false;
    }
    return true;
  }

  private solve(column: number, sign: number): boolean {
    const { simplex, cuts, tape } = this;
    const range = cuts.ranges[column];
    const isInfeasible = simplex.solve() === 'infeasible';
    let remains = cuts.narrowBy(simplex.y);
    const isLost =
      isInfeasible ||
      sign * (simplex.x[column] - (sign > 0 ? range.lo : range.hi)) >
        1e-3 * Math.min(range.width, 1 + Math.abs(simplex.x[column]));
    // Over an infinite range, the least rounding in a reduced cost loses the bound.
    if (remains && isLost && !tape.isBounded) {
      remains = !snapToWholeRatios(simplex.y, cuts.count) || cuts.narrowBy(simplex.y);
      if (remains && !isInfeasible) {
        simplex.begin(column, sign, true);
        simplex.solve();
        remains = cuts.narrowBy(simplex.y);
      }
    }
    tape.work += simplex.work / 8 + tape.box.length ** 2 / 2;
    simplex.work = 0;
    return remains;
  }

  private weighRows(): void {
    const { rowWeights, sources } = this;
    const { y } = this.simplex;
    rowWeights.fill(0);
    for (let cut = 0; cut < this.cuts.count; cut++) {
      if (y[cut] > 0)
        for (let i = 0; i < rowWeights.length; i++) rowWeights[i] += y[cut] * sources[cut * rowWeights.length + i];
    }
  }

  /** Adds the cuts that the point breaks: of each row, and of the rows' weighted sum, in which shared cells cancel. */
  private separate(objective: number): boolean {
    const { tape, facets, cuts, form, rowWeights } = this;
    const { rows } = tape;
    const before = cuts.count;
    for (let i = 0; i < rows.length; i++) {
      const { cell, limits, isLinear } = rows[i];
      if (isLinear) continue;
      const margin = cell.value.isFinite ? 1e-6 * cell.value.width : 0;
      if (facets.least(1, cell) > (i === 0 ? objective : limits.hi) + margin) this.addCut(i, 1);
      if (i > 0 && facets.least(-1, cell) > -limits.lo + margin) this.addCut(i, -1);
    }
    form.clear();
    let used = 0;
    for (let i = 0; i < rows.length; i++) if (rowWeights[i] !== 0) used += this.addRow(i, rowWeights[i]);
    substitute(form, tape.cells, facets, tape, this.cellWeights);
    const excess = dot(this.point, form.weights) + form.constant - rowWeights[0] * objective;
    if (used > 1 && excess > 1e-7 && cuts.add(form, -rowWeights[0]))
      this.sources.set(rowWeights, (cuts.count - 1) * rows.length);
    return cuts.count > before;
  }

  /** Adds weight·(row − limit) to the form. Returns 1 if the row is nonlinear. */
  private addRow(i: number, weight: number): number {
    const { cell, limits, isLinear } = this.tape.rows[i];
    this.form.add(cell.index, weight, 1, cell.value);
    if (i > 0) this.form.addConstant(-weight, weight > 0 ? limits.hi : limits.lo);
    return isLinear ? 0 : 1;
  }

  private addCut(i: number, side: number): void {
    const { tape, form, cuts, sources } = this;
    const { rows } = tape;
    form.clear();
    this.addRow(i, side);
    substitute(form, rows[i].cells, this.facets, tape);
    if (!cuts.add(form, i === 0 ? -1 : 0)) return;
    const at = (cuts.count - 1) * rows.length;
    sources.fill(0, at, at + rows.length)[at + i] = side;
  }
}

/** Rows with simple coefficients cancel exactly under multipliers in whole ratios. False if they are not near any. */
function snapToWholeRatios(y: Float64Array, count: number): boolean {
  let largest = 0;
  let least = Infinity;
  for (let i = 0; i < count; i++) largest = Math.max(largest, y[i]);
  for (let i = 0; i < count; i++) if (y[i] > 1e-6 * largest) least = Math.min(least, y[i]);
  for (let denominator = 1; denominator <= MAX_DENOMINATOR && largest > 0; denominator++) {
    const scale = denominator / least;
    let error = 0;
    for (let i = 0; i < count; i++) error = Math.max(error, Math.abs(y[i] * scale - Math.round(y[i] * scale)));
    if (error > 1e-5) continue;
    for (let i = 0; i < count; i++) y[i] = Math.round(y[i] * scale);
    return true;
  }
  return false;
}
