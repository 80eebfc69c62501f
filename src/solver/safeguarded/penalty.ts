import { HOST } from '../../engine/instance';
import { workspace } from '../../engine/workspace';
import type { Limits } from '../../graph/problem';
import { PHI1, type Phi } from '../phi';

let φ = PHI1;

Object.assign(HOST, {
  phiValue: (a: number) => φ.value(a),
  phiSlope: (a: number) => φ.slope(a),
  phiCurvature: (a: number) => φ.curvature(a),
});

/** The rows' terms of L, which ../assembly/penalty-terms.ts defines. Only the latest to be made may be used. */
export class Penalty {
  readonly λ: Float64Array;
  readonly address: number;
  private readonly space = workspace();
  private size = 1;

  constructor(
    private readonly limits: Limits,
    phi: Phi,
  ) {
    const { space } = this;
    const { length } = limits.rowLower;
    φ = phi;
    this.λ = space.numbers(length);
    this.address = space.newPenalty(this.λ, space.signs(length), φ === PHI1, length - (limits.definitions?.count ?? 0));
  }

  get c(): number {
    return this.size;
  }

  set c(c: number) {
    this.space.setPenalty(this.address, (this.size = c));
  }

  reset(λ0: number, c: number): void {
    this.space.resetMultipliers(this.address, this.limits.rowLower, this.limits.rowUpper, this.λ.length, λ0);
    this.c = c;
  }

  /** Formula (5): λ becomes P'(r), which `y` holds. Dividing by φ'(0) makes r = 0 a fixed point for any φ. */
  updateMultipliers(y: Float64Array): void {
    this.λ.set(y);
    this.space.divideBy(this.λ, φ.slope(0), y.length);
  }

  total(residuals: Float64Array): number {
    return this.space.totalPenalty(this.address, residuals, residuals.length);
  }
}
