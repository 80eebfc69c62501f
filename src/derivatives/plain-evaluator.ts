import type { Engine, Tenant } from '../engine/engine';
import type { NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import { LastPoint } from './last-point';
import { GRAPH_PASSES, putGraph, type Exports } from './module';
import { normSlopes } from './partials';
import type { GraphProblem, KinkShares, NormPulls } from '../graph/problem';

/** Graphs up to this size take turns in one engine. */
const SHARING_NODES = 3000;
/** Enough for a node, a row or a variable. */
const BYTES_EACH = 40;

export interface Gradient {
  values: Float64Array;
  /** For each component, the sum of the sizes of its terms: how much cancelled to give it. */
  magnitudes: Float64Array;
}

/**
 * Evaluates the graph node by node. It shares no derivative code with the compiled evaluator, so it
 * can vouch for that one's answers.
 */
export class PlainEvaluator {
  /** Every node's value at the point last evaluated. */
  readonly values: Float64Array;
  /** Every node's derivative in the gradient last taken. */
  readonly adjoints: Float64Array;
  private readonly engine: Engine<Exports>;
  private readonly tenant: Tenant = {};
  private readonly sweeps: number;
  /** Views of the engine's memory. In the shared one, they hold this graph's numbers only during a `run`. */
  private readonly inside: Record<'values' | 'adjoints' | 'byVariable' | 'byRow', Float64Array>;
  private readonly point: LastPoint;
  private bounds: Float64Array | undefined;
  private checkpoint: (() => void) | undefined;

  constructor(readonly problem: GraphProblem) {
    const { graph, rows, start } = problem;
    const maxBytes = BYTES_EACH * (graph.size + rows.length + start.length);
    const engine = (this.engine = GRAPH_PASSES.engine(graph.size <= SHARING_NODES, maxBytes));
    [this.sweeps, this.inside] = engine.run(this.tenant, (module) => {
      const sweeps = module.newSweeps(putGraph(engine, module, graph), engine.put(rows), start.length);
      const inside = {
        values: engine.numbersAt(module.valuesOf(sweeps)),
        adjoints: engine.numbersAt(module.adjointsOf(sweeps)),
        byVariable: engine.numbersAt(module.byVariableOf(sweeps)),
        byRow: engine.numbersAt(module.byRowOf(sweeps)),
      };
      return [sweeps, inside];
    });
    this.values = engine.isShared ? new Float64Array(graph.size) : this.inside.values;
    this.adjoints = engine.isShared ? new Float64Array(graph.size) : this.inside.adjoints;
    this.point = new LastPoint(start.length);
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
    if (!this.point.equals(x)) {
      this.checkpoint?.();
      this.point.set(x);
      this.bounds = undefined;
      this.engine.run(this.tenant, (module) => {
        this.inside.byVariable.set(this.point.x);
        module.forward(this.sweeps);
        if (this.engine.isShared) this.values.set(this.inside.values);
      });
    }
    return this.values[this.problem.objective];
  }

  row(index: number): number {
    return this.values[this.problem.rows[index]];
  }

  /** The branch that an `If` node took. */
  branchOf(node: NodeId): NodeId {
    return this.engine.run(this.tenant, (module) => module.branchOf(this.sweeps, node));
  }

  /** The gradient of objectiveWeight·f + Σ y·row at the point last evaluated. */
  gradient(objectiveWeight: number, y?: Float64Array, kinkShares?: KinkShares): Gradient {
    const { objective, rows, start } = this.problem;
    const { inside, sweeps } = this;
    this.checkpoint?.();
    return this.engine.run(this.tenant, (module) => {
      if (y) inside.byRow.set(y.length > rows.length ? y.subarray(0, rows.length) : y);
      let end = module.seed(sweeps, objective, objectiveWeight, y !== undefined);
      for (const [node, share] of [...(kinkShares ?? [])].sort(([a], [b]) => b - a)) {
        if (node >= end) continue;
        module.backward(sweeps, node + 1, end);
        for (const [operand, slope] of this.slopesOfKink(node, share)) module.passFrom(sweeps, node, operand, slope);
        end = node;
      }
      module.backward(sweeps, 0, end);
      if (this.engine.isShared) this.adjoints.set(inside.adjoints);
      return { values: inside.byVariable.slice(0, start.length), magnitudes: inside.byVariable.slice(start.length) };
    });
  }

  /** For each node, a first-order bound on its rounding error, in units of the machine precision. */
  roundingBounds(): Float64Array {
    if (this.bounds) return this.bounds;
    const { engine, sweeps } = this;
    this.checkpoint?.();
    return (this.bounds = engine.run(this.tenant, (module) => engine.numbersAt(module.boundRounding(sweeps)).slice()));
  }

  private slopesOfKink(node: NodeId, share: number | NormPulls): [operand: NodeId, slope: number][] {
    const { op, first, second } = this.problem.graph;
    if (typeof share === 'object')
      return Array.from(normSlopes(share, this.inside.adjoints[node]), (slope, k) => [share.components[k].node, slope]);
    if (op[node] === Op.Abs) return [[first[node], 2 * share - 1]];
    return [
      [first[node], share],
      [second[node], 1 - share],
    ];
  }
}
