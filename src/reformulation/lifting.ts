import { overGraph } from '../graph/resident';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { GraphProblem } from '../graph/problem';
import { countUses } from '../graph/uses';
import type { Reformulation } from './reformulation';
import { Rewriter, startWithinBounds } from './rewriter';

/** With no more variables than this, dense derivatives cost little. */
const FEW_VARIABLES = 256;

/**
 * (Σ x)² has a dense Hessian, and a long chain of running totals a dense Jacobian. With a hidden
 * variable t and the row t = Σ x, both stay sparse.
 */
export function liftWideSubexpressions(problem: GraphProblem): Reformulation | undefined {
  if (problem.start.length <= FEW_VARIABLES) return undefined;
  const uses = countUses(problem);
  const isWide = new Uint8Array(uses.length);
  overGraph(problem.graph, (space, graph) => space.markWide(graph, uses, problem.start.length, isWide));
  if (!isWide.includes(1)) return undefined;

  const evaluator = new PlainEvaluator(problem);
  evaluator.evaluate(startWithinBounds(problem));
  const rewriter = new Rewriter(problem);
  const lifted: number[] = [];
  for (let node = 0; node < uses.length; node++) {
    if (uses[node] === 0) continue;
    const expression = rewriter.copy(node);
    rewriter.image[node] = isWide[node] ? rewriter.addVariable(evaluator.values[node]) : expression;
    if (!isWide[node]) continue;
    rewriter.addRow(expression, '=', rewriter.image[node]);
    lifted.push(node);
  }
  const complete = (x: Float64Array): void => {
    evaluator.evaluate(x);
    lifted.forEach((node, k) => (x[problem.start.length + k] = evaluator.values[node]));
  };
  const restorePoint = (x: Float64Array): Float64Array => x.subarray(0, problem.start.length);
  return {
    problem: { ...rewriter.finish(), definitions: { count: lifted.length, complete } },
    restorePoint,
    restore: ({ x, y }) => ({ x: restorePoint(x), y: y.subarray(0, problem.rows.length) }),
  };
}
