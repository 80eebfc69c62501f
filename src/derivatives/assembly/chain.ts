import { Indices, Numbers } from '../../engine/assembly/memory';
import { Out, Reals } from '../../engine/assembly/spans';
import { Part } from '../tokens';
import { update } from './last-point';
import { partOf } from './parts';

/**
 * The chain rule over the latest decomposition, which is a list of sums: shared or large subexpressions first, then
 * the rows, then the objective. A sum is offset + Σ coefficient·input + Σ elements, and an element is a small nonlinear
 * expression that a kernel computes. Inputs are slots of one value vector: the variables, then the sums.
 */
class Chain {
  readonly offsets: Numbers = partOf<f64>(Part.Offsets);
  /** A sum's edges are its linear terms, up to `linearEnd`, and then its elements' inputs. */
  readonly edgeStart: Indices = partOf<i32>(Part.EdgeStart);
  readonly linearEnd: Indices = partOf<i32>(Part.LinearEnd);
  readonly inputs: Indices = partOf<i32>(Part.Inputs);
  /** For each edge. The kernels write those that are not linear. */
  readonly partials: Numbers = partOf<f64>(Part.Partials);
  readonly elementStart: Indices = partOf<i32>(Part.ElementStart);
  readonly sumOrder: Indices = partOf<i32>(Part.SumOrder);
  readonly stageSums: Indices = partOf<i32>(Part.StageSums);
  /** The variables that each slot depends on. */
  readonly start: Indices = partOf<i32>(Part.GradientStart);
  readonly variable: Indices = partOf<i32>(Part.GradientVariable);
  /** Where the terms of the gradients go, in the order sum, edge, entry of the input's gradient, and each sum's first. */
  readonly gradientTargets: Indices = partOf<i32>(Part.GradientTargets);
  readonly firstTerms: Indices = partOf<i32>(Part.GradientFirstTerms);
  /** The sums that are not linear in the variables, in order. */
  readonly curvedSums: Indices = partOf<i32>(Part.CurvedSums);
  /** Each element's second derivatives, by the slots of their two inputs. */
  readonly elementCurvature: Indices = partOf<i32>(Part.ElementCurvature);
  readonly left: Indices = partOf<i32>(Part.CurvatureLeft);
  readonly right: Indices = partOf<i32>(Part.CurvatureRight);
  /** In the order curvature, entry of the left gradient, entry of the right (up to the left, if they are one). */
  readonly hessianTargets: Indices = partOf<i32>(Part.HessianTargets);
  readonly hessianEntries: i32 = partOf<i32>(Part.HessianRowIndex).length;
  hasValues: bool = false;
  /** Those of the linear sums never change. */
  hasGradients: bool = false;

  constructor(
    readonly variableCount: i32,
    readonly rowCount: i32,
    readonly values: Reals,
    readonly elementValues: Reals,
    readonly gradients: Reals,
    readonly curvatures: Reals,
    readonly weights: Reals,
  ) {}

  /** The slot of the objective, which follows the rows'. */
  @inline get last(): i32 {
    return this.variableCount + this.offsets.length - 1;
  }
}

/** The arrays must be in the memory. */
export function newChain(
  variableCount: i32,
  rowCount: i32,
  values: Reals,
  elementValues: Reals,
  gradients: Reals,
  curvatures: Reals,
  weights: Reals,
): Chain {
  for (let j = 0; j < variableCount; j++) gradients[j] = 1;
  return new Chain(variableCount, rowCount, values, elementValues, gradients, curvatures, weights);
}

/** False if the values are those at x already. */
export function moveTo(chain: Chain, x: Reals): bool {
  const isNew = update(chain.values, x, chain.variableCount) || !chain.hasValues;
  chain.hasValues = true;
  return isNew;
}

/** The stage's elements must have their values. */
export function addSums(chain: Chain, stage: i32): void {
  const order = chain.sumOrder;
  const offsets = chain.offsets;
  const edgeStart = chain.edgeStart;
  const linearEnd = chain.linearEnd;
  const inputs = chain.inputs;
  const partials = chain.partials;
  const elementStart = chain.elementStart;
  const elementValues = chain.elementValues;
  const values = chain.values;
  const sums = values.from(chain.variableCount);
  for (let k = chain.stageSums[stage], last = chain.stageSums[stage + 1]; k < last; k++) {
    const sum = order[k];
    let value = offsets[sum];
    for (let edge = edgeStart[sum], end = linearEnd[sum]; edge < end; edge++)
      value += partials[edge] * values[inputs[edge]];
    for (let element = elementStart[sum], end = elementStart[sum + 1]; element < end; element++)
      value += elementValues[element];
    sums[sum] = value;
  }
}

/** Returns the objective. */
export function readValues(chain: Chain, rows: Out<Reals>): f64 {
  rows.copy(chain.values.from(chain.last - chain.rowCount), chain.rowCount);
  return chain.values[chain.last];
}

