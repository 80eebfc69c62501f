import type { IntervalDerivatives } from '../derivatives';
import { Interval } from '../intervals/interval';
import { addDown, multiplyDown, TINY } from '../intervals/rounding';
import type { Contractor, Tape } from '../tape';

const [SUM, STEP, WORK] = [new Interval(), new Interval(), new Interval()];
/** Its square must not underflow, which would hide an infinite curvature. */
const LEAST_REACH = 1e-120;
const SWEEPS = 30;
const SHIFTS = [1e-12, 1e-6, 1e-4, 1e-2];
const CHOLESKY_ERROR = 1e-13;

/**
 * With multipliers of the right signs, the Lagrangian is at most f at every feasible point. Its second-order Taylor
 * form is exact for a quadratic and tight around a minimum, where linear estimates leave a cluster of boxes.
 */
export class LagrangianBound implements Contractor {
  private readonly saved: Float64Array;
  private readonly centre: Float64Array;
  private readonly gradient: Interval[];
  /** How far each variable can be from the centre. The three arrays below are in those units. */
  private readonly reach: Float64Array;
  /** A matrix that curves no more than any Hessian in the box. */
  private readonly matrix: Float64Array;
  private readonly factor: Float64Array;
  private readonly step: Float64Array;

  /** `weights` has 1 for the objective, then the multipliers. `near` is where they belong. */
  constructor(
    private readonly tape: Tape,
    private readonly derivatives: IntervalDerivatives,
    private readonly value: Interval,
    private readonly weights: Float64Array,
    private readonly near: Float64Array,
  ) {
    const n = tape.box.length;
    this.saved = new Float64Array(2 * n);
    [this.centre, this.reach, this.step] = [0, 1, 2].map(() => new Float64Array(n));
    [this.matrix, this.factor] = [0, 1].map(() => new Float64Array(n * n));
    this.gradient = tape.box.map(() => new Interval());
  }

  contract(): boolean {
    const { tape, derivatives, centre, reach } = this;
    const { box } = tape;
    for (let j = 0; j < box.length; j++) {
      if (!box[j].isFinite) return true;
      centre[j] = box[j].clamp(this.near[j]);
      reach[j] = box[j].width === 0 ? 0 : 2 ** Math.ceil(Math.log2(Math.max(LEAST_REACH, box[j].width)));
    }
    tape.enclose();
    derivatives.takePartials();
    if (!derivatives.gradientOfSum(this.weights) || !this.takeCurvature()) return true;
    const shift = this.convexify();
    if (shift === undefined || !this.takeTangent()) return true;
    this.minimize();
    return !this.value.clip(this.boundFromStep(shift), NaN).isEmpty;
  }

  /** The Hessians' middle, less their spread on the diagonal as Gershgorin's theorem allows. */
  private takeCurvature(): boolean {
    const { matrix, reach } = this;
    const n = reach.length;
    matrix.fill(0);
    for (let j = 0; j < n; j++) {
      if (reach[j] === 0) continue;
      const column = this.derivatives.hessianColumn(j);
      matrix[j * n + j] = addDown(matrix[j * n + j], multiplyDown(column[j].lo, reach[j] ** 2));
      for (let i = j + 1; i < n; i++) {
        const middle = (matrix[i * n + j] = matrix[j * n + i] = WORK.copy(column[i]).times(reach[i] * reach[j]).centre);
        const spread = WORK.plus(-middle).magnitude;
        matrix[i * n + i] = addDown(matrix[i * n + i], -spread);
        matrix[j * n + j] = addDown(matrix[j * n + j], -spread);
      }
      if (!Number.isFinite(matrix[j * n + j])) return false;
    }
    return true;
  }

  /** Adds to the diagonal until the matrix is positive definite, and returns how much. */
  private convexify(): number | undefined {
    const { matrix } = this;
    const n = this.reach.length;
    let size = TINY;
    for (let j = 0; j < n; j++) size += Math.abs(matrix[j * n + j]) / n;
    for (const share of SHIFTS) {
      this.tape.work += n ** 3 / 20;
      if (!hasCholeskyFactor(matrix, n, share * size, this.factor)) continue;
      // Cholesky's method errs by under (n + 1)·ε of the trace, so with far more added its success is a proof.
      const shift = (share + CHOLESKY_ERROR * n * n) * size;
      for (let j = 0; j < n; j++) matrix[j * n + j] += shift;
      return 1.01 * shift;
    }
    return undefined;
  }

  /** Leaves the Lagrangian at the centre in SUM. */
  private takeTangent(): boolean {
    const { tape, derivatives, weights } = this;
    const { box, rows } = tape;
    tape.saveBox(this.saved);
    for (let j = 0; j < box.length; j++) box[j].set(this.centre[j]);
    tape.enclose();
    derivatives.takePartials();
    const isRegular = derivatives.gradientOfSum(weights);
    for (let j = 0; j < box.length; j++) this.gradient[j].copy(derivatives.adjoints[j]).times(this.reach[j]);
    SUM.set(0);
    for (let i = 0; i < rows.length; i++) {
      if (weights[i] === 0) continue;
      const { cell, limits } = rows[i];
      const limit = i === 0 ? 0 : weights[i] > 0 ? limits.hi : limits.lo;
      SUM.sum(SUM, WORK.copy(cell.value).plus(-limit).times(weights[i]));
    }
    tape.loadBox(this.saved);
    return isRegular;
  }

  /** Coordinate descent on the quadratic, within the box. */
  private minimize(): void {
    const { matrix, step, reach, centre } = this;
    const { box } = this.tape;
    const n = reach.length;
    step.fill(0);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let j = 0; j < n; j++) {
        if (reach[j] === 0) continue;
        let slope = this.gradient[j].centre;
        for (let i = 0; i < n; i++) slope += matrix[j * n + i] * step[i];
        step[j] = (box[j].clamp(centre[j] + reach[j] * (step[j] - slope / matrix[j * n + j])) - centre[j]) / reach[j];
      }
    }
    this.tape.work += (SWEEPS * n * n) / 8;
  }

  /** A convex quadratic lies above its tangent at the step, however rough that is. The shift is then paid back. */
  private boundFromStep(shift: number): number {
    const { matrix, step, reach, centre, gradient } = this;
    const { box } = this.tape;
    const n = reach.length;
    for (let j = 0; j < n; j++) {
      if (reach[j] === 0) continue;
      STEP.set(0);
      for (let i = 0; i < n; i++) STEP.sum(STEP, WORK.set(matrix[j * n + i]).times(step[i]));
      SUM.sum(SUM, WORK.copy(STEP).times(-step[j] / 2));
      WORK.copy(box[j])
        .plus(-centre[j])
        .times(1 / reach[j]);
      SUM.accumulate(STEP.sum(STEP, gradient[j]), WORK);
      SUM.sum(SUM, WORK.square(WORK).times(-shift / 2));
    }
    return SUM.lo;
  }
}

/** Of matrix + shift·I. */
function hasCholeskyFactor(matrix: Float64Array, n: number, shift: number, factor: Float64Array): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * n + j] + (i === j ? shift : 0);
      for (let k = 0; k < j; k++) rest -= factor[i * n + k] * factor[j * n + k];
      if (i === j && !(rest > 0)) return false;
      factor[i * n + j] = i === j ? Math.sqrt(rest) : rest / factor[j * n + j];
    }
  }
  return true;
}
