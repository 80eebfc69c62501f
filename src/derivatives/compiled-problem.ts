import { decompose, type Decomposition } from './decomposition';
import { loadKernels, type DerivativeKernel, type ValueKernel } from './kernel';
import { LastPoint } from './last-point';
import type { Definitions, GraphProblem, HessianPattern, JacobianPattern, SmoothProblem } from '../graph/problem';

/** From here on, one pass takes milliseconds. */
const SLOW_PASS_NODES = 200_000;

/** Exact sparse derivatives: generated kernels for the elements, and the chain rule to join them. */
export class CompiledProblem implements SmoothProblem {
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

  private readonly sums: Decomposition;
  private readonly valueKernels: ValueKernel[];
  private readonly derivativeKernels: DerivativeKernel[];
  private readonly values: Float64Array;
  private readonly gradients: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly weights: Float64Array;
  private readonly rowValues: Float64Array;
  private readonly rowGradients: Float64Array;
  private readonly point: LastPoint;
  private readonly beforePass?: () => void;
  private isDifferentiated = false;
  /** Those of the linear sums never change. */
  private hasGradients = false;
  /** A fit's residuals at the point last differentiated. */
  private readonly residuals: Float64Array;

  /** `checkpoint` is called between the stages, and before each pass over a large problem. It may throw to abandon the work. */
  constructor(problem: GraphProblem, checkpoint?: () => void) {
    this.lower = problem.lower;
    this.upper = problem.upper;
    this.start = problem.start;
    this.rowLower = problem.rowLower;
    this.rowUpper = problem.rowUpper;
    this.definitions = problem.definitions;
    if (problem.graph.size > SLOW_PASS_NODES) this.beforePass = checkpoint;
    this.point = new LastPoint(problem.start.length);
    this.sums = decompose(problem, checkpoint);
    this.hessianPattern = this.sums.hessianLayout.pattern;
    checkpoint?.();

    const { variableCount, sumCount, firstRow, inputs, constants, partials, kernels } = this.sums;
    const { start, variable } = this.sums.gradientLayout;
    this.hasKinks = kernels.some(({ hasKink }) => hasKink);
    this.residuals = new Float64Array(this.sums.residualSlots.length);
    this.isFit = this.residuals.length > 0;
    const rowStart = start.subarray(variableCount + firstRow, variableCount + sumCount);
    const rowsEnd = rowStart[rowStart.length - 1];
    this.jacobianPattern = {
      rowStart: rowStart.map((entry) => entry - rowStart[0]),
      columnIndex: variable.subarray(rowStart[0], rowsEnd),
    };
    this.values = new Float64Array(variableCount + sumCount);
    this.weights = new Float64Array(variableCount + sumCount);
    this.gradients = new Float64Array(variable.length).fill(1, 0, variableCount);
    this.curvatures = new Float64Array(this.sums.hessianLayout.left.length);
    this.rowValues = this.values.subarray(variableCount + firstRow, -1);
    this.rowGradients = this.gradients.subarray(rowStart[0], rowsEnd);
    const memory = { values: this.values, inputs, constants, partials, curvatures: this.curvatures };
    [this.valueKernels, this.derivativeKernels] = loadKernels(kernels, memory);
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    if (!this.point.equals(x)) {
      this.beforePass?.();
      this.point.set(x);
      this.isDifferentiated = false;
      this.values.set(x);
      this.evaluateSums();
    }
    rows.set(this.rowValues);
    return this.values[this.values.length - 1];
  }

  private evaluateSums(): void {
    const { variableCount, sumCount, offsets, edgeStart, linearEnd, inputs, partials } = this.sums;
    const { elementStart, elementShape, elementInput, elementConstant } = this.sums;
    const { values, valueKernels } = this;
    for (let sum = 0; sum < sumCount; sum++) {
      let value = offsets[sum];
      for (let edge = edgeStart[sum]; edge < linearEnd[sum]; edge++) value += partials[edge] * values[inputs[edge]];
      for (let element = elementStart[sum]; element < elementStart[sum + 1]; element++) {
        value += valueKernels[elementShape[element]](elementInput[element], elementConstant[element]);
      }
      values[variableCount + sum] = value;
    }
  }

  differentiate(gradient: Float64Array, jacobian: Float64Array): void {
    if (!this.isDifferentiated) {
      this.beforePass?.();
      this.differentiateElements();
      this.chainGradients();
      this.isDifferentiated = true;
    }
    const { start, variable } = this.sums.gradientLayout;
    const { gradients } = this;
    jacobian.set(this.rowGradients);
    gradient.fill(0);
    for (let entry = start[start.length - 2]; entry < variable.length; entry++)
      gradient[variable[entry]] = gradients[entry];
    const { residuals, values } = this;
    for (let k = 0; k < residuals.length; k++) residuals[k] = values[this.sums.residualSlots[k]];
  }

