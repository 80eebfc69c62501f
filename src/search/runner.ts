import { CompiledProblem } from '../derivatives/compiled-problem';
import { problemOf } from '../derivatives/from-model';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { GraphProblem, SmoothProblem, Solution } from '../derivatives/problem';
import { isFeasibleFarOut } from '../referee/far-out';
import { checkKkt, measure, type KktReport } from '../referee/kkt-check';
import { asInequalities } from '../reformulation/inequalities';
import { liftWideSubexpressions } from '../reformulation/lifting';
import { presolve, removeFixedVariables } from '../reformulation/presolve';
import { reformulate, type Reformulation } from '../reformulation/reformulation';
import { smoothKinks } from '../reformulation/smoothing';
import { runSolver } from '../solver';
import type { Iteration } from '../solver/outer-loop';
import { PHI1 } from '../solver/phi';
import { Interruption, type Candidate, type EndReason, type SolverContext } from '../solver/policy';
import { spaceFillingStart } from '../solver/space-filling';
import { reviewFeasibility } from './feasibility-review';
import { historyRow, objectiveSign, type HistoryRow } from './history';
import { DEFAULT_SOLVE_OPTIONS, type ReadyProblem } from './ready-problem';
import { SIDE_ITERATIONS, type Outcome, type SideSolve } from './side-solve';
import { Trends } from './trends';

/** One run of the method. It is plain data, so that it can pass between threads. */
export interface Run {
  reason: EndReason;
  /** On the user's problem. Absent if the method never reached a point. */
  report?: KktReport;
  history: HistoryRow[];
  /** The point and multipliers of each row of the history, if they were asked for and fit in memory. */
  path?: Solution[];
  /** Whether the largest multiplier was still rising at the end. */
  multipliersGrow?: boolean;
  /** Whether a variable was still moving outwards. */
  pointDrifts?: boolean;
}

export interface RunSettings extends Pick<ReadyProblem, 'options' | 'phi'> {
  /** −1 where the history is to show a maximised objective. */
  objectiveSign?: number;
  recordsPath?: boolean;
  isSideSolve?: boolean;
}

const MAX_PATH_NUMBERS = 2e7;

interface Prepared extends Reformulation {
  compiled: SmoothProblem;
  /** The same variables, while they still have their bounds. */
  boxed: GraphProblem;
}

/** Makes the checkpoint that ends a solve. `deadline` is a time as Date.now() gives it. */
export function checkpointFor(deadline: number, shouldStop?: () => boolean): () => void {
  return () => {
    if (shouldStop?.()) throw new Interruption('cancelled');
    if (Date.now() > deadline) throw new Interruption('time-limit');
  };
}

/** Reformulates and compiles a problem once, then runs the method from any of its starts. */
export class Runner {
  readonly evaluator: PlainEvaluator;
  private prepared?: Prepared;
  private constraintsAlone?: Outcome;

  constructor(
    problem: GraphProblem,
    private readonly settings: RunSettings,
    private readonly checkpoint: () => void,
  ) {
    this.evaluator = new PlainEvaluator(problem);
  }

  run(startIndex: number, onIteration?: (row: HistoryRow) => void): Run {
    const history: HistoryRow[] = [];
    const { start, rows } = this.evaluator.problem;
    const trends = new Trends();
    let path: Solution[] | undefined = this.settings.recordsPath ? [] : undefined;
    try {
      const prepared = (this.prepared ??= this.prepare());
      const ending = this.iterate(prepared, startIndex, (iteration) => {
        history.push(historyRow(iteration, this.evaluator, this.settings.objectiveSign));
        if (history.length * (start.length + rows.length) > MAX_PATH_NUMBERS) path = undefined;
        trends.observe(iteration);
        path?.push(prepared.restore(iteration.candidate));
        onIteration?.(history[history.length - 1]);
      });
      const { wasFeasible, multipliersGrow, pointDrifts } = trends;
      const reviewed =
        wasFeasible || this.settings.isSideSolve
          ? ending
          : reviewFeasibility(this.evaluator, ending, history.length - 1, () => this.solveConstraints());
      return { ...reviewed, history, path, multipliersGrow, pointDrifts };
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      return { reason: error.reason, history };
    }
  }

