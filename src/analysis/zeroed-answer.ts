import { workspace } from '../engine/workspace';
import { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Op } from '../graph/operations';
import { addScaled } from '../linalg/vectors';
import type { KktReport } from '../referee/kkt-check';
import { gradientNoise } from '../referee/nudge';
import { ROUNDING } from '../referee/rounding-noise';

/** Only a variable or a multiplier below this is tried at 0. */
const SUSPECT_BELOW = 1e-9;
const MAX_TRIALS = 4;

const isSuspect = (value: number): boolean => value !== 0 && Math.abs(value) < SUSPECT_BELOW;

export type Answer = Pick<KktReport, 'x' | 'y' | 'z'>;

/** What must not grow when a number is replaced by 0. */
interface Errors {
  objective: number;
  rows: Float64Array;
  slopes: Float64Array;
}

/** Leaves the evaluator at the answer. A row with a multiplier must stay at its limit. */
function errorsAt(evaluator: PlainEvaluator, { x, y, z }: Answer): Errors {
  const { rowLower, rowUpper } = evaluator.problem;
  const objective = evaluator.evaluate(x);
  const rows = new Float64Array(y.length);
  workspace().takeRowErrors(y, evaluator.rows(), rowLower, rowUpper, y.length, rows);
  const slopes = evaluator.gradient(1, y).values;
  workspace().takeSlopeErrors(slopes, z, z.length);
  return { objective, rows, slopes };
}

/** A fixed value is rounded like any other, but a nudge keeps to the bounds. */
function withFixedFreed(evaluator: PlainEvaluator, { z }: Answer): PlainEvaluator {
  const { lower, upper } = evaluator.problem;
  const isFreed = (j: number): boolean => lower[j] === upper[j] && isSuspect(z[j]);
  if (!z.some((_, j) => isFreed(j))) return evaluator;
  return new PlainEvaluator({ ...evaluator.problem, upper: upper.map((limit, j) => (isFreed(j) ? Infinity : limit)) });
}

/** The answer's own errors, and what rounding may add to each. */
function allowedErrors(evaluator: PlainEvaluator, report: KktReport): Errors {
  const { objective: own, rows, slopes } = errorsAt(evaluator, report);
  const rounding = evaluator.rowRoundingBounds();
  addScaled(rows, rows, ROUNDING, rounding);
  const objective = own + ROUNDING * rounding[rows.length] + workspace().sumOfProductSizes(report.y, rows, rows.length);
  const gradient = evaluator.gradient(1, report.y);
  const noise = gradientNoise(withFixedFreed(evaluator, report), report, gradient);
  addScaled(slopes, slopes, 1, noise);
  addScaled(slopes, slopes, ROUNDING, gradient.magnitudes);
  return { objective, rows, slopes };
}

/** For each node, whether it depends on a chosen variable. */
function dependents({ problem: { graph }, values }: PlainEvaluator, isChosen: (j: number) => boolean): Uint8Array {
  const depends = new Uint8Array(values.length);
  for (let node = 0; node < depends.length; node++) {
    if (graph.op[node] === Op.Variable) depends[node] = Number(isChosen(graph.first[node]));
    else
      for (let place = graph.arity(node) - 1; place >= 0; place--) depends[node] |= depends[graph.operand(node, place)];
  }
  return depends;
}

/** Gives their values back to the numbers that take part in a grown error. Says whether any error grew. */
function restoreNeeded(evaluator: PlainEvaluator, trial: Answer, report: KktReport, allowed: Errors): boolean {
  const { objective, rows, slopes } = errorsAt(evaluator, trial);
  const [brokenRows, tilted] = [new Float64Array(rows.length), new Float64Array(slopes.length)];
  const broken = workspace().markTooLarge(rows, allowed.rows, rows.length, true, brokenRows);
  // At a kink, such as the tip of a norm, a slope may have no value. That is no fault of the point.
  const isFaulty = broken + workspace().markTooLarge(slopes, allowed.slopes, slopes.length, false, tilted) > 0;
  const isTilted = (j: number): boolean => tilted[j] === 1;
  if (!isFaulty && objective <= allowed.objective) return false;

  // The objective holds most variables, so it takes the blame only when nothing else does.
  evaluator.evaluate(report.x);
  const { magnitudes } = evaluator.gradient(isFaulty ? 0 : 1, brokenRows);
  const holdsTilted = dependents(evaluator, isTilted);
  report.x.forEach((value, j) => {
    if (isTilted(j) || magnitudes[j] !== 0) trial.x[j] = value;
    if (isTilted(j)) trial.z[j] = report.z[j];
  });
  evaluator.problem.rows.forEach((node, i) => {
    if (holdsTilted[node]) trial.y[i] = report.y[i];
  });
  return true;
}

/**
 * The answer with 0 for each tiny number that the KKT conditions can do without: at 0 they hold as well,
 * to within the rounding of their own terms. So size alone never decides.
 */
export function zeroedAnswer(evaluator: PlainEvaluator, report: KktReport): Answer {
  const { lower, upper, start } = evaluator.problem;
  const { x, y, z } = report;
  const trial = { x: x.slice(), y: y.slice(), z: z.slice() };
  const cleared = Object.values(trial).map((values) => workspace().clearTiny(values, values.length, SUSPECT_BELOW));
  if (!cleared.some(Boolean)) return report;
  workspace().keepUnlessZeroable(trial.x, x, z, lower, upper, start, x.length);
  const allowed = allowedErrors(evaluator, report);
  for (let count = 0; count < MAX_TRIALS; count++) if (!restoreNeeded(evaluator, trial, report, allowed)) return trial;
  return report;
}
