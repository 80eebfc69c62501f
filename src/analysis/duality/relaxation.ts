// A problem with its constraints moved into the objective, and the points at which that has been minimised.

import { problemOf } from '../../derivatives/from-model';
import { PlainEvaluator } from '../../derivatives/plain-evaluator';
import { DEFAULT_SOLVE_OPTIONS, type ReadyProblem } from '../../descent/ready-problem';
import { runnerOn } from '../../descent/runner';
import type { NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import type { GraphProblem } from '../../graph/problem';
import { nonlinearVariables } from '../../graph/uses';
import { dot } from '../../linalg/vectors';
import { guessScale } from '../../scale/first-guess';
import { searchIntegers } from '../../search/integers';
import { searchInScale } from '../../search/scaled-search';
import { PHI1 } from '../../solver/phi';

/** A slope along a ray within this share of its terms is 0 but for the multipliers' own error. */
const LEVEL = 1e-8;
/** As a share of each variable's range. */
const NEARBY = 0.01;
const TRACE = 1e-9;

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

/** A way in which a variable that stands only in linear terms can go without end, with the slopes of f and g along it. */
export interface Ray {
  variable: number;
  f: number;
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
  /** The Lagrangian must not fall along any of these. */
  rays: Ray[] = [];
  /** To which gaps are relative. */
  readonly size: number;
  private readonly evaluator: PlainEvaluator;

  constructor(
    private readonly ready: ReadyProblem,
    optimum: Float64Array,
    readonly checkpoint: () => void,
    /** Whether the optimum is 0 but for rounding. */
    isZero: boolean,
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
    this.witnesses.push({
      ...first,
      f: isZero ? 0 : first.f,
      g: first.g.map((g, k) => (this.sides[k].isOfEquality ? 0 : Math.min(0, g))),
    });
    this.size = this.sizeOfOptimum();
  }

  get optimum(): Witness {
    return this.witnesses[0];
  }

  /** It takes a gradient for each side, so only a small problem asks for them. */
  findRays(): void {
    const { problem, optimum, evaluator } = this;
    const isNonlinear = nonlinearVariables(problem);
    evaluator.evaluate(optimum.x);
    const slopesOf = (weight: number, side: number): Float64Array =>
      evaluator
        .gradient(
          weight,
          optimum.g.map((_, k) => Number(k === side)),
        )
        .values.slice();
    const [ofObjective, ofSides] = [slopesOf(1, -1), this.sides.map((_, k) => slopesOf(0, k))];
    this.rays = [...isNonlinear.keys()].flatMap((variable) =>
      [problem.lower[variable], problem.upper[variable]]
        .filter((bound) => !isNonlinear[variable] && !Number.isFinite(bound))
        .map(Math.sign)
        .map((way) => ({
          variable,
          f: way * ofObjective[variable],
          g: Float64Array.from(ofSides, (slopes) => way * slopes[variable]),
        })),
    );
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
    const [lower, upper] = [this.problem.lower.slice(), this.problem.upper.slice()];
    for (const { variable, f, g } of this.rays) {
      const isLevel = Math.abs(f + dot(λ, g)) <= LEVEL * (Math.abs(f) + dot(λ, g.map(Math.abs)));
      if (isLevel) lower[variable] = upper[variable] = this.optimum.x[variable];
    }
    const none = new Float64Array(0);
    return {
      ...this.paperForm,
      graph,
      objective,
      lower,
      upper,
      rows: new Int32Array(0),
      rowLower: none,
      rowUpper: none,
    };
  }

  /** The least that a function of f and g takes at the points met so far. */
  least(valueAt: (witness: Witness) => number): number {
    return this.witnesses.reduce((least, witness) => Math.min(least, valueAt(witness)), Infinity);
  }

  /** An optimum of 0 has no size, and takes a trace of the objective nearby. */
  private sizeOfOptimum(): number {
    const { evaluator, optimum, problem } = this;
    const widths = problem.lower.map((lower, j) =>
      problem.upper[j] - lower < Infinity ? problem.upper[j] - lower : Math.abs(optimum.x[j]),
    );
    const moved = (way: number): Float64Array =>
      optimum.x.map((x, j) => Math.max(problem.lower[j], Math.min(problem.upper[j], x + way * NEARBY * widths[j])));
    const nearby = [-1, 1].map((way) => Math.abs(evaluator.evaluate(moved(way)))).filter(Number.isFinite);
    return Math.max(Math.abs(optimum.f), TRACE * Math.max(0, ...nearby));
  }

  /** What a dual value leaves to the optimum, and 0 if that is within the solves' own tolerance. */
  gapTo(dualValue: number): number {
    const gap = this.optimum.f - dualValue;
    return gap <= this.ready.options.tolerance * this.size ? 0 : gap;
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
