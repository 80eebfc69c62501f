import type { Interval } from '../intervals/interval';
import { addDown, isExactProduct, multiplyDown, sumError, TINY } from '../intervals/rounding';

const ERROR = 2 * Number.EPSILON;

/**
 * Σ weight·cell + constant, as a lower bound on some function. The weights are rounded, and each keeps a bound on its
 * error until that is settled against the range of its cell.
 */
export class LinearForm {
  readonly weights: Float64Array;
  constant = 0.5;
  private readonly errors: Float64Array;

  constructor(size: number) {
    this.weights = new Float64Array(size);
    this.errors = new Float64Array(size);
  }

  clear(): void {
    this.weights.fill(0);
    this.errors.fill(0);
    this.constant = 0;
  }

  /** Adds a·b to a weight. Over an infinite range no error can be settled for free, so there it is found exactly. */
  add(index: number, a: number, b: number, range: Interval): void {
    const { weights, errors } = this;
    const term = a * b;
    const before = weights[index];
    weights[index] = before + term;
    if (range.isFinite) errors[index] += ERROR * (Math.abs(term) + Math.abs(before)) + TINY;
    else
      errors[index] +=
        2 * Math.abs(sumError(before, term)) + (isExactProduct(a, b) ? 0 : ERROR * Math.abs(term) + TINY);
  }

  addDoubt(index: number, error: number): void {
    this.errors[index] += 2 * error;
  }

  addConstant(a: number, b: number): void {
    this.constant = addDown(this.constant, multiplyDown(a, b));
  }

  /** Makes a weight exact at the constant's expense. With one infinite end it moves to the safe side; with two nothing is left. */
  settle(index: number, { lo, hi }: Interval): number {
    const { weights, errors } = this;
    const error = errors[index];
    errors[index] = 0;
    if (error === 0) return weights[index];
    if (lo > -Infinity && hi < Infinity) this.addConstant(-error, Math.max(-lo, hi));
    else {
      const step = 2 * error + ERROR * Math.abs(weights[index]);
      this.addConstant(-2 * step, Math.min(Math.abs(lo), Math.abs(hi)));
      weights[index] += lo > -Infinity ? -step : step;
    }
    return weights[index];
  }
}
