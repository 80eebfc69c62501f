import { Reals, Signs } from '../../engine/assembly/spans';
import { MIN_CURVATURE } from '../thresholds';
import { phiCurvature, phiSlope, phiValue } from './host';

const ROOT_ITERATIONS = 60;
const RIGID = 1e30;

/**
 * A row's term of L, as a function of its residual r = row − slack:
 *
 *     P(r) = ((φ(c·r) + λ)² − λ²) / 2c
 *
 * Its least value over slacks within the row's limits is the paper's term with max(0, ·). A row with
 * only a lower limit takes φ mirrored, and one with two limits takes φ's positive half on both sides.
 */
export class Penalty {
  c: f64 = 1;

  constructor(
    readonly lambda: Reals,
    /** 1 for an upper limit only, −1 for a lower one only, else 0. */
    readonly sides: Signs,
    readonly isQuadratic: bool,
    /** The rows after these are definitions, which always hold and so have no term. */
    readonly count: i32,
  ) {}

  /** P(r). */
  @inline term(i: i32, r: f64): f64 {
    const rise = this.isQuadratic ? this.c * r : this.mirrored(i, this.c * r);
    return (rise * (rise + 2 * this.lambda[i])) / (2 * this.c);
  }

  /** P'(r). */
  @inline slope(i: i32, r: f64): f64 {
    return this.isQuadratic ? this.lambda[i] + this.c * r : this.slopeAt(i, this.c * r);
  }

  /** P''(r), kept positive. */
  @inline curvature(i: i32, r: f64): f64 {
    if (i >= this.count) return RIGID;
    return this.isQuadratic ? this.c : this.c * max(MIN_CURVATURE, this.curvatureAt(i, this.c * r));
  }

  /** The residual at which P' = y. */
  @inline residualFor(i: i32, y: f64): f64 {
    if (i >= this.count) return 0;
    return (this.isQuadratic ? y - this.lambda[i] : this.findRoot(i, y)) / this.c;
  }

  private sideAt(i: i32, a: f64): f64 {
    return this.sides[i] !== 0 ? f64(this.sides[i]) : a < 0 ? -1 : 1;
  }

  private mirrored(i: i32, a: f64): f64 {
    const side = this.sideAt(i, a);
    return side * phiValue(side * a);
  }

  private slopeAt(i: i32, a: f64): f64 {
    return (this.mirrored(i, a) + this.lambda[i]) * phiSlope(this.sideAt(i, a) * a);
  }

  private curvatureAt(i: i32, a: f64): f64 {
    const side = this.sideAt(i, a);
    const slope = phiSlope(side * a);
    return slope * slope + (this.mirrored(i, a) + this.lambda[i]) * side * phiCurvature(side * a);
  }

  /** Brackets outwards from 0, then runs Newton's method inside the bracket. */
  private findRoot(i: i32, y: f64): f64 {
    const shortfall = y - this.slopeAt(i, 0);
    if (shortfall === 0) return 0;
    const direction = Math.sign(shortfall);
    let near: f64 = 0;
    let far = direction * min(1, abs(shortfall));
    for (let k = 0; k < ROOT_ITERATIONS && direction * (this.slopeAt(i, far) - y) < 0; k++) {
      near = far;
      far *= 2;
    }
    let a = far;
    for (let k = 0; k < ROOT_ITERATIONS; k++) {
      const excess = this.slopeAt(i, a) - y;
      if (abs(excess) <= 1e-15 * abs(y)) break;
      if (direction * excess < 0) near = a;
      else far = a;
      const newton = a - excess / this.curvatureAt(i, a);
      if (newton === a) break;
      a = (newton - near) * (newton - far) < 0 ? newton : (near + far) / 2;
    }
    return a;
  }
}
