import type { Engine } from '../engine/engine';
import { TooLargeError } from '../engine/too-large';
import { writeKernel, type KernelSource } from './kernel';
import { GRAPH_PASSES, putGraph, type Exports } from './module';
import type { GraphProblem, HessianPattern } from '../graph/problem';
import { findCurvedResiduals } from '../graph/squares';
import { Part } from './tokens';
import { countUses } from '../graph/uses';

/** On the larger sums of squares in the benchmarks, Newton's method takes fewer steps than Gauss-Newton's. */
const MAX_FIT_VARIABLES = 100;
/** The shared engine keeps the memory that it has used, so a larger graph gets one that goes afterwards. */
const SHARING_NODES = 200_000;

/**
 * The problem as a list of sums: shared or large subexpressions first, then the rows, then the
 * objective. A sum is offset + Σ coefficient·input + Σ elements, and an element is a small nonlinear
 * expression. Inputs are slots of one value vector: the variables, then the sums.
 */
export interface Decomposition {
  variableCount: number;
  sumCount: number;
  firstRow: number;
  offsets: Float64Array;
  /** A sum's edges are its linear terms, up to `linearEnd`, and then its elements' inputs. */
  edgeStart: Int32Array;
  linearEnd: Int32Array;
  inputs: Int32Array;
  /** For each edge; already filled for the linear ones. */
  partials: Float64Array;
  elementStart: Int32Array;
  elementShape: Int32Array;
  elementInput: Int32Array;
  elementConstant: Int32Array;
  constants: Float64Array;
  kernels: KernelSource[];
  /** Where the objective is a sum of squares: the slot and the weight of each residual that is not linear. */
  residualSlots: Int32Array;
  residualWeights: Float64Array;
  gradientLayout: GradientLayout;
  hessianLayout: HessianLayout;
}

/** The variables that each slot of the value vector depends on, and where the chain rule's terms go. */
export interface GradientLayout {
  start: Int32Array;
  variable: Int32Array;
  /** In the order sum, edge, entry of the input's gradient. */
  targets: Int32Array;
  /** Where each sum's begin in `targets`. */
  firstTerms: Int32Array;
  /** The sums that are not linear in the variables, in order. */
  curvedSums: Int32Array;
}

/** Each element's second derivatives, by the slots of their two inputs, and where their terms go. */
export interface HessianLayout {
  pattern: HessianPattern;
  elementCurvature: Int32Array;
  left: Int32Array;
  right: Int32Array;
  /** In the order curvature, entry of the left gradient, entry of the right (up to the left, if they are one). */
  targets: Int32Array;
}

/** Takes the module's results out of its memory. They are copies, so that the rest of that memory can go. */
class Parts {
  constructor(
    private readonly engine: Engine<Exports>,
    private readonly module: Exports,
    private readonly checkpoint?: () => void,
  ) {}

  view(part: Part): Int32Array {
    this.checkpoint?.();
    return this.engine.indicesAt(this.module.addressOf(part));
  }

  indices(part: Part): Int32Array {
    return this.view(part).slice();
  }

  numbers(part: Part): Float64Array {
    return this.engine.numbersAt(this.module.addressOf(part)).slice();
  }
}

function writeKernels(parts: Parts, checkpoint?: () => void): KernelSource[] {
  const [start, tokens] = [parts.view(Part.ShapeStart), parts.view(Part.ShapeTokens)];
  return Array.from({ length: start.length - 1 }, (_, shape) => {
    checkpoint?.();
    return writeKernel(tokens.subarray(start[shape], start[shape + 1]));
  });
}

function takeLayouts(parts: Parts): Pick<Decomposition, 'gradientLayout' | 'hessianLayout'> {
  return {
    gradientLayout: {
      start: parts.indices(Part.GradientStart),
      variable: parts.indices(Part.GradientVariable),
      targets: parts.indices(Part.GradientTargets),
      firstTerms: parts.indices(Part.GradientFirstTerms),
      curvedSums: parts.indices(Part.CurvedSums),
    },
    hessianLayout: {
      pattern: { columnStart: parts.indices(Part.HessianColumnStart), rowIndex: parts.indices(Part.HessianRowIndex) },
      elementCurvature: parts.indices(Part.ElementCurvature),
      left: parts.indices(Part.CurvatureLeft),
      right: parts.indices(Part.CurvatureRight),
      targets: parts.indices(Part.HessianTargets),
    },
  };
}

function decomposeIn(engine: Engine<Exports>, problem: GraphProblem, checkpoint?: () => void): Decomposition {
  const { graph, rows, objective } = problem;
  const variableCount = problem.start.length;
  const uses = countUses(problem);
  checkpoint?.();
  const residuals = variableCount > MAX_FIT_VARIABLES ? [] : findCurvedResiduals(graph, uses, objective);
  const residualNodes = Int32Array.from(residuals, ({ node }) => node);
  return engine.runOnce(checkpoint, (module) => {
    const parts = new Parts(engine, module, checkpoint);
    const [rowsAt, residualsAt, usesAt] = [rows, residualNodes, uses].map((array) => engine.put(array));
    const sums = module.readSums(
      putGraph(engine, module, graph),
      variableCount,
      rowsAt,
      objective,
      residualsAt,
      usesAt,
    );
    const kernels = writeKernels(parts, checkpoint);
    const pairStart = new Int32Array(kernels.length + 1);
    kernels.forEach(({ pairs }, shape) => (pairStart[shape + 1] = pairStart[shape] + pairs.length));
    module.layOut(sums, engine.put(pairStart), engine.put(Int32Array.from(kernels.flatMap(({ pairs }) => pairs))));
    const offsets = parts.numbers(Part.Offsets);
    const slots = parts.view(Part.Slots);
    return {
      variableCount,
      sumCount: offsets.length,
      firstRow: offsets.length - rows.length - 1,
      offsets,
      edgeStart: parts.indices(Part.EdgeStart),
      linearEnd: parts.indices(Part.LinearEnd),
      inputs: parts.indices(Part.Inputs),
      partials: parts.numbers(Part.Partials),
      elementStart: parts.indices(Part.ElementStart),
      elementShape: parts.indices(Part.ElementShape),
      elementInput: parts.indices(Part.ElementInput),
      elementConstant: parts.indices(Part.ElementConstant),
      constants: parts.numbers(Part.Constants),
      kernels,
      residualSlots: residualNodes.map((node) => slots[node]),
      residualWeights: Float64Array.from(residuals, ({ weight }) => weight),
      ...takeLayouts(parts),
    };
  });
}

export function decompose(problem: GraphProblem, checkpoint?: () => void): Decomposition {
  try {
    if (problem.graph.size <= SHARING_NODES) return decomposeIn(GRAPH_PASSES.engine(true), problem, checkpoint);
  } catch (error) {
    // Even a small graph can have a Hessian of more terms than the shared engine holds.
    if (!(error instanceof TooLargeError)) throw error;
  }
  return decomposeIn(GRAPH_PASSES.engine(false), problem, checkpoint);
}
