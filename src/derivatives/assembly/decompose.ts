import { newIndices, Indices } from '../../engine/assembly/memory';
import { Part } from '../tokens';
import { Graph } from '../../graph/assembly/graph';
import { handOver, keepOnlyParts } from './parts';
import { assignSlots } from './slots';
import { layOutGradients, layOutHessian, listCurvatures, listCurvedSums } from './sparsity';
import { listStages } from './stages';
import { Sums } from './sums';

/** The first half, after which the caller writes a kernel for each shape. */
export function readSums(
  graph: Graph,
  variableCount: i32,
  rows: Indices,
  objective: i32,
  residuals: Indices,
  uses: Indices,
): Sums {
  const shared = assignSlots(graph, variableCount, residuals, uses).finish();
  const sums = new Sums(graph, uses, variableCount, shared.length + rows.length + 1);
  for (let k = 0; k < shared.length; k++) sums.read(k, shared[k]);
  for (let k = 0; k < rows.length; k++) sums.read(shared.length + k, rows[k]);
  sums.read(shared.length + rows.length, objective);
  handOver(Part.Slots, sums.slots);
  handOver(Part.ShapeStart, sums.shapes.start.finish());
  handOver(Part.ShapeTokens, sums.shapes.tokens.finish());
  handOver(Part.Offsets, sums.offsets);
  handOver(Part.EdgeStart, sums.edgeStart);
  handOver(Part.LinearEnd, sums.linearEnd);
  handOver(Part.Inputs, sums.inputs.finish());
  handOver(Part.Partials, sums.partials.finish());
  handOver(Part.ElementStart, sums.elementStart);
  handOver(Part.ElementInput, sums.elementInput.finish());
  handOver(Part.ElementConstant, sums.elementConstant.finish());
  handOver(Part.Constants, sums.constants.finish());
  return sums;
}

/** Frees everything from `top` on but the parts. */
export function layOut(sums: Sums, rowCount: i32, pairStart: Indices, pairs: Indices, top: usize): void {
  listStages(sums);
  const gradients = layOutGradients(sums);
  const curvatures = listCurvatures(sums, pairStart, pairs);
  const hessian = layOutHessian(sums.variableCount, gradients, curvatures);
  handOver(Part.GradientStart, gradients.start);
  handOver(Part.GradientVariable, gradients.variable);
  handOver(Part.GradientTargets, gradients.targets);
  handOver(Part.GradientFirstTerms, gradients.firstTerms);
  handOver(Part.CurvedSums, listCurvedSums(sums));
  handOver(Part.ElementCurvature, curvatures.elementStart);
  handOver(Part.CurvatureLeft, curvatures.left);
  handOver(Part.CurvatureRight, curvatures.right);
  handOver(Part.HessianTargets, hessian.targets);
  handOver(Part.HessianColumnStart, hessian.columnStart);
  handOver(Part.HessianRowIndex, hessian.rowIndex);
  const firstRow = gradients.start.length - rowCount - 2;
  const rowStart = newIndices(rowCount + 1);
  for (let i = 0; i <= rowCount; i++) rowStart[i] = gradients.start[firstRow + i] - gradients.start[firstRow];
  handOver(Part.JacobianStart, rowStart);
  keepOnlyParts(top);
}
