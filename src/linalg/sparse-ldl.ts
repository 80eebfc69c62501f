import { HOST, type Task } from '../engine/instance';
import { workspace } from '../engine/workspace';
import { DEFAULT_THRESHOLD, Outcome } from './outcome';
import type { Inertia, SymmetricPattern } from './symmetric';

/** The threshold of a second attempt, when growth has rounded a pivot away. */
const STRICT_THRESHOLD = 0.01;
/** From here on, one solve takes a millisecond. */
const SLOW_SOLVE_SIZE = 10_000;
const TOO_LARGE = 'The problem is too large: factorising its matrix needs more memory than the solver may use (2 GiB).';

HOST.refuseEntry = (row, column) => {
  throw new RangeError(`Entry (${row}, ${column}) is not in the lower triangle.`);
};

/** LDLᵀ of sparse symmetric indefinite matrices that share one pattern. It lives in the workspace. See docs/linear-algebra.md. */
export class SparseLdl {
  /** Higher is more accurate and slower; at most 0.1. */
  pivotThreshold = DEFAULT_THRESHOLD;
  /** Room for the values that `factor` takes. They need no copying from here. */
  readonly room: Float64Array;
  private readonly space = workspace();
  private readonly task: Task;
  private readonly system: number;
  private readonly size: number;
  private isFactored = false;

  /**
   * Throws TooLargeError if the factor would not fit in memory. The checkpoint is called every few milliseconds of
   * analysis and factorisation and before each large solve, and may throw to abandon the work.
   */
  constructor({ size, columnStart, rowIndex }: SymmetricPattern, options: { checkpoint?: () => void } = {}) {
    const { space } = this;
    this.size = size;
    space.task = this.task = { checkpoint: options.checkpoint, tooLarge: TOO_LARGE };
    this.system = space.analyse(size, space.resident(columnStart), space.resident(rowIndex));
    this.room = space.numbersAt(space.valuesOfSystem(this.system));
  }

  /**
   * `values` runs parallel to the pattern's `rowIndex`. May stop early, leaving nothing to solve with: once more than
   * `maxNegative` pivots are negative, or with zero > 0 on a value that is not finite or a grossly singular matrix.
   */
  factor(values: Float64Array, maxNegative = Infinity): Inertia {
    const { space, system, size, pivotThreshold } = this;
    this.isFactored = false;
    space.task = this.task;
    if (values !== this.room) this.room.set(values);
    if (!space.loadValues(system)) return { positive: 0, negative: 0, zero: size };
    const allowed = Math.min(maxNegative, size);
    let outcome: Outcome = space.factor(system, pivotThreshold, allowed, pivotThreshold < STRICT_THRESHOLD);
    if (outcome === Outcome.Suspect) {
      outcome = space.factor(system, STRICT_THRESHOLD, allowed, false);
      // The next matrix is much like this one.
      this.pivotThreshold = STRICT_THRESHOLD;
    }
    this.isFactored = outcome === Outcome.Complete;
    const [positive, negative] = [space.countPivots(system, 1), space.countPivots(system, -1)];
    const zero = outcome === Outcome.Singular ? size - positive - negative : space.countPivots(system, 0);
    return { positive, negative, zero };
  }

  /** The two may be one array. A zero pivot contributes nothing; without a finished factorisation all is NaN. */
  solve(rhs: Float64Array, solution: Float64Array): void {
    this.substitute(rhs, solution, 'solve');
  }

  /** Returns ‖b − Ax‖∞ / (‖x‖∞ + ‖b‖∞) on the equilibrated system, or Infinity if the solution is not finite. */
  solveRefined(rhs: Float64Array, solution: Float64Array): number {
    return this.substitute(rhs, solution, 'solveRefined');
  }

  private substitute(rhs: Float64Array, solution: Float64Array, method: 'solve' | 'solveRefined'): number {
    if (!this.isFactored) {
      solution.fill(NaN);
      return Infinity;
    }
    if (this.size > SLOW_SOLVE_SIZE) this.task.checkpoint?.();
    return this.space[method](this.system, rhs, solution) ?? 0;
  }
}
