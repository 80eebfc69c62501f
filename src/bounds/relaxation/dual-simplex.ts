import type { Cuts } from './cuts';

/** Stands in for an infinite bound, in a variable's own units. */
const FAR = 1e7;
const FEASIBLE = 1e-9;
const LEAST_PIVOT = 1e-9;
/** Costs of about this size break ties, and keep reduced costs on the side of a finite bound. */
const NUDGE = 1e-9;

export type SimplexEnding = 'optimal' | 'infeasible' | 'unfinished';

/**
 * A dense dual simplex method for few variables and more cuts. A basis is one active limit for each variable. It only
 * proposes a point and multipliers, and nothing rests on their accuracy.
 */
export class DualSimplex {
  readonly x: Float64Array;
  /** For each cut. After `infeasible`, they combine to a contradiction. */
  readonly y: Float64Array;
  /** Multiplications so far. */
  work = 0;
  private readonly size: number;
  /** x = origin + unit·u, with lower ≤ u ≤ upper. */
  private readonly origin: Float64Array;
  private readonly unit: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly u: Float64Array;
  /** The cuts in u, each scaled to unit length. */
  private readonly rows: Float64Array;
  private readonly limits: Float64Array;
  private readonly rowScales: Float64Array;
  private loaded = 0;
  /** A cut's number, or a negative one for a bound. */
  private readonly active: Int32Array;
  private readonly multipliers: Float64Array;
  /** Row k is the move of u that raises active limit k alone by 1. */
  private readonly edges: Float64Array;
  private readonly rates: Float64Array;

  constructor(private readonly cuts: Cuts) {
    const size = (this.size = cuts.ranges.length);
    [this.x, this.origin, this.unit, this.lower, this.upper, this.u, this.multipliers, this.rates] = Array.from(
      { length: 8 },
      () => new Float64Array(size),
    );
    [this.y, this.limits, this.rowScales] = Array.from({ length: 3 }, () => new Float64Array(cuts.capacity));
    this.rows = new Float64Array(cuts.capacity * size);
    this.active = new Int32Array(size);
    this.edges = new Float64Array(size * size);
  }

  /** Takes the units from the present ranges, and the cuts afresh. */
  rescale(): void {
    const { ranges } = this.cuts;
    for (let j = 0; j < this.size; j++) {
      const { centre, width } = ranges[j];
      this.origin[j] = centre;
      this.unit[j] = Math.min(width, 1e4 * Math.max(1, Math.abs(ranges[j].clamp(0))));
      if (this.unit[j] < width) this.origin[j] = ranges[j].clamp(0);
      if (width === Infinity) this.unit[j] = Math.max(1, Math.abs(centre));
    }
    this.loaded = 0;
  }

  /**
   * Starts on min sign·x[column], from the corner that is best without cuts. With `leansOut` a variable with one
   * bound is drawn away from it, which leaves its true reduced cost on the side where rounding does no harm.
   */
  begin(column: number, sign: number, leansOut = false): void {
    const { size, lower, upper, edges } = this;
    const { ranges } = this.cuts;
    edges.fill(0);
    for (let j = 0; j < size; j++) {
      const { lo, hi } = ranges[j];
      const unit = this.unit[j] || 1;
      lower[j] = lo === -Infinity ? -FAR : (lo - this.origin[j]) / unit;
      upper[j] = hi === Infinity ? FAR : (hi - this.origin[j]) / unit;
      const inwards =
        (hi === Infinity || (lo > -Infinity && j % 2 === 0) ? 1 : -1) * (leansOut && !ranges[j].isFinite ? -1 : 1);
      const cost = j === column ? sign : lo === -Infinity && hi === Infinity ? 0 : inwards * NUDGE * (1 + (j % 7) / 7);
      this.u[j] = cost > 0 ? lower[j] : upper[j];
      edges[j * size + j] = cost > 0 ? -1 : 1;
      this.multipliers[j] = Math.abs(cost);
      this.active[j] = -1;
    }
    this.work += size * size;
  }

