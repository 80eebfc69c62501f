import type { Engine, Tenant } from '../engine/engine';
import { LINEAR_ALGEBRA, type Exports } from './module';
import { DEFAULT_THRESHOLD, Outcome } from './outcome';
import type { Inertia, SymmetricPattern } from './symmetric';

/** The threshold of a second attempt, when growth has rounded a pivot away. */
const STRICT_THRESHOLD = 0.01;
/** Matrices up to this size take turns in one engine. */
const SHARING_ENTRIES = 3000;

/** LDLᵀ of sparse symmetric indefinite matrices that share one pattern. See docs/linear-algebra.md. */
export class SparseLdl {
  /** Higher is more accurate and slower; at most 0.1. */
  pivotThreshold = DEFAULT_THRESHOLD;
  /** Room for the values that `factor` takes. Those of a large matrix need no copying from here. */
  readonly room: Float64Array;
  private readonly engine: Engine<Exports>;
  private readonly tenant: Tenant;
  private readonly system: number;
  private readonly values: Float64Array;
  private readonly vector: Float64Array;
  private isFactored = false;

  /**
   * Throws TooLargeError if the factor would not fit in memory. The checkpoint is called every few milliseconds of
   * analysis and factorisation and before each large solve, and may throw to abandon the work.
   */
  constructor({ size, columnStart, rowIndex }: SymmetricPattern, options: { checkpoint?: () => void } = {}) {
    const entries = columnStart[size];
    const engine = (this.engine = LINEAR_ALGEBRA.engine(entries <= SHARING_ENTRIES));
    this.tenant = { checkpoint: options.checkpoint };
    [this.system, this.values, this.vector] = engine.run(this.tenant, (module) => {
      const system = module.analyse(engine.put(columnStart), engine.put(rowIndex.subarray(0, entries)));
      return [system, engine.numbersAt(module.valuesOf(system)), engine.numbersAt(module.vectorOf(system))];
    });
    this.room = engine.isShared ? new Float64Array(entries) : this.values;
  }

  /**
   * `values` runs parallel to the pattern's `rowIndex`. May stop early, leaving nothing to solve with: once more than
   * `maxNegative` pivots are negative, or with zero > 0 on a value that is not finite or a grossly singular matrix.
   */
  factor(values: Float64Array, maxNegative = Infinity): Inertia {
    const { system, pivotThreshold } = this;
    const size = this.vector.length;
    this.isFactored = false;
    return this.engine.run(this.tenant, (module) => {
      if (values !== this.values) this.values.set(values);
      if (!module.loadValues(system)) return { positive: 0, negative: 0, zero: size };
      const allowed = Math.min(maxNegative, size);
      let outcome = module.factor(system, pivotThreshold, allowed, pivotThreshold < STRICT_THRESHOLD);
      if (outcome === Outcome.Suspect) {
        outcome = module.factor(system, STRICT_THRESHOLD, allowed, false);
        // The next matrix is much like this one.
        this.pivotThreshold = STRICT_THRESHOLD;
      }
      this.isFactored = outcome === Outcome.Complete;
      const [positive, negative] = [module.countPivots(system, 1), module.countPivots(system, -1)];
      return {
        positive,
        negative,
        zero: outcome === Outcome.Singular ? size - positive - negative : module.countPivots(system, 0),
      };
    });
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
    return this.engine.run(this.tenant, (module) => {
      this.vector.set(rhs);
      const error = module[method](this.system);
      solution.set(this.vector);
      return error ?? 0;
    });
  }
}