  /** This begins at the given start, so one solve serves the runs from all starts. */
  private solveConstraints(): Outcome {
    const { problem } = this.evaluator;
    this.constraintsAlone ??= sideSolve(this.checkpoint)({ ...problem, objective: problem.graph.constant(0) });
    return this.constraintsAlone;
  }

  private prepare(): Prepared {
    const isPaper = this.settings.options.method === 'paper';
    let boxed: GraphProblem | undefined;
    const steps = isPaper
      ? [
          smoothKinks,
          removeFixedVariables,
          liftWideSubexpressions,
          (problem: GraphProblem) => asInequalities((boxed = problem)),
        ]
      : [smoothKinks, presolve, liftWideSubexpressions];
    const reformulation = reformulate(this.evaluator.problem, steps, this.checkpoint);
    const { problem } = reformulation;
    return { ...reformulation, boxed: boxed ?? problem, compiled: new CompiledProblem(problem, this.checkpoint) };
  }

  private iterate(prepared: Prepared, startIndex: number, onIteration: (iteration: Iteration) => void): Outcome {
    const { problem, compiled, boxed, restore, restorePoint } = prepared;
    const { evaluator, checkpoint } = this;
    const { method, tolerance, maxIterations, lambda0, c0, starts, seed } = this.settings.options;
    const feasibilityOnly = problem.graph.isConstant(problem.objective);
    const reports = new WeakMap<Candidate, KktReport>();
    const reportOn = (candidate: Candidate): KktReport => {
      // With nothing to minimise, multipliers of 0 are right at any feasible point.
      const y = feasibilityOnly ? new Float64Array(candidate.y.length) : candidate.y;
      const report = reports.get(candidate) ?? checkKkt(evaluator, restore({ x: candidate.x, y }), tolerance);
      reports.set(candidate, report);
      return report;
    };
    const context: SolverContext = {
      start: spaceFillingStart(boxed, startIndex, starts, seed),
      *subproblemStarts() {
        for (let index = 1; index < starts; index++) yield spaceFillingStart(boxed, index, starts, seed);
      },
      phi: this.settings.phi,
      tolerance,
      maxIterations,
      λ0: lambda0,
      c0,
      feasibilityOnly,
      referee: {
        measure: (x) => measure(evaluator, restorePoint(x)),
        isFeasibleFarOut: (x) => isFeasibleFarOut(evaluator, restorePoint(x)),
        shortfall: (candidate) => reportOn(candidate).shortfall,
      },
      checkpoint,
    };
    const { reason, candidate } = runSolver(compiled, method, context, onIteration);
    // At an infeasible point, the multipliers say which constraints conflict.
    if (reason === 'infeasible' && candidate)
      return { reason, report: checkKkt(evaluator, restore(candidate), tolerance) };
    return { reason, report: candidate && reportOn(candidate) };
  }
}

/** Solves the problems that an explanation needs, whatever the user's options. */
export function sideSolve(checkpoint: () => void): SideSolve {
  const settings = {
    options: { ...DEFAULT_SOLVE_OPTIONS, maxIterations: SIDE_ITERATIONS },
    phi: PHI1,
    isSideSolve: true,
  };
  return (problem) => new Runner(problem, settings, checkpoint).run(0);
}

/** A runner for the user's own problem. */
export function runnerFor(ready: ReadyProblem, checkpoint: () => void, recordsPath = false): Runner {
  const { model, options, phi } = ready;
  return new Runner(problemOf(model), { options, phi, objectiveSign: objectiveSign(model), recordsPath }, checkpoint);
}
