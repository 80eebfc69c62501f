// A problem with its constraints moved into the objective, and the points at which that has been minimised.

import { problemOf } from '../../derivatives/from-model';
import { PlainEvaluator } from '../../derivatives/plain-evaluator';
import { DEFAULT_SOLVE_OPTIONS, type ReadyProblem } from '../../descent/ready-problem';
import { runnerOn } from '../../descent/runner';
import type { NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import type { GraphProblem } from '../../graph/problem';
import { guessScale } from '../../scale/first-guess';
import { searchIntegers } from '../../search/integers';
import { searchInScale } from '../../search/scaled-search';
import { PHI1 } from '../../solver/phi';

/** One g ≤ 0. An equality or a range has two. */
export interface Side {
  row: number;
  /** 1 for the row's upper limit, and −1 for its lower. */
  sign: number;
  isOfEquality: boolean;
}

/** A point within the bounds. */
export interface Witness {
  x: Float64Array;
  f: number;
  /** By side. */
  g: Float64Array;
}

export interface Minimum {
  /** Absent if no feasible point was found. */
  at?: Witness;
  isUnbounded: boolean;
  isProved: boolean;
}

export class Relaxation {
  readonly problem: GraphProblem;
  readonly sides: Side[] = [];
  /** The problem as the paper has it, with a row g ≤ 0 for each side. */
  readonly paperForm: GraphProblem;
  /** Each gives an upper bound on every dual function. The first is the optimum. */
  readonly witnesses: Witness[] = [];
  private readonly evaluator: PlainEvaluator;

  constructor(
    private readonly ready: ReadyProblem,
    optimum: Float64Array,
    readonly checkpoint: () => void,
    private readonly onStep?: () => void,
  ) {
    const problem = (this.problem = problemOf(ready.model));
    const graph = problem.graph.copy();
    const rows: NodeId[] = [];
    problem.rows.forEach((body, row) => {
      const limits = [problem.rowUpper[row], problem.rowLower[row]];
      limits.forEach((limit, k) => {
        if (!Number.isFinite(limit)) return;
        this.sides.push({ row, sign: k === 0 ? 1 : -1, isOfEquality: limits[0] === limits[1] });
        const constant = graph.constant(limit);
        rows.push(k === 0 ? graph.binary(Op.Subtract, body, constant) : graph.binary(Op.Subtract, constant, body));
      });
    });
    const [rowLower, rowUpper] = [-Infinity, 0].map((limit) => new Float64Array(rows.length).fill(limit));
    this.paperForm = { ...problem, graph, rows: Int32Array.from(rows), rowLower, rowUpper, start: optimum };
    this.evaluator = new PlainEvaluator(this.paperForm);
    const first = this.witnessAt(optimum);
    // It is feasible but for the solver's residue.
    this.witnesses.push({ ...first, g: first.g.map((g, k) => (this.sides[k].isOfEquality ? 0 : Math.min(0, g))) });
  }

  get optimum(): Witness {
    return this.witnesses[0];
  }

  /** From a signed multiplier for each row. */
  bySide(y: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.sides, ({ row, sign }) => Math.max(0, sign * y[row]));
  }

  byRow(λ: ArrayLike<number>): Float64Array {
    const y = new Float64Array(this.problem.rows.length);
    this.sides.forEach(({ row, sign }, k) => (y[row] += sign * λ[k]));
    return y;
  }

  /** min f + Σ λg over the bounds. */
  lagrangian(λ: Float64Array): GraphProblem {
    const graph = this.paperForm.graph.copy();
    const objective = this.paperForm.rows.reduce(
      (sum, g, k) => (λ[k] === 0 ? sum : graph.binary(Op.Add, sum, graph.binary(Op.Multiply, graph.constant(λ[k]), g))),
      this.paperForm.objective,
    );
    const none = new Float64Array(0);
    return { ...this.paperForm, graph, objective, rows: new Int32Array(0), rowLower: none, rowUpper: none };
  }

  /** The least that a function of f and g takes at the points met so far. */
  least(valueAt: (witness: Witness) => number): number {
    return this.witnesses.reduce((least, witness) => Math.min(least, valueAt(witness)), Infinity);
  }

  /** What a dual value leaves to the optimum, and 0 if that is within the solves' own tolerance. */
  gapTo(dualValue: number): number {
    const gap = this.optimum.f - dualValue;
    return gap <= this.ready.options.tolerance * Math.abs(this.optimum.f) ? 0 : gap;
  }

  /** A quick global search, of a problem in the same variables. Its best point becomes a witness. */
  async minimize(problem: GraphProblem): Promise<Minimum> {
    const { checkpoint } = this;
    const { model, options: own } = this.ready;
    checkpoint();
    const options = { ...DEFAULT_SOLVE_OPTIONS, gap: own.gap, tolerance: own.tolerance, workers: 1 };
    const ready = {
      model: { ...model, variables: { ...model.variables, hasWrittenStart: false } },
      options,
      phi: PHI1,
    };
    const searchContinuous = (): ReturnType<typeof searchInScale> => {
      const runner = runnerOn(problem, ready, checkpoint, false, guessScale(problem));
      return searchInScale(runner, ready, [runner.run(0)], { checkpoint });
    };
    const { answer, global } = await (model.discrete.length > 0
      ? searchIntegers(
          problem,
          model.discrete,
          { ...ready, objectiveSign: 1, recordsPath: false },
          { checkpoint, deadline: Infinity },
        )
      : searchContinuous());
    checkpoint();
    this.onStep?.();
    const found = answer?.report?.isFeasible ? this.witnessAt(answer.report.x) : undefined;
    const at = found && Number.isFinite(found.f) && found.g.every(Number.isFinite) ? found : undefined;
    if (at) this.witnesses.push(at);
    return { at, isUnbounded: answer?.reason === 'unbounded', isProved: global?.proved === true };
  }

  private witnessAt(point: Float64Array): Witness {
    const { lower, upper } = this.problem;
    const x = point.map((value, j) => Math.max(lower[j], Math.min(upper[j], value)));
    const f = this.evaluator.evaluate(x);
    return { x, f, g: Float64Array.from(this.sides, (_, k) => this.evaluator.row(k)) };
  }
}
