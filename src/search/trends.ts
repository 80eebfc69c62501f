import { maxNorm } from '../linalg/vectors';
import type { Iteration } from '../solver/outer-loop';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';

const MODERATE = 1e8;
const FAR = 10;

/** Watches the iterates for what has no limit. */
export class Trends {
  /** Whether an iterate was feasible at a size where rounding cannot hide a violation. */
  wasFeasible = false;
  private readonly multiplierSizes: number[] = [];
  private start?: Float64Array;
  private recent: Float64Array[] = [];

  observe({ candidate: { x, y }, violation }: Iteration): void {
    this.wasFeasible ||= violation <= FEASIBILITY_TOLERANCE && maxNorm(x) <= MODERATE;
    this.multiplierSizes.push(maxNorm(y));
    this.start ??= x;
    this.recent = [...this.recent.slice(-2), x];
  }

  /** Whether the largest multiplier ends on a steady rise rather than a limit. */
  get multipliersGrow(): boolean {
    const last = this.multiplierSizes.slice(-4);
    return last.length === 4 && last[3] > 2 * last[0] && last[3] > 1.05 * last[1];
  }

  /** Whether a variable is far from its start, and was still moving away at the end. */
  get pointDrifts(): boolean {
    const { start, recent } = this;
    if (!start || recent.length < 3) return false;
    const [first, second, last] = recent;
    return last.some(
      (value, j) =>
        Math.abs(value) > FAR * Math.max(1, Math.abs(start[j])) &&
        second[j] / value < 0.99 &&
        first[j] / second[j] < 0.99,
    );
  }
}