/** The elements must have their partials. */
export function chainGradients(chain: Chain): void {
  const variableCount = chain.variableCount;
  const edgeStart = chain.edgeStart;
  const inputs = chain.inputs;
  const partials = chain.partials;
  const start = chain.start;
  const targets = chain.gradientTargets;
  const curvedSums = chain.curvedSums;
  const gradients = chain.gradients;
  const isFirst = !chain.hasGradients;
  for (let k = 0, count = isFirst ? chain.offsets.length : curvedSums.length; k < count; k++) {
    const sum = isFirst ? k : curvedSums[k];
    for (let entry = start[variableCount + sum], end = start[variableCount + sum + 1]; entry < end; entry++)
      gradients[entry] = 0;
    for (let edge = edgeStart[sum], last = edgeStart[sum + 1], term = chain.firstTerms[sum]; edge < last; edge++) {
      const input = inputs[edge];
      const partial = partials[edge];
      if (input < variableCount) {
        const target = targets[term++];
        gradients[target] += partial;
      }
      // The input may be undefined, in a branch that was not taken.
      else if (partial === 0) term += start[input + 1] - start[input];
      else {
        for (let l = start[input], end = start[input + 1]; l < end; l++) {
          const target = targets[term++];
          gradients[target] += partial * gradients[l];
        }
      }
    }
  }
  chain.hasGradients = true;
}

export function readFirstDerivatives(chain: Chain, gradient: Out<Reals>, jacobian: Out<Reals>): void {
  const variable = chain.variable;
  const gradients = chain.gradients;
  const rowsAt = chain.start[chain.last - chain.rowCount];
  const objectiveAt = chain.start[chain.last];
  jacobian.copy(gradients.from(rowsAt), objectiveAt - rowsAt);
  gradient.clear(chain.variableCount);
  for (let entry = objectiveAt, end = variable.length; entry < end; entry++)
    gradient[variable[entry]] = gradients[entry];
}

/** The derivative of the weighted total by each sum. For Gauss-Newton, the objective passes none to its residuals. */
function weighSums(chain: Chain, objectiveWeight: f64, y: Reals, isGaussNewton: bool): void {
  const variableCount = chain.variableCount;
  const weights = chain.weights;
  const curvedSums = chain.curvedSums;
  const inputs = chain.inputs;
  const partials = chain.partials;
  const objective = chain.offsets.length - 1;
  const firstRow = objective - chain.rowCount;
  weights.clear(firstRow);
  weights.from(firstRow).copy(y, chain.rowCount);
  weights[objective] = objectiveWeight;
  if (firstRow === 0) return;
  for (let k = curvedSums.length - 1; k >= 0; k--) {
    const sum = curvedSums[k];
    const weight = weights[sum];
    if (weight === 0 || (isGaussNewton && sum === objective)) continue;
    for (let edge = chain.edgeStart[sum], end = chain.edgeStart[sum + 1]; edge < end; edge++) {
      const input = inputs[edge] - variableCount;
      if (input >= 0) weights[input] += weight * partials[edge];
    }
  }
}

/** Adds factor·(∇a ∇bᵀ + ∇b ∇aᵀ), or factor·∇a ∇aᵀ when a is b. Returns the next term. */
function addOuterProduct(chain: Chain, hessian: Reals, term: i32, factor: f64, a: i32, b: i32): i32 {
  const start = chain.start;
  const variable = chain.variable;
  const targets = chain.hessianTargets;
  const gradients = chain.gradients;
  const first = start[b];
  for (let k = start[a], last = start[a + 1]; k < last; k++) {
    const end = a === b ? k + 1 : start[b + 1];
    const scaled = factor * gradients[k];
    const twice = a === b ? -1 : variable[k];
    if (factor === 0) term += end - first;
    else {
      for (let l = first; l < end; l++) {
        const target = targets[term++];
        hessian[target] += (variable[l] === twice ? 2 * scaled : scaled) * gradients[l];
      }
    }
  }
  return term;
}

export function formHessian(
  chain: Chain,
  objectiveWeight: f64,
  y: Reals,
  hessian: Out<Reals>,
  isGaussNewton: bool,
): void {
  weighSums(chain, objectiveWeight, y, isGaussNewton);
  const variableCount = chain.variableCount;
  const curvedSums = chain.curvedSums;
  const curvatures = chain.curvatures;
  const targets = chain.hessianTargets;
  const left = chain.left;
  const right = chain.right;
  hessian.clear(chain.hessianEntries);
  for (let k = 0, curvature = 0, term = 0; k < curvedSums.length; k++) {
    const sum = curvedSums[k];
    const weight = chain.weights[sum];
    for (const end = chain.elementCurvature[chain.elementStart[sum + 1]]; curvature < end; curvature++) {
      const factor: f64 = weight === 0 ? 0 : weight * curvatures[curvature];
      const a = left[curvature];
      const b = right[curvature];
      if (a < variableCount && b < variableCount) {
        const target = targets[term++];
        hessian[target] += factor;
      } else term = addOuterProduct(chain, hessian, term, factor, a, b);
    }
  }
}
