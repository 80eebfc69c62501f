import { CompiledProblem } from '../derivatives/compiled-problem';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import { inWorkspace, workspace } from '../engine/workspace';
import type { GraphProblem, Solution } from '../graph/problem';
import { isFarOut, isFeasibleToRounding } from '../referee/far-out';
import { checkKkt, measure, type KktReport } from '../referee/kkt-check';
import { conditionsOf } from '../reformulation/complementarity';
import { separateLikeVariables } from '../reformulation/conditioning';
import { asInequalities } from '../reformulation/inequalities';
import { liftWideSubexpressions } from '../reformulation/lifting';
import { presolve, removeFixedVariables } from '../reformulation/presolve';
import { reformulate, type Reformulation } from '../reformulation/reformulation';
import { smoothKinks } from '../reformulation/smoothing';
import { asWritten, inOwnUnits } from '../reformulation/units';
import { runSolver } from '../solver';
import type { Iteration } from '../solver/outer-loop';
import { PHI1 } from '../solver/phi';
import { Interruption, type Candidate, type SolverContext } from '../solver/policy';
import { spaceFillingStart } from '../solver/space-filling';
import { PairedDescent } from './complementarity/paired-descent';
import { GlobalStep, type SubproblemTally } from './paper-step';
import { DEFAULT_SOLVE_OPTIONS, type ReadyProblem } from './ready-problem';
import { SIDE_ITERATIONS, wasInterrupted, type Outcome, type SideSolve } from './side-solve';
import { withTracesPlaced } from './traces';

/** A norm of more components seldom ends at its tip, and is cheaper as it stands. */
const SHORT_NORM = 8;
const BRIEF_ITERATIONS = 20;

type Step = (problem: GraphProblem) => Reformulation | undefined;

export type MethodSettings = Pick<ReadyProblem, 'options' | 'phi'>;

/** A point to go on from. The problem is then measured in its units. */
export interface Resumption {
  start: Float64Array;
  /** Whether a descent has failed, perhaps at the tip of a long norm. */
  isRetry?: boolean;
  /** Whether it is feasible and good, so that the method is to stay close. */
  isWarm?: boolean;
  /** With a warm start from the answer to a like problem: its multipliers. */
  multipliers?: Float64Array;
  /** The first c. */
  penalty?: number;
  /** Whether it is one start of many, and soon given up. */
  isBrief?: boolean;
}

/** Reformulates a problem once, then runs the multiplier method on it with the KKT check as referee. */
export class Descent {
  private readonly reformulation: Omit<Reformulation, 'problem'>;
  private readonly reformulated: GraphProblem;
  /** The solver's variables, while they still have their bounds. */
  private boxed?: GraphProblem;

  constructor(
    private readonly evaluator: PlainEvaluator,
    private readonly settings: MethodSettings,
    private readonly checkpoint: () => void,
    private readonly resumption?: Resumption,
  ) {
    const isPaper = settings.options.method === 'paper';
    const smooth: Step = (problem) => smoothKinks(problem, isPaper ? 0 : resumption?.isRetry ? Infinity : SHORT_NORM);
    const steps: Step[] = isPaper
      ? [
          smooth,
          (problem) => asWritten(problem, evaluator.problem.scale),
          removeFixedVariables,
          liftWideSubexpressions,
          (problem) => asInequalities((this.boxed = problem)),
        ]
      : [
          smooth,
          (problem) => presolve(problem, evaluator),
          separateLikeVariables,
          ...(resumption ? [inOwnUnits] : []),
          liftWideSubexpressions,
        ];
    const problem = resumption
      ? { ...evaluator.problem, start: resumption.start, multipliers: resumption.multipliers }
      : evaluator.problem;
    const { problem: reformulated, ...wayBack } = reformulate(problem, steps, checkpoint);
    this.reformulation = wayBack;
    this.reformulated = reformulated;
  }

  restore(candidate: Candidate): Solution {
    return this.reformulation.restore(candidate);
  }

  restorePoint({ x }: Candidate): Float64Array {
    return this.reformulation.restorePoint(x);
  }

