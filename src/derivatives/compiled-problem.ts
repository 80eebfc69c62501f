import { workspace } from '../engine/workspace';
import { decompose, type Decomposition } from './decomposition';
import { loadKernels, type Kernel } from './kernel';
import { Part } from './tokens';
import type { Definitions, GraphProblem, HessianPattern, JacobianPattern, SmoothProblem } from '../graph/problem';

/** From here on, one pass takes milliseconds. */
const SLOW_PASS_NODES = 200_000;

/** Exact sparse derivatives: generated kernels for the elements, and the chain rule to join them. It lives in the workspace. */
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

  private readonly space = workspace();
  private readonly chain: number;
  private readonly fit: Decomposition;
  private readonly valueKernels: Kernel[];
  private readonly derivativeKernels: Kernel[];
  /** See assembly/stages.ts. */
  private readonly batches: Int32Array;
  private readonly stageBatches: Int32Array;
  private readonly values: Float64Array;
  /** Each slot's gradient, with where it begins and its variables. */
  private readonly gradients: Float64Array;
  private readonly gradientStart: Int32Array;
  private readonly gradientVariable: Int32Array;
  private readonly beforePass?: () => void;
  private isDifferentiated = false;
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
    const { space } = this;
    const { kernels, residualSlots } = (this.fit = decompose(space, problem, checkpoint));
    this.hasKinks = kernels.some(({ hasKink }) => hasKink);
    this.residuals = new Float64Array(residualSlots.length);
    this.isFit = residualSlots.length > 0;

    const indices = (part: Part): Int32Array => space.indicesAt(space.addressOf(part));
    const numbers = (part: Part): Float64Array => space.numbersAt(space.addressOf(part));
    const start = (this.gradientStart = indices(Part.GradientStart));
    const variable = (this.gradientVariable = indices(Part.GradientVariable));
    const [variableCount, rowCount, slotCount] = [problem.start.length, problem.rows.length, start.length - 1];
    this.jacobianPattern = {
      rowStart: indices(Part.JacobianStart),
      columnIndex: variable.subarray(start[slotCount - 1 - rowCount], start[slotCount - 1]),
    };
    this.hessianPattern = { columnStart: indices(Part.HessianColumnStart), rowIndex: indices(Part.HessianRowIndex) };
    this.batches = indices(Part.Batches);
    this.stageBatches = indices(Part.StageBatches);

    const order = indices(Part.ElementOrder);
    const values = (this.values = space.numbers(slotCount));
    const gradients = (this.gradients = space.numbers(variable.length));
    const elementValues = space.numbers(order.length);
    const curvatures = space.numbers(indices(Part.CurvatureLeft).length);
    const weights = space.numbers(slotCount - variableCount);
    this.chain = space.newChain(variableCount, rowCount, values, elementValues, gradients, curvatures, weights);
    [this.valueKernels, this.derivativeKernels] = loadKernels(kernels, {
      values,
      order,
      elementInput: indices(Part.ElementInput),
      elementConstant: indices(Part.ElementConstant),
      elementCurvature: indices(Part.ElementCurvature),
      inputs: indices(Part.Inputs),
      constants: numbers(Part.Constants),
      elementValues,
      partials: numbers(Part.Partials),
      curvatures,
    });
  }

  evaluate(x: Float64Array, rows: Float64Array): number {
    const { space, chain, stageBatches } = this;
    this.beforePass?.();
    if (space.moveTo(chain, x)) {
      this.isDifferentiated = false;
      for (let stage = 0; stage + 1 < stageBatches.length; stage++) {
        this.runBatches(this.valueKernels, stageBatches[stage], stageBatches[stage + 1]);
        space.addSums(chain, stage);
      }
    }
    return space.readValues(chain, rows);
  }

  private runBatches(kernels: Kernel[], from: number, to: number): void {
    const { batches } = this;
    for (let at = 2 * from; at < 2 * to; at += 2) kernels[batches[at]](at > 0 ? batches[at - 1] : 0, batches[at + 1]);
  }

  differentiate(gradient: Float64Array, jacobian: Float64Array): void {
    const { space, chain, residuals, values } = this;
    if (!this.isDifferentiated) {
      this.beforePass?.();
      this.runBatches(this.derivativeKernels, 0, this.batches.length / 2);
      space.chainGradients(chain);
      this.isDifferentiated = true;
    }
    space.readFirstDerivatives(chain, gradient, jacobian);
    for (let k = 0; k < residuals.length; k++) residuals[k] = values[this.fit.residualSlots[k]];
  }

  residualBend(step: Float64Array, gradient: Float64Array): void {
    const { residualSlots, residualWeights } = this.fit;
    const { gradientStart: start, gradientVariable: variable, gradients, values, residuals } = this;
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
    this.space.formHessian(this.chain, objectiveWeight, y, values, isGaussNewton);
  }
}