  /** Goes on from the last basis, with any cuts that have been added. */
  solve(): SimplexEnding {
    const { size, multipliers, rates } = this;
    this.loadCuts();
    for (let pivots = 0; pivots < 20 + 5 * size; pivots++) {
      const entering = this.mostViolated();
      if (entering === undefined) return this.finish('optimal', multipliers);
      const violation = this.takeRates(entering);
      let leaving = -1;
      let step = Infinity;
      for (let k = 0; k < size; k++) {
        if (!(rates[k] > LEAST_PIVOT)) continue;
        // Of nearly equal ratios, this prefers the larger pivot.
        const ratio = (multipliers[k] + 1e-13) / rates[k];
        if (ratio < step) {
          step = ratio;
          leaving = k;
        }
      }
      if (leaving < 0) {
        for (let k = 0; k < size; k++) rates[k] = -rates[k];
        this.finish('infeasible', rates);
        if (entering >= 0) this.y[entering] = this.rowScales[entering];
        return 'infeasible';
      }
      this.pivot(entering, leaving, violation);
    }
    return this.finish('unfinished', multipliers);
  }

  private loadCuts(): void {
    const { size, rows, unit, origin } = this;
    const { coefficients, constants, count } = this.cuts;
    for (; this.loaded < count; this.loaded++) {
      const at = this.loaded * size;
      let limit = -constants[this.loaded];
      let length = 0;
      for (let j = 0; j < size; j++) {
        limit -= coefficients[at + j] * origin[j];
        length += (rows[at + j] = coefficients[at + j] * unit[j]) ** 2;
      }
      const scale = (this.rowScales[this.loaded] = 1 / (Math.sqrt(length) || 1));
      for (let j = 0; j < size; j++) rows[at + j] *= scale;
      this.limits[this.loaded] = limit * scale;
    }
  }

  /** A cut's number, or −1 − j for a bound of variable j. */
  private mostViolated(): number | undefined {
    const { size, rows, u, lower, upper, limits, loaded } = this;
    let worst = FEASIBLE;
    let found: number | undefined;
    for (let j = 0; j < size; j++) {
      const excess = Math.max(lower[j] - u[j], u[j] - upper[j]) - 1e-13 * Math.abs(u[j]);
      if (excess > worst) {
        worst = excess;
        found = -1 - j;
      }
    }
    for (let i = 0, at = 0; i < loaded; i++) {
      let excess = -limits[i];
      for (let j = 0; j < size; j++) excess += rows[at++] * u[j];
      if (excess > worst && !this.active.includes(i)) {
        worst = excess;
        found = i;
      }
    }
    this.work += (loaded + 2 * size) * size;
    return found;
  }

  /** How fast the entering limit changes along each edge. Returns its violation. */
  private takeRates(entering: number): number {
    const { size, rates, edges, rows, u } = this;
    if (entering < 0) {
      const j = -1 - entering;
      const sign = u[j] > this.upper[j] ? 1 : -1;
      for (let k = 0; k < size; k++) rates[k] = sign * edges[k * size + j];
      return sign > 0 ? u[j] - this.upper[j] : this.lower[j] - u[j];
    }
    let violation = -this.limits[entering];
    for (let k = 0; k < size; k++) {
      let rate = 0;
      for (let j = 0; j < size; j++) rate += rows[entering * size + j] * edges[k * size + j];
      rates[k] = rate;
      violation += rows[entering * size + k] * u[k];
    }
    return violation;
  }

  private pivot(entering: number, leaving: number, violation: number): void {
    const { size, rates, edges, multipliers, u } = this;
    const step = multipliers[leaving] / rates[leaving];
    const at = leaving * size;
    for (let j = 0; j < size; j++) u[j] -= violation * (edges[at + j] /= rates[leaving]);
    for (let k = 0; k < size; k++) {
      const rate = rates[k];
      if (k === leaving || rate === 0) continue;
      multipliers[k] = Math.max(0, multipliers[k] - step * rate);
      for (let j = 0; j < size; j++) edges[k * size + j] -= rate * edges[at + j];
    }
    multipliers[leaving] = step;
    this.active[leaving] = entering;
  }

  private finish(ending: SimplexEnding, weights: Float64Array): SimplexEnding {
    const { active, y, x } = this;
    y.fill(0);
    for (let k = 0; k < this.size; k++) {
      if (active[k] >= 0 && weights[k] > 0) y[active[k]] = weights[k] * this.rowScales[active[k]];
      x[k] = this.cuts.ranges[k].clamp(this.origin[k] + this.unit[k] * this.u[k]);
    }
    return ending;
  }
}
