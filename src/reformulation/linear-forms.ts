import { overGraph } from '../graph/resident';
import type { GraphProblem } from '../graph/problem';
import { termsOf } from '../graph/sums';
import { countUses } from '../graph/uses';
import type { NodeId } from '../graph/graph';
import { Op } from '../graph/operations';

/** Σ weight·variable over some of the variables, plus the nodes that are the rest of the sum. */
export interface LinearForm {
  node: NodeId;
  weights: Float64Array;
  rest: { node: NodeId; weight: number }[];
  isRoot: boolean;
}

const MAX_COLUMNS = 100;
/** A sum that is an operand of something else, and one that is only a row or the objective. */
const [INNER, ROOT] = [1, 2];
const SEVERAL = MAX_COLUMNS + 1;
/** In a problem with more variables than that, only those with so many uses are looked at. */
const DENSE = 50;
/** Sums times the square of the columns. */
const MAX_WORK = 2e7;

/** One more than the most that are of use, if there are so many. */
function muchUsedVariables({ graph, lower, upper }: GraphProblem, uses: Int32Array): number[] {
  const least = lower.length > MAX_COLUMNS ? DENSE : 2;
  const list = new Int32Array(MAX_COLUMNS + 1);
  const count = overGraph(graph, (space, inside) =>
    space.listMuchUsed(inside, uses, lower, upper, lower.length, least, list, list.length),
  );
  return [...list.subarray(0, count)];
}

/**
 * The variables that are used again and again, as the coefficients of a regression are, and all the sums through
 * which they enter the problem. Nothing if no two of them share a sum. Of more than `most` sums, one in `stride` is read.
 */
export function findLinearForms(
  problem: GraphProblem,
  most = Infinity,
  leftOut?: ReadonlySet<number>,
): { columns: number[]; forms: LinearForm[]; stride: number } | undefined {
  const { graph, objective, rows } = problem;
  const { op, first } = graph;
  const uses = countUses(problem);
  const columns = muchUsedVariables(problem, uses).filter((j) => !leftOut?.has(j));
  if (columns.length < 2 || columns.length > MAX_COLUMNS) return undefined;

  const places = new Int32Array(problem.lower.length).fill(-1);
  columns.forEach((j, place) => (places[j] = place));
  const placeOf = (node: NodeId): number => (op[node] === Op.Variable ? places[first[node]] : -1);
  const held = new Uint8Array(uses.length);
  overGraph(graph, (space, inside) => space.markColumnsHeld(inside, uses, places, SEVERAL, held));
  if (!held.includes(SEVERAL)) return undefined;
  const roles = new Uint8Array(uses.length);
  for (let node = 0; node < uses.length; node++) {
    if (uses[node] === 0 || held[node]) continue;
    for (let k = graph.arity(node) - 1; k >= 0; k--)
      if (held[graph.operand(node, k)]) roles[graph.operand(node, k)] = INNER;
  }
  if (held[objective]) roles[objective] ||= ROOT;
  for (const root of rows) if (held[root]) roles[root] ||= ROOT;
  let count = 0;
  for (let node = 0; node < roles.length; node++) if (roles[node]) count++;
  if (count * columns.length ** 2 > MAX_WORK) return undefined;
  const stride = Math.ceil(count / most) || 1;

  const known = new Map<NodeId, LinearForm>();
  const read = (node: NodeId): LinearForm => {
    const form: LinearForm = {
      node,
      weights: new Float64Array(columns.length),
      rest: [],
      isRoot: roles[node] !== INNER,
    };
    for (const term of termsOf(graph, uses, node)) {
      const place = placeOf(term.node);
      const shared = known.get(term.node);
      if (place >= 0) form.weights[place] += term.weight;
      else if (!shared) form.rest.push(term);
      else {
        shared.weights.forEach((weight, k) => (form.weights[k] += term.weight * weight));
        for (const part of shared.rest) form.rest.push({ node: part.node, weight: term.weight * part.weight });
      }
    }
    return form;
  };
  let restSize = 0;
  const forms: LinearForm[] = [];
  for (let node = 0, seen = 0; node < uses.length; node++) {
    if (!held[node]) continue;
    const isShared = uses[node] > 1 && op[node] !== Op.Variable;
    const isWanted = roles[node] !== 0 && seen++ % stride === 0;
    if (!isShared && !isWanted) continue;
    const form = read(node);
    if (isShared || op[node] === Op.Variable) known.set(node, form);
    if (isWanted) forms.push(form);
    // A chain of shared sums can double at every link.
    if ((restSize += form.rest.length) > 4 * uses.length) return undefined;
  }
  return { columns, forms, stride };
}
