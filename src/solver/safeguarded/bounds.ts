import { workspace } from '../../engine/workspace';
import type { Limits } from '../../graph/problem';

/** Each finite limit on w = (x, slacks), as sign·(w[index] − value) ≥ 0. An equality's slack is fixed and has none. */
export class Bounds {
  readonly count: number;
  readonly index: Int32Array;
  readonly sign: Int8Array;
  readonly value: Float64Array;
  readonly address: number;
  private readonly damping: Float64Array;

  constructor(private readonly limits: Limits) {
    const { lower, upper, rowLower, rowUpper } = limits;
    const space = workspace();
    this.count = space.countBounds(lower, upper, lower.length) + space.countBounds(rowLower, rowUpper, rowLower.length);
    this.index = space.indices(this.count);
    this.sign = space.signs(this.count);
    this.value = space.numbers(this.count);
    this.damping = space.numbers(this.count);
    this.address = space.newBounds(this.count, this.index, this.sign, this.value, this.damping);
  }

  /** Reads the limits, whose values change with the scaling. */
  refresh(): void {
    const { lower, upper, rowLower, rowUpper } = this.limits;
    const lists = [this.index, this.sign, this.value, this.damping] as const;
    const ofVariables = workspace().listBounds(lower, upper, lower.length, 0, 0, ...lists);
    workspace().listBounds(rowLower, rowUpper, rowLower.length, lower.length, ofVariables, ...lists);
  }

  lowerOf(j: number): number {
    const { lower, rowLower } = this.limits;
    return j < lower.length ? lower[j] : rowLower[j - lower.length];
  }

  upperOf(j: number): number {
    const { upper, rowUpper } = this.limits;
    return j < upper.length ? upper[j] : rowUpper[j - upper.length];
  }
}
