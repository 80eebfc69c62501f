import { List } from '../../engine/assembly/list';
import { newIndices, newRoom, newZeros, Indices } from '../../engine/assembly/memory';
import { Flags, Ints, Out } from '../../engine/assembly/spans';
import { Graph } from '../../graph/assembly/graph';
import { Op } from '../../graph/op';

/** A subexpression in no more variables than this is never worth a variable of its own. */
const NARROW = 16;
/** Derivative terms that one operation may cause, and that all wide ones may together. */
const MAX_TERMS_EACH = 200_000;
const MAX_TERMS_IN_ALL = 8_000_000;

/** Nodes in a branch of an `if`, where they need not be defined. */
function findGuarded(graph: Graph): Flags {
  const guarded = changetype<Flags>(newZeros(graph.size));
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!guarded[node] && graph.op(node) !== Op.If) continue;
    for (let position = graph.arity(node) - 1; position >= 0; position--) guarded[graph.operand(node, position)] = 1;
  }
  return guarded;
}

class WidthSurvey {
  /** At least the number of variables under each node; exactly that once measured. */
  private readonly widths: Indices;
  /** Where a measured node's variables begin in `lists`, or 0. A lifted node is its own variable. */
  private listStart: Indices = newIndices(0);
  private readonly lists: List<i32> = new List<i32>();
  private readonly pending: List<i32> = new List<i32>();
  /** The root that each node was last met under, plus 1. */
  private visited: Indices = newIndices(0);

  constructor(
    private readonly graph: Graph,
    private readonly uses: Ints,
    private readonly guarded: Flags,
    private readonly variableCount: i32,
    private readonly lifted: Flags,
  ) {
    this.widths = changetype<Indices>(newRoom(4 * graph.size));
    this.lists.push(0);
    lifted.clear(graph.size);
  }

  /** Lifts what causes more than `maxTermsEach`. False if the rest causes more than `maxTermsInAll`. */
  run(maxTermsEach: f64, maxTermsInAll: f64): bool {
    const graph = this.graph;
    const widths = this.widths;
    const uses = this.uses;
    let total: f64 = 0;
    for (let node = 0; node < graph.size && total <= maxTermsInAll; node++) {
      const op = graph.op(node);
      widths[node] = uses[node] === 0 || op <= Op.Variable ? i32(op === Op.Variable) : this.widthOfOperands(node);
      if (widths[node] <= NARROW) continue;
      if (op !== Op.If && !graph.isLinear(node)) {
        const a = f64(this.measure(graph.first[node]));
        const b = op < Op.Add ? 0 : f64(this.measure(graph.second[node]));
        const terms = op === Op.Multiply ? a * b : op === Op.Divide ? a * b + (b * b) / 2 : ((a + b) * (a + b)) / 2;
        if (terms <= maxTermsEach) total += terms;
        else
          for (let position = graph.arity(node) - 1; position >= 0; position--)
            this.lift(graph.operand(node, position));
        widths[node] = this.widthOfOperands(node);
      }
      if (uses[node] > 1) {
        const terms = f64(uses[node]) * this.measure(node);
        if (terms <= maxTermsEach) total += terms;
        else this.lift(node);
      }
    }
    return total <= maxTermsInAll;
  }

  @inline private widthOfOperands(node: i32): i32 {
    const graph = this.graph;
    let width = 0;
    for (let position = graph.arity(node) - 1; position >= 0; position--)
      width += this.widths[graph.operand(node, position)];
    return min(width, this.variableCount);
  }

  private lift(node: i32): void {
    if (this.widths[node] <= NARROW || this.guarded[node]) return;
    this.lifted[node] = 1;
    this.widths[node] = 1;
  }

  private measure(root: i32): i32 {
    const graph = this.graph;
    const lists = this.lists;
    const pending = this.pending;
    const widths = this.widths;
    if (widths[root] <= NARROW) return widths[root];
    if (this.visited.length === 0) {
      this.listStart = newIndices(graph.size);
      this.visited = newIndices(graph.size);
    }
    const visited = this.visited;
    const listStart = this.listStart;
    if (listStart[root] > 0) return widths[root];
    const start = lists.length;
    for (pending.push(root); pending.length > 0;) {
      pending.length--;
      const node = pending.data[pending.length];
      if (visited[node] === root + 1) continue;
      visited[node] = root + 1;
      const known = listStart[node];
      if (graph.op(node) === Op.Variable || this.lifted[node]) lists.push(node);
      else if (known > 0) for (let k = known; k < known + widths[node]; k++) pending.push(lists.data[k]);
      else
        for (let position = graph.arity(node) - 1; position >= 0; position--)
          pending.push(graph.operand(node, position));
    }
    listStart[root] = start;
    return (widths[root] = lists.length - start);
  }
}

/** Marks the subexpressions whose many variables would make the derivatives dense. */
export function markWide(graph: Graph, uses: Ints, variableCount: i32, lifted: Out<Flags>): void {
  const guarded = findGuarded(graph);
  if (!new WidthSurvey(graph, uses, guarded, variableCount, lifted).run(MAX_TERMS_EACH, MAX_TERMS_IN_ALL))
    new WidthSurvey(graph, uses, guarded, variableCount, lifted).run(NARROW, Infinity);
}