  run(
    startIndex: number,
    maxIterations: number,
    onIteration: (iteration: Iteration) => void,
  ): Outcome & SubproblemTally {
    const { evaluator, checkpoint, reformulated } = this;
    const { multipliers } = reformulated;
    const feasibilityOnly = reformulated.graph.isConstant(reformulated.objective);
    const { restore, restorePoint } = this.reformulation;
    const boxed = this.boxed ?? reformulated;
    const { method, search, tolerance, lambda0, c0, starts, seed } = this.settings.options;
    const isBrief = this.resumption?.isBrief ?? false;
    const reports = new WeakMap<Candidate, KktReport>();
    const reportOn = (candidate: Candidate): KktReport => {
      // With nothing to minimise, multipliers of 0 are right at any feasible point.
      const y = feasibilityOnly ? new Float64Array(candidate.y.length) : candidate.y;
      const report = reports.get(candidate) ?? checkKkt(evaluator, restore({ x: candidate.x, y }), tolerance);
      reports.set(candidate, report);
      return report;
    };
    // The further runs of a search only look for optima, and stay local.
    const isGlobal = method === 'paper' && search === 'global' && !this.resumption && !feasibilityOnly;
    const globalStep = isGlobal ? new GlobalStep(reformulated, this.settings, checkpoint) : undefined;
    const context: SolverContext = {
      start: spaceFillingStart(boxed, startIndex, starts, seed),
      *subproblemStarts() {
        for (let index = 1; index < starts; index++) yield spaceFillingStart(boxed, index, starts, seed);
      },
      searchSubproblem: globalStep && ((subproblem) => globalStep.search(subproblem)),
      phi: this.settings.phi,
      tolerance,
      objectiveUnit: Math.min(1, 1 / (evaluator.problem.scale?.objective ?? 1)),
      maxIterations: isBrief || multipliers ? Math.min(maxIterations, BRIEF_ITERATIONS) : maxIterations,
      isBrief,
      λ0: lambda0,
      c0: this.resumption?.penalty ?? c0,
      feasibilityOnly,
      multipliers,
      isWarm: this.resumption?.isWarm ?? false,
      referee: {
        measure: (x) => measure(evaluator, restorePoint(x)),
        isFarOut: (x) => isFarOut(evaluator.problem, restorePoint(x)),
        isFeasibleToRounding: (x) => isFeasibleToRounding(evaluator, restorePoint(x)),
        shortfall: (candidate) => evaluator.interruptibly(checkpoint, () => reportOn(candidate).shortfall),
      },
      checkpoint,
    };
    const { reason, candidate, looseness } = inWorkspace(() =>
      runSolver(new CompiledProblem(reformulated, checkpoint), method, context, onIteration),
    );
    const ending = { reason, ...globalStep?.tally };
    // At an infeasible point, the multipliers say which constraints conflict.
    if (reason === 'infeasible' && candidate)
      return { ...ending, report: checkKkt(evaluator, restore(candidate), tolerance) };
    const report = candidate && reportOn(candidate);
    const placed =
      reason === 'optimal' && candidate && report && withTracesPlaced(evaluator, restore(candidate), report.z);
    const refined = placed ? checkKkt(evaluator, placed, tolerance) : undefined;
    return {
      ...ending,
      report: refined?.passes ? refined : report,
      looseness: looseness && this.byUserVariable(looseness),
    };
  }

  /** Restoring a point is affine, so it also shows which of the user's variables each of the solver's is. */
  private byUserVariable(values: Float64Array): Float64Array {
    const filled = (value: number): Float64Array => new Float64Array(values.length).fill(value);
    const [zeros, ones, restored] = [filled(0), filled(1), values].map(this.reformulation.restorePoint);
    workspace().takeShares(restored, zeros, ones, restored.length);
    return restored;
  }
}

export type AnyDescent = Pick<Descent, 'run' | 'restore' | 'restorePoint'>;

export function descentFor(
  evaluator: PlainEvaluator,
  settings: MethodSettings,
  checkpoint: () => void,
  resumption?: Resumption,
): AnyDescent {
  const conditions = conditionsOf(evaluator.problem);
  return conditions.length > 0
    ? new PairedDescent(evaluator, conditions, settings, checkpoint, resumption)
    : new Descent(evaluator, settings, checkpoint, resumption);
}

/** Solves the problems that a search or an explanation makes up, whatever the user's options. */
export function sideSolve(checkpoint: () => void): SideSolve {
  const settings = { options: DEFAULT_SOLVE_OPTIONS, phi: PHI1 };
  return (problem, maxIterations = SIDE_ITERATIONS) => {
    let steps = 0;
    const descent = descentFor(new PlainEvaluator(problem), settings, checkpoint, problem);
    const outcome = descent.run(0, maxIterations, ({ innerSteps }) => (steps += innerSteps + 1));
    if (wasInterrupted(outcome)) throw new Interruption(outcome.reason);
    return { ...outcome, steps: steps + (outcome.sideSteps ?? 0) };
  };
}
