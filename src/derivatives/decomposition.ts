import type { Workspace } from '../engine/workspace';
import type { GraphProblem } from '../graph/problem';
import { putGraph } from '../graph/resident';
import { findCurvedResiduals } from '../graph/squares';
import { countUses } from '../graph/uses';
import { writeKernel, type KernelSource } from './kernel';
import { Part } from './tokens';

/** On the larger sums of squares in the benchmarks, Newton's method takes fewer steps than Gauss-Newton's. */
const MAX_FIT_VARIABLES = 100;
const TOO_LARGE = 'The problem is too large: its derivatives need more memory than the solver may use (4 GiB).';

export interface Decomposition {
  /** One for each shape. */
  kernels: KernelSource[];
  /** Where the objective is a sum of squares: the slot and the weight of each residual that is not linear. */
  residualSlots: Int32Array;
  residualWeights: Float64Array;
}

function writeKernels(space: Workspace, checkpoint?: () => void): KernelSource[] {
  const [start, tokens] = [Part.ShapeStart, Part.ShapeTokens].map((part) => space.indicesAt(space.addressOf(part)));
  return Array.from({ length: start.length - 1 }, (_, shape) => {
    checkpoint?.();
    return writeKernel(tokens.subarray(start[shape], start[shape + 1]));
  });
}

/** Reads the problem as the sums that assembly/chain.ts describes, and leaves their parts in the workspace. */
export function decompose(space: Workspace, problem: GraphProblem, checkpoint?: () => void): Decomposition {
  const { graph, rows, objective } = problem;
  const variableCount = problem.start.length;
  const uses = countUses(problem);
  checkpoint?.();
  const residuals = variableCount > MAX_FIT_VARIABLES ? [] : findCurvedResiduals(graph, uses, objective);
  const residualNodes = Int32Array.from(residuals, ({ node }) => node);
  const put = (array: Int32Array): number => space.copyOf(array).byteOffset;
  const top = space.topOfMemory();
  space.task = { checkpoint, tooLarge: TOO_LARGE };
  const sums = space.readSums(
    putGraph(space, graph),
    variableCount,
    put(rows),
    objective,
    put(residualNodes),
    put(uses),
  );
  const slots = space.indicesAt(space.addressOf(Part.Slots));
  const residualSlots = residualNodes.map((node) => slots[node]);
  const kernels = writeKernels(space, checkpoint);
  const pairStart = new Int32Array(kernels.length + 1);
  kernels.forEach(({ pairs }, shape) => (pairStart[shape + 1] = pairStart[shape] + pairs.length));
  space.layOut(sums, rows.length, put(pairStart), put(Int32Array.from(kernels.flatMap(({ pairs }) => pairs))), top);
  return { kernels, residualSlots, residualWeights: Float64Array.from(residuals, ({ weight }) => weight) };
}
