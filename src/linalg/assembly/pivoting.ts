import { Factors } from './factors';
import { Front } from './front';
import { newNumbers, Numbers } from '../../engine/assembly/memory';
import { spanOf } from '../../engine/assembly/spans';

/** A diagonal entry below this share of the terms summed into it is rounding error. */
const ROUNDING = 32 * f64.EPSILON;
/** Up to this growth a 1×1 pivot is taken without looking for a better 2×2. */
const HARMLESS_GROWTH: f64 = 100;
/** Beyond this growth a pivot could overflow. */
const HOPELESS_GROWTH = 1e100;
/** Sums this large, in a matrix of entries up to 1, may have rounded a real pivot away. */
const SUSPECT_MAGNITUDE = 1e3;

/**
 * Threshold pivoting within a front. A pivot's growth is a bound on the entries of L that it gives,
 * and it passes if growth × threshold ≤ 1.
 */
export class Pivoting {
  positive: i32 = 0;
  negative: i32 = 0;
  zero: i32 = 0;
  /** Whether a pivot was lost in rounding that a stricter threshold might have kept. */
  suspect: bool = false;
  /** For each row, the sum of the absolute updates to its diagonal. */
  private readonly magnitude: Numbers;
  private threshold: f64 = 0.5;
  private leastRefusedGrowth: f64 = Infinity;

  constructor(
    private readonly front: Front,
    private readonly factors: Factors,
    private readonly diagonal: Numbers,
  ) {
    this.magnitude = newNumbers(diagonal.length);
  }

  clear(): void {
    this.positive = this.negative = this.zero = 0;
    this.suspect = false;
    spanOf(this.magnitude).clear(this.magnitude.length);
  }

  /**
   * Eliminates what it can of the first `summed` columns, and lowers the threshold rather than leave more than
   * `maxDelayed`. If more are left even so, their block is zero to rounding.
   */
  eliminate(summed: i32, threshold: f64, maxDelayed: i32): void {
    this.threshold = threshold;
    this.sweep(summed);
    while (summed - this.front.done > maxDelayed && this.leastRefusedGrowth < HOPELESS_GROWTH) {
      this.threshold = 0.01 / this.leastRefusedGrowth;
      this.sweep(summed);
    }
    this.front.applyPanel();
  }

  /** At a root nothing can be delayed. */
  dropRemaining(): void {
    const front = this.front;
    while (front.done < front.order) this.takeZero(front.done, front.loadColumn(front.done, 0));
  }

  /** Goes round the candidates until all that are left have failed in a row. */
  private sweep(summed: i32): void {
    const front = this.front;
    let failures = 0;
    for (let candidate = front.done; failures < summed - front.done; candidate++) {
      if (candidate < front.done || candidate >= summed) candidate = front.done;
      if (failures === 0) this.leastRefusedGrowth = Infinity;
      failures = this.tryCandidate(candidate, summed) ? 0 : failures + 1;
    }
  }

  private tryCandidate(candidate: i32, summed: i32): bool {
    const front = this.front;
    const column = front.loadColumn(candidate, 0);
    const data = front.data;
    const largest = largestOutside(data, column, front.done, front.order, candidate, candidate);
    const pivot = abs(data[column + candidate]);
    const clear = pivot > ROUNDING * this.magnitude[front.index[candidate]];
    if (clear && largest <= HARMLESS_GROWTH * pivot && largest * this.threshold <= pivot && pivot > 1e-300) {
      this.takeSingle(candidate, column);
      return true;
    }
    return this.tryWeakCandidate(candidate, column, summed);
  }

  private tryWeakCandidate(candidate: i32, column: i32, summed: i32): bool {
    const front = this.front;
    const data = front.data;
    const row = front.index[candidate];
    const largest = largestOutside(data, column, front.done, front.order, candidate, candidate);
    const noise = ROUNDING * this.magnitude[row] + 1e-300;
    const lost = !(abs(data[column + candidate]) > noise);
    // Updates that cancel, as for a redundant equality, leave the row's own diagonal even if that was rounded away.
    const own = this.diagonal[row];
    const restored: f64 = own !== 0 && abs(own) <= 2 * noise && noise < 1 ? Math.sign(own) * noise : 0;
    const pivot = lost ? restored : data[column + candidate];
    if (pivot === 0 && largest <= noise) {
      this.takeZero(candidate, column);
      return true;
    }

    const singleGrowth: f64 = pivot === 0 ? Infinity : largest / abs(pivot);
    const partner = largestRow(data, column, front.done, summed, candidate);
    const pairGrowth: f64 = partner < 0 || singleGrowth <= 1 ? Infinity : this.pairGrowth(candidate, partner, column);
    const growth = pairGrowth < singleGrowth ? pairGrowth : singleGrowth;
    if (!(growth * this.threshold <= 1 && growth < HOPELESS_GROWTH)) {
      if (growth < this.leastRefusedGrowth) this.leastRefusedGrowth = growth;
      return false;
    }
    if (pairGrowth < singleGrowth) {
      this.takePair(candidate, partner, column);
    } else {
      if (lost && this.magnitude[row] > SUSPECT_MAGNITUDE) this.suspect = true;
      data[column + candidate] = pivot;
      this.takeSingle(candidate, column);
    }
    return true;
  }

