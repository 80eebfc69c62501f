import { overGraph } from '../graph/resident';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { GraphProblem, KinkShares } from '../graph/problem';
import { normComponents } from '../graph/squares';
import { type Term } from '../graph/sums';
import { countUses } from '../graph/uses';
import type { NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import { liftNorm, pullsOn, type LiftedNorm } from './norms';
import { DOWN, findPressures, isSharpPower, UP } from './pressures';
import type { Reformulation } from './reformulation';
import { Rewriter, startWithinBounds } from './rewriter';

/** A branch of a kink is a hidden row, or a nested kink of the same kind that shares its hidden variable. */
type Branch = { row: number } | { nested: NodeId };

function sharesOf(kinks: Map<NodeId, Branch[]>, norms: Map<NodeId, LiftedNorm>, y: Float64Array): KinkShares {
  const totals = new Map<NodeId, number>();
  const shares: KinkShares = new Map();
  for (const [node, norm] of norms) shares.set(node, pullsOn(norm, y));
  for (const [node, branches] of kinks) {
    const [first, second] = branches.map((branch) =>
      'row' in branch ? Math.max(0, y[branch.row]) : (totals.get(branch.nested) ?? 0),
    );
    totals.set(node, first + second);
    if (first + second > 0) shares.set(node, first / (first + second));
  }
  return shares;
}

/**
 * Where the problem only ever wants max(a, b) smaller, a variable t with a ≤ t and b ≤ t serves as
 * well, and is smooth. Likewise for abs, and for a min that is wanted larger, and for a norm of up to `longestNorm` components.
 */
export function smoothKinks(problem: GraphProblem, longestNorm = 0): Reformulation | undefined {
  const { graph } = problem;
  const ops = graph.op.subarray(0, graph.size);
  if (!overGraph(graph, (space, inside) => space.mayHaveKink(inside))) return undefined;
  const pressures = findPressures(problem);
  const isConvexKink = (node: NodeId): boolean =>
    ops[node] === Op.Min
      ? pressures[node] === UP
      : (ops[node] === Op.Max || ops[node] === Op.Abs) && pressures[node] === DOWN;
  const uses = countUses(problem);
  const normAt = (node: NodeId): Term[] | undefined => {
    const components = pressures[node] === DOWN ? normComponents(graph, uses, node) : undefined;
    return components && components.length > 0 && components.length <= longestNorm ? components : undefined;
  };
  if (!ops.some((_, node) => isConvexKink(node) || normAt(node))) return undefined;

  const isNested = (node: NodeId, operand: NodeId): boolean =>
    ops[node] !== Op.Abs && ops[operand] === ops[node] && uses[operand] === 1;
  const atStart = new PlainEvaluator(problem);
  atStart.evaluate(startWithinBounds(problem));
  const rewriter = new Rewriter(problem);
  const { image } = rewriter;
  image.fill(-1);
  const isBase = new Uint8Array(graph.size);
  for (let node = graph.size - 1; node >= 0; node--) {
    if (isSharpPower(graph, node)) isBase[graph.first[node]] = 1;
    if (normAt(node)) image[node] = rewriter.addVariable(atStart.values[node], 0);
    if (!isConvexKink(node)) continue;
    if (image[node] < 0) image[node] = rewriter.addVariable(atStart.values[node], isBase[node] ? 0 : -Infinity);
    for (const operand of [graph.first[node], graph.second[node]])
      if (isNested(node, operand)) image[operand] = image[node];
  }

  const kinks = new Map<NodeId, Branch[]>();
  const norms = new Map<NodeId, LiftedNorm>();
  for (let node = 0; node < graph.size; node++) {
    if (!isConvexKink(node)) {
      const components = normAt(node);
      if (components) norms.set(node, liftNorm(rewriter, image[node], components, atStart.values));
      else if (uses[node] > 0) image[node] = rewriter.copy(node);
      continue;
    }
    const bound = (branch: NodeId): Branch => ({
      row:
        ops[node] === Op.Min ? rewriter.addRow(image[node], '<=', branch) : rewriter.addRow(branch, '<=', image[node]),
    });
    const operands = [graph.first[node], graph.second[node]];
    kinks.set(
      node,
      ops[node] === Op.Abs
        ? [bound(image[operands[0]]), bound(rewriter.graph.unary(Op.Negate, image[operands[0]]))]
        : operands.map((operand) => (isNested(node, operand) ? { nested: operand } : bound(image[operand]))),
    );
  }
  const restorePoint = (x: Float64Array): Float64Array => x.subarray(0, problem.start.length);
  return {
    problem: rewriter.finish(),
    restorePoint,
    restore: ({ x, y }) => ({
      x: restorePoint(x),
      y: y.subarray(0, problem.rows.length),
      kinkShares: sharesOf(kinks, norms, y),
    }),
  };
}
