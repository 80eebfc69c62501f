import { inWorkspace } from '../engine/workspace';
import { ActiveGradients } from '../analysis/active-gradients';
import { findConflict, type Conflict } from '../analysis/conflict';
import { breaksA2, findRunaways } from '../analysis/divergence';
import { findQualification } from '../analysis/qualification';
import { isStrictMinimum } from '../analysis/second-order';
import { CompiledProblem } from '../derivatives/compiled-problem';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import type { Model } from '../model';
import { areCrossed, findActiveLimits, hasKinkUnder } from '../referee/active-set';
import type { KktReport } from '../referee/kkt-check';
import { nudged } from '../referee/nudge';
import { sideSolve } from '../descent/descent';
import type { ReadyProblem } from '../descent/ready-problem';
import type { Run } from '../descent/runner';
import { over } from '../scale/scale';
import { FEASIBILITY_TOLERANCE, Interruption } from '../solver/policy';
import * as notes from './notes';
import type { Findings } from './result';

/** Variables and constraints together, and operations, up to which the multipliers are examined. */
export const MAX_EXAMINED_SIZE = 1000;
export const MAX_EXAMINED_OPERATIONS = 200_000;

function crossedLimits({ variables, constraints }: Model): Conflict {
  const index = variables.lower.findIndex((lower, j) => areCrossed(lower, variables.upper[j]));
  if (index >= 0) return { rows: [], bounds: [-1, 1].map((side) => ({ index, side })), isMinimal: true };
  const row = constraints.lower.findIndex((lower, i) => areCrossed(lower, constraints.upper[i]));
  return { rows: [row], bounds: [], isMinimal: true };
}

function explainConflict(model: Model, { rows, bounds, isMinimal }: Conflict): Partial<Findings> {
  const { variables, constraints } = model;
  const conflict = rows.map((i) => constraints.name(i));
  const conflictBounds = bounds.map(({ index, side }) => ({
    name: variables.name(index),
    bound:
      variables.lower[index] === variables.upper[index]
        ? ('fixed' as const)
        : side > 0
          ? ('upper' as const)
          : ('lower' as const),
  }));
  const note = notes.onConflict(conflict, conflictBounds, isMinimal);
  return { conflict, conflictBounds, isConflictMinimal: isMinimal, notes: [note] };
}

/** Fills in the qualification and the second-order test, or says why not. */
function examine(
  findings: Findings,
  run: Run,
  report: KktReport,
  model: Model,
  evaluator: PlainEvaluator,
  checkpoint: () => void,
): void {
  const { problem } = evaluator;
  if (problem.start.length + problem.rows.length > MAX_EXAMINED_SIZE || problem.graph.size > MAX_EXAMINED_OPERATIONS) {
    findings.notes.push(notes.onSize(MAX_EXAMINED_SIZE, MAX_EXAMINED_OPERATIONS));
    return;
  }
  evaluator.evaluate(report.x);
  const active = findActiveLimits(evaluator, report);
  const activeRows = active.filter(({ isRow }) => isRow).map(({ index }) => problem.rows[index]);
  const hasKinkedRow = hasKinkUnder(evaluator, activeRows);
  const hasKink = hasKinkedRow || hasKinkUnder(evaluator, [problem.objective]);
  const compiled = new CompiledProblem(problem, checkpoint);
  if (!hasKinkedRow) {
    const gradients = new ActiveGradients(compiled, active, report.x, nudged(evaluator, report.x, 1e-2, 1, 6));
    findings.qualification = findQualification(gradients, sideSolve(checkpoint), checkpoint) ?? null;
  }
  findings.notes.push(notes.onQualification(findings.qualification, active.length));
  if (run.reason !== 'optimal' || !model.objective) return;
  // Without a qualification, the multipliers that the test would rest on may not exist.
  const isTestable = findings.qualification !== 'none' || report.stationarity <= Number.EPSILON ** 0.75;
  if (!hasKink)
    findings.secondOrder =
      isTestable && isStrictMinimum(compiled, report, active, checkpoint) ? 'strict' : 'inconclusive';
  findings.notes.push(notes.onSecondOrder(findings.secondOrder, model.objective.maximize));
}

/** What a run's ending means. An interruption leaves out what was not reached. */
export function findingsOf(
  run: Run,
  { model, phi }: ReadyProblem,
  evaluator: PlainEvaluator,
  checkpoint: () => void,
): Findings {
  const { reason, report } = run;
  const findings: Findings = { qualification: null, secondOrder: null, notes: [] };
  if (reason === 'infeasible') {
    const conflict = report ? findConflict(evaluator.problem, report, sideSolve(checkpoint)) : crossedLimits(model);
    return { ...findings, ...explainConflict(model, conflict) };
  }
  if (!report) return findings;
  if (reason === 'unbounded' || reason === 'point-diverges') {
    const far = findRunaways(
      report.x,
      over(model.variables.start, evaluator.problem.scale?.variables ?? new Float64Array(0)),
    );
    const runaway = [...new Set(run.receding === undefined ? far : [run.receding, ...far])].map((j) =>
      model.variables.name(j),
    );
    const said = [...(reason === 'point-diverges' ? [notes.ON_POINT_DIVERGING] : []), ...notes.onRunaways(runaway)];
    return { ...findings, runaway, notes: said };
  }
  try {
    checkpoint();
    if (report.isFeasible || report.violation <= FEASIBILITY_TOLERANCE)
      inWorkspace(() => examine(findings, run, report, model, evaluator, checkpoint));
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
  }
  if (reason === 'multipliers-diverge' || (findings.qualification === 'none' && run.multipliersGrow)) {
    findings.notes.push(notes.ON_MULTIPLIERS_DIVERGING);
  }
  if (breaksA2(phi)) findings.notes.push(notes.onA2(phi.name));
  return findings;
}