  residualBend(step: Float64Array, gradient: Float64Array): void {
    const { residualSlots, residualWeights } = this.sums;
    const { start, variable } = this.sums.gradientLayout;
    const { gradients, values, residuals } = this;
    gradient.fill(0);
    for (let k = 0; k < residuals.length; k++) {
      const slot = residualSlots[k];
      let departure = values[slot] - residuals[k];
      for (let entry = start[slot]; entry < start[slot + 1]; entry++)
        departure -= gradients[entry] * step[variable[entry]];
      const pull = 2 * residualWeights[k] * departure;
      for (let entry = start[slot]; entry < start[slot + 1]; entry++)
        gradient[variable[entry]] += pull * gradients[entry];
    }
  }

  hessian(objectiveWeight: number, y: Float64Array, values: Float64Array, isGaussNewton = false): void {
    this.beforePass?.();
    this.weighSums(objectiveWeight, y, isGaussNewton);
    const { variableCount, elementStart } = this.sums;
    const { curvedSums } = this.sums.gradientLayout;
    const { elementCurvature, left, right, targets } = this.sums.hessianLayout;
    const { weights, curvatures } = this;
    values.fill(0);
    for (let k = 0, curvature = 0, term = 0; k < curvedSums.length; k++) {
      const sum = curvedSums[k];
      const weight = weights[variableCount + sum];
      for (const end = elementCurvature[elementStart[sum + 1]]; curvature < end; curvature++) {
        const factor = weight === 0 ? 0 : weight * curvatures[curvature];
        const a = left[curvature];
        const b = right[curvature];
        if (a < variableCount && b < variableCount) values[targets[term++]] += factor;
        else term = this.addOuterProduct(values, term, factor, a, b);
      }
    }
  }

  private differentiateElements(): void {
    const { elementShape, elementInput, elementConstant } = this.sums;
    const { elementCurvature } = this.sums.hessianLayout;
    const kernels = this.derivativeKernels;
    for (let element = 0; element < elementShape.length; element++) {
      kernels[elementShape[element]](elementInput[element], elementConstant[element], elementCurvature[element]);
    }
  }

  private chainGradients(): void {
    const { variableCount, edgeStart, inputs, partials } = this.sums;
    const { start, targets, firstTerms, curvedSums } = this.sums.gradientLayout;
    const { gradients } = this;
    const sums = this.hasGradients ? curvedSums : undefined;
    for (let k = 0, count = sums ? sums.length : this.sums.sumCount; k < count; k++) {
      const sum = sums ? sums[k] : k;
      for (let entry = start[variableCount + sum]; entry < start[variableCount + sum + 1]; entry++)
        gradients[entry] = 0;
      for (let edge = edgeStart[sum], term = firstTerms[sum]; edge < edgeStart[sum + 1]; edge++) {
        const input = inputs[edge];
        const partial = partials[edge];
        if (input < variableCount) gradients[targets[term++]] += partial;
        // The input may be undefined, in a branch that was not taken.
        else if (partial === 0) term += start[input + 1] - start[input];
        else for (let l = start[input]; l < start[input + 1]; l++) gradients[targets[term++]] += partial * gradients[l];
      }
    }
    this.hasGradients = true;
  }

  /** The derivative of the weighted total by each sum. For Gauss-Newton, the objective passes none to its residuals. */
  private weighSums(objectiveWeight: number, y: Float64Array, isGaussNewton: boolean): void {
    const { variableCount, sumCount, firstRow, edgeStart, inputs, partials } = this.sums;
    const { weights } = this;
    weights.fill(0);
    weights.set(y, variableCount + firstRow);
    weights[weights.length - 1] = objectiveWeight;
    if (firstRow === 0) return;
    const { curvedSums } = this.sums.gradientLayout;
    for (let k = curvedSums.length - 1; k >= 0; k--) {
      const sum = curvedSums[k];
      const weight = weights[variableCount + sum];
      if (weight === 0 || (isGaussNewton && sum === sumCount - 1)) continue;
      for (let edge = edgeStart[sum]; edge < edgeStart[sum + 1]; edge++)
        weights[inputs[edge]] += weight * partials[edge];
    }
  }

  /** Adds factor·(∇a ∇bᵀ + ∇b ∇aᵀ), or factor·∇a ∇aᵀ when a is b. Returns the next term. */
  private addOuterProduct(values: Float64Array, firstTerm: number, factor: number, a: number, b: number): number {
    const { start, variable } = this.sums.gradientLayout;
    const { targets } = this.sums.hessianLayout;
    const { gradients } = this;
    let term = firstTerm;
    for (let k = start[a]; k < start[a + 1]; k++) {
      const end = a === b ? k + 1 : start[b + 1];
      const scaled = factor * gradients[k];
      if (factor === 0) term += end - start[b];
      else if (a === b) for (let l = start[b]; l < end; l++) values[targets[term++]] += scaled * gradients[l];
      else {
        for (let l = start[b]; l < end; l++) {
          values[targets[term++]] += (variable[k] === variable[l] ? 2 : 1) * scaled * gradients[l];
        }
      }
    }
    return term;
  }
}