  /** Loads the partner's column beside the candidate's. */
  private pairGrowth(candidate: i32, partner: i32, column: i32): f64 {
    const front = this.front;
    const magnitude = this.magnitude;
    const other = front.loadColumn(partner, 1);
    const data = front.data;
    const done = front.done;
    const order = front.order;
    const index = front.index;
    const a = abs(data[column + candidate]);
    const b = abs(data[column + partner]);
    const c = abs(data[other + partner]);
    const determinant = abs(data[column + candidate] * data[other + partner] - b * b);
    const noiseA = ROUNDING * magnitude[index[candidate]];
    const noiseC = ROUNDING * magnitude[index[partner]];
    // Where the determinant cancels, one of the two makes a good 1×1 pivot.
    if (!(determinant > 0.1 * b * b + noiseA * (c + noiseC) + noiseC * a + 1e-300)) return Infinity;
    const first = largestOutside(data, column, done, order, candidate, partner);
    const second = largestOutside(data, other, done, order, candidate, partner);
    return max(c * first + b * second, b * first + a * second) / determinant;
  }

  private takeSingle(candidate: i32, column: i32): void {
    const front = this.front;
    const factors = this.factors;
    const magnitude = this.magnitude;
    const data = front.data;
    const done = front.done;
    const order = front.order;
    const index = front.index;
    if (candidate !== done) front.swap(done, candidate);
    const inverse = 1 / data[column + done];
    for (let i = done + 1, target = done * front.stride; i < order; i++) {
      const product = data[column + i];
      const multiplier = product * inverse;
      data[target + i] = multiplier;
      magnitude[index[i]] += abs(multiplier * product);
    }
    factors.inverseDiagonal[factors.count + done] = inverse;
    factors.inverseCoupling[factors.count + done] = 0;
    const negative = inverse < 0 ? 1 : 0;
    this.negative += negative;
    this.positive += 1 - negative;
    front.advance(1);
  }

  private takePair(candidate: i32, partner: i32, column: i32): void {
    const front = this.front;
    const factors = this.factors;
    const magnitude = this.magnitude;
    const data = front.data;
    const done = front.done;
    const order = front.order;
    const index = front.index;
    const stride = front.stride;
    const moved = partner === done ? candidate : partner;
    if (candidate !== done) front.swap(done, candidate);
    if (moved !== done + 1) front.swap(done + 1, moved);
    const other = column + stride;
    const a = data[column + done];
    const b = data[column + done + 1];
    const c = data[other + done + 1];
    const determinant = a * c - b * b;
    const inverseA = c / determinant;
    const inverseB = -b / determinant;
    const inverseC = a / determinant;
    const target = done * stride;
    data[target + done + 1] = 0;
    for (let i = done + 2; i < order; i++) {
      const u = data[column + i];
      const v = data[other + i];
      data[target + i] = inverseA * u + inverseB * v;
      data[target + stride + i] = inverseB * u + inverseC * v;
      magnitude[index[i]] += abs(inverseA * u * u) + 2 * abs(inverseB * u * v) + abs(inverseC * v * v);
    }
    const k = factors.count + done;
    factors.inverseDiagonal[k] = inverseA;
    factors.inverseDiagonal[k + 1] = inverseC;
    factors.inverseCoupling[k] = inverseB;
    factors.inverseCoupling[k + 1] = 0;
    const negative = determinant < 0 ? 1 : a < 0 ? 2 : 0;
    this.negative += negative;
    this.positive += 2 - negative;
    front.advance(2);
  }

  private takeZero(candidate: i32, column: i32): void {
    const front = this.front;
    const factors = this.factors;
    const data = front.data;
    const done = front.done;
    const order = front.order;
    const stride = front.stride;
    if (this.magnitude[front.index[candidate]] > SUSPECT_MAGNITUDE) this.suspect = true;
    if (candidate !== done) front.swap(done, candidate);
    for (let i = done; i < order; i++) {
      data[column + i] = 0;
      data[done * stride + i] = 0;
    }
    factors.inverseDiagonal[factors.count + done] = 0;
    factors.inverseCoupling[factors.count + done] = 0;
    this.zero++;
    front.advance(1);
  }
}

function largestOutside(data: Numbers, column: i32, first: i32, end: i32, skipA: i32, skipB: i32): f64 {
  let largest: f64 = 0;
  for (let i = first; i < end; i++) {
    const magnitude = abs(data[column + i]);
    if (magnitude > largest && i !== skipA && i !== skipB) largest = magnitude;
  }
  return largest;
}

/** -1 if all are zero. */
function largestRow(data: Numbers, column: i32, first: i32, end: i32, skip: i32): i32 {
  let largest: f64 = 0;
  let row = -1;
  for (let i = first; i < end; i++) {
    const magnitude = abs(data[column + i]);
    if (magnitude > largest && i !== skip) {
      largest = magnitude;
      row = i;
    }
  }
  return row;
}
