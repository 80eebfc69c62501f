import { workspace } from '../../engine/workspace';
import type { Definitions, HessianPattern, JacobianPattern, SmoothProblem } from '../../graph/problem';
import { addScaled, maxNorm } from '../../linalg/vectors';
import type { Point } from '../point';
import { seededDirections } from '../random';
import { pushInside } from '../start';
import { MAX_GRADIENT, MIN_OBJECTIVE_GRADIENT } from '../thresholds';

/** The objective and each row, multiplied so that their gradients are of moderate size. */
export class ScaledProblem implements SmoothProblem {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly definitions?: Definitions;
  readonly jacobianPattern: JacobianPattern;
  readonly hessianPattern: HessianPattern;
  readonly hasKinks: boolean;
  readonly isFit: boolean;
  objectiveScale = 1;
  readonly rowScales: Float64Array;
  private readonly space = workspace();
  private readonly weights: Float64Array;

  constructor(private readonly inner: SmoothProblem) {
    this.lower = inner.lower;
    this.upper = inner.upper;
    this.start = inner.start;
    this.definitions = inner.definitions;
    this.jacobianPattern = inner.jacobianPattern;
    this.hessianPattern = inner.hessianPattern;
    this.hasKinks = inner.hasKinks;
    this.isFit = inner.isFit;
    this.rowLower = this.space.copyOf(inner.rowLower);
    this.rowUpper = this.space.copyOf(inner.rowUpper);
    this.rowScales = this.space.numbers(inner.rowLower.length);
    this.weights = this.space.numbers(inner.rowLower.length);
  }

  /** Moves two points of this problem to do so. With `byValue`, the objective's value is brought down to a moderate size too. */
  scaleAt(x: Float64Array, point: Point, other: Point, byValue = false): void {
    const { space, inner, rowScales } = this;
    this.objectiveScale = 1;
    rowScales.fill(1);
    point.x.set(x);
    point.visit();
    // A gradient can be small by chance at one point, so scaling up asks a second.
    other.x.set(seededDirections(3)(x.length));
    space.timesSizes(other.x, 0.1, point.x, x.length);
    addScaled(other.x, point.x, 1, other.x);
    pushInside(other.x, this);
    const neighbour = other.visit() ? other : point;
    this.objectiveScale = space.scaleFor(maxNorm(point.gradient), maxNorm(neighbour.gradient), MIN_OBJECTIVE_GRADIENT);
    if (byValue)
      this.objectiveScale = Math.min(
        this.objectiveScale,
        space.nearestPowerOfTwo(MAX_GRADIENT / Math.abs(point.objective)),
      );
    const { length } = rowScales;
    space.chooseRowScales(this.jacobianPattern.rowStart, point.jacobian, neighbour.jacobian, length, rowScales);
    space.multiplyEach(this.rowLower, rowScales, inner.rowLower, length);
    space.multiplyEach(this.rowUpper, rowScales, inner.rowUpper, length);
  }

  unscaledMultipliers(y: Float64Array): Float64Array {
    const { space, weights } = this;
    space.multiplyEach(weights, y, this.rowScales, y.length);
    space.divideBy(weights, this.objectiveScale, y.length);
    return weights.slice();
  }

  scaledMultipliers(y: Float64Array): Float64Array {
    return y.map((multiplier, i) => (multiplier * this.objectiveScale) / this.rowScales[i]);
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    const objective = this.inner.evaluate(x, rows);
    this.space.multiplyEach(rows, rows, this.rowScales, rows.length);
    return this.objectiveScale * objective;
  }

  differentiate(gradient: Float64Array, jacobian: Float64Array): void {
    const { space, rowScales } = this;
    this.inner.differentiate(gradient, jacobian);
    space.multiplyBy(gradient, this.objectiveScale, gradient.length);
    space.scaleRows(this.jacobianPattern.rowStart, jacobian, rowScales, rowScales.length);
  }

  hessian(objectiveWeight: number, y: Float64Array, values: Float64Array, isGaussNewton?: boolean): void {
    const { weights, rowScales } = this;
    this.space.multiplyEach(weights, rowScales, y, y.length);
    this.inner.hessian(this.objectiveScale * objectiveWeight, weights, values, isGaussNewton);
  }

  residualBend(step: Float64Array, gradient: Float64Array): void {
    this.inner.residualBend(step, gradient);
    this.space.multiplyBy(gradient, this.objectiveScale, gradient.length);
  }
}
