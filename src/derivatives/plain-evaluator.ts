import type { NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import { putGraph } from '../graph/resident';
import { normSlopes } from './partials';
import { Tenant } from './tenant';
import type { GraphProblem, KinkShares, NormPulls } from '../graph/problem';

/** Graphs up to this size take turns in one workspace. */
const SHARING_NODES = 3000;
/** Enough for a node, a row or a variable. */
const BYTES_EACH = 128;

export interface Gradient {
  values: Float64Array;
  /** For each component, the sum of the sizes of its terms: how much cancelled to give it. */
  magnitudes: Float64Array;
  /** The derivative by each kink that was given a share. */
  byKink: Map<NodeId, number>;
}

/**
 * Evaluates the graph node by node. It shares no derivative code with the compiled evaluator, so it
 * can vouch for that one's answers.
 */
export class PlainEvaluator {
  /** Every node's value at the point last evaluated. */
  readonly values: Float64Array;
  private readonly tenant: Tenant;
  private readonly sweeps: number;
  /** Views of the workspace. In the shared one, they hold this graph's numbers only until another enters. */
  private readonly inside: Record<'values' | 'pairs' | 'byVariable' | 'byRow', Float64Array>;
  private bounds: Float64Array | undefined;
  private rowBounds: Float64Array | undefined;
  private checkpoint: (() => void) | undefined;

  constructor(readonly problem: GraphProblem) {
    const { graph, rows, start } = problem;
    const maxBytes = BYTES_EACH * (graph.size + rows.length + start.length);
    const { isShared } = (this.tenant = new Tenant(graph.size <= SHARING_NODES, maxBytes));
    const space = this.tenant.enter();
    const sweeps = (this.sweeps = space.newSweeps(putGraph(space, graph), space.copyOf(rows).byteOffset, start.length));
    this.inside = {
      values: space.numbersAt(space.valuesOf(sweeps)),
      pairs: space.numbersAt(space.pairsOf(sweeps)),
      byVariable: space.numbersAt(space.byVariableOf(sweeps)),
      byRow: space.numbersAt(space.byRowOf(sweeps)),
    };
    this.values = isShared ? new Float64Array(graph.size) : this.inside.values;
  }

  /** Calls the checkpoint before each pass over the graph that `work` makes. */
  interruptibly<T>(checkpoint: () => void, work: () => T): T {
    const outer = this.checkpoint;
    this.checkpoint = checkpoint;
    try {
      return work();
    } finally {
      this.checkpoint = outer;
    }
  }

  /** Returns the objective. */
  evaluate(x: Float64Array): number {
    const { tenant } = this;
    const { length } = this.problem.start;
    this.checkpoint?.();
    if (tenant.enter().forward(this.sweeps, x.length > length ? x.subarray(0, length) : x)) {
      this.bounds = this.rowBounds = undefined;
      if (tenant.isShared) this.values.set(this.inside.values);
    }
    return this.values[this.problem.objective];
  }

  row(index: number): number {
    return this.values[this.problem.rows[index]];
  }

  /** Each row's value. The next call to any evaluator may overwrite them. */
  rows(): Float64Array {
    this.tenant.enter().gatherValues(this.sweeps, this.problem.objective);
    return this.inside.byRow.subarray(0, -1);
  }

  /** The branch that an `If` node took. */
  branchOf(node: NodeId): NodeId {
    return this.tenant.enter().branchOf(this.sweeps, node);
  }

  /** The gradient of objectiveWeight·f + Σ y·row at the point last evaluated. */
  gradient(objectiveWeight: number, y?: Float64Array, kinkShares?: KinkShares): Gradient {
    const { objective, rows, start } = this.problem;
    const { inside, sweeps } = this;
    this.checkpoint?.();
    const space = this.tenant.enter();
    if (y) inside.byRow.set(y.length > rows.length ? y.subarray(0, rows.length) : y);
    let end = space.seed(sweeps, objective, objectiveWeight, y !== undefined);
    const byKink = new Map<NodeId, number>();
    for (const [node, share] of [...(kinkShares ?? [])].sort(([a], [b]) => b - a)) {
      if (node >= end) continue;
      space.backward(sweeps, node + 1, end);
      for (const [operand, slope] of this.slopesOfKink(node, share)) space.passFrom(sweeps, node, operand, slope);
      byKink.set(node, inside.pairs[2 * node]);
      inside.pairs.fill(0, 2 * node, 2 * node + 2);
      end = node;
    }
    space.backward(sweeps, 0, end);
    return {
      values: inside.byVariable.slice(0, start.length),
      magnitudes: inside.byVariable.slice(start.length),
      byKink,
    };
  }

  /** For each node, a first-order bound on its rounding error, in units of the machine precision. */
  roundingBounds(): Float64Array {
    return (this.bounds ??= this.boundRounding((byNode) => byNode.slice()));
  }

  /** The same for each row, and then the objective. */
  rowRoundingBounds(): Float64Array {
    return (this.rowBounds ??= this.boundRounding(() => this.inside.byRow.slice()));
  }

  private boundRounding(read: (byNode: Float64Array) => Float64Array): Float64Array {
    this.checkpoint?.();
    this.tenant.enter().boundRounding(this.sweeps, this.problem.objective);
    const byNode = this.inside.pairs.subarray(0, this.values.length);
    const bounds = read(byNode);
    byNode.fill(0);
    return bounds;
  }

  private slopesOfKink(node: NodeId, share: number | NormPulls): [operand: NodeId, slope: number][] {
    const { op, first, second } = this.problem.graph;
    if (typeof share === 'object')
      return Array.from(normSlopes(share, this.inside.pairs[2 * node]), (slope, k) => [
        share.components[k].node,
        slope,
      ]);
    if (op[node] === Op.Abs) return [[first[node], 2 * share - 1]];
    return [
      [first[node], share],
      [second[node], 1 - share],
    ];
  }
}
