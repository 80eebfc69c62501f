import { describeFit } from '../analysis/fit';
import { plotGroups } from '../analysis/fit-plot/groups';
import { likelihoodErrors } from '../analysis/likelihood';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { releaseWorkspace } from '../engine/workspace';
import type { Solution } from '../graph/problem';
import type { Model } from '../model';
import { checkKkt } from '../referee/kkt-check';
import { startWithinBounds } from '../reformulation/rewriter';
import { Frame } from '../descent/frame';
import { jsonNumber, objectiveSign } from '../descent/history';
import type { SubproblemTally } from '../descent/paper-step';
import type { ReadyProblem } from '../descent/ready-problem';
import type { Run } from '../descent/runner';
import { wasInterrupted } from '../descent/side-solve';
import { statusOf } from '../descent/status';
import { Interruption } from '../solver/policy';
import { explainUnbounded, explainUndefined, findCrossedLimits } from './faults';
import { findingsOf, MAX_EXAMINED_SIZE } from './findings';
import { addFit, addLikelihood } from './fit-result';
import { markNoise } from './mark-noise';
import { onSubproblems } from './notes';
import { emptyResult, type Paths, type Result } from './result';
import type { SourceReport } from './source-report';
import { constraintTable, DeclarationIndex, reportedMultiplier, variableTable } from './tables';
import { verdictOf } from './verdict';

const MAX_MULTIPLIER_PATHS = 12;

function pathsOf(model: Model, path: Solution[], finalY: Float64Array): Paths {
  const largest = Array.from(finalY.keys())
    .sort((a, b) => Math.abs(finalY[b]) - Math.abs(finalY[a]))
    .slice(0, MAX_MULTIPLIER_PATHS)
    .sort((a, b) => a - b);
  return {
    points: model.variables.count === 2 ? path.map(({ x }) => [x[0], x[1]]) : undefined,
    multipliers: largest.map((i) => ({
      name: model.constraints.name(i),
      values: path.map(({ y }) => reportedMultiplier(model, i, y[i])),
    })),
  };
}

export function isLarge({ variables, constraints }: Model): boolean {
  return variables.count + constraints.count > MAX_EXAMINED_SIZE;
}

/** Puts a run in the user's terms. */
export function resultOf(
  run: Run & SubproblemTally,
  sources: SourceReport,
  ready: ReadyProblem,
  evaluator: PlainEvaluator,
  checkpoint: () => void,
): Result {
  const { model, options, phi } = ready;
  // Tables of nothing but the start are not worth the wait.
  if (isLarge(model) && wasInterrupted(run) && !run.report)
    return emptyResult(statusOf(run), verdictOf(run, ready), sources.reportedDiagnostics());
  const fault = run.reason === 'undefined' ? explainUndefined(sources, model, evaluator) : findCrossedLimits(model);
  const report =
    run.report ??
    checkKkt(
      evaluator,
      { x: startWithinBounds(evaluator.problem), y: new Float64Array(model.constraints.count) },
      options.tolerance,
    );
  const frame = new Frame(evaluator, report.scale);
  const found = findingsOf(frame.into(run), ready, frame.evaluator, checkpoint);
  const findings = run.reason === 'unbounded' ? explainUnbounded(found, sources, model, evaluator, report) : found;
  if (run.subproblems?.searched) findings.notes.unshift(onSubproblems(run.subproblems));
  releaseWorkspace();
  const declarations = new DeclarationIndex();
  evaluator.evaluate(report.x);
  const result: Result = {
    ...emptyResult(statusOf(run), fault?.message ?? verdictOf(run, ready), sources.reportedDiagnostics(fault)),
    objective: jsonNumber(objectiveSign(model) * report.objective),
    violation: jsonNumber(report.violation),
    stationarity: jsonNumber(report.stationarity),
    complementarity: jsonNumber(report.complementarity),
    variables: variableTable(model, evaluator, report, declarations),
    constraints: constraintTable(model, evaluator, report, declarations),
    history: run.history,
    ...findings,
    sense: !model.objective ? 'feasibility' : model.objective.maximize ? 'maximize' : 'minimize',
    method: options.method,
    search: options.search,
    phi: phi.name,
    subproblems: run.subproblems,
    declarations: declarations.spans.map((span) => sources.locate(span)),
    parameters: model.parameters,
    paths: run.path && pathsOf(model, run.path, report.y),
  };
  markNoise(result, model, evaluator, report);
  if (result.status !== 'optimal') return result;
  try {
    const fit = options.likelihood ? undefined : describeFit(evaluator, report, checkpoint, model.discrete.length);
    if (fit)
      addFit(
        result,
        fit,
        plotGroups(fit, model, report.x, (span) => sources.textOf(span)),
        model,
      );
    if (options.likelihood)
      addLikelihood(result, likelihoodErrors(evaluator, report, result.secondOrder !== 'inconclusive', checkpoint));
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
  }
  return result;
}
