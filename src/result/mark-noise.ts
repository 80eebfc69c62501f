import { zeroedAnswer, type Answer } from '../analysis/zeroed-answer';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Frame } from '../descent/frame';
import type { Model } from '../model';
import type { KktReport } from '../referee/kkt-check';
import { isSmall, judgesNoise, mark, Rounding } from '../referee/rounding-noise';
import type { LocalOptimum, Result } from './result';

/** A relative change of x that alters none of the digits shown. */
const UNSEEN_MOVE = 1e-10;
/** Stationarity and complementarity are relative to the problem's scales already, so one level serves. */
const RESIDUAL_NOISE = 1e-12;

/**
 * How well the objective is known at an optimum: its own rounding, that of the rows at their prices, and
 * what the remaining slope gives over an unseen move, which is all there is of a perfect fit's 1e-23.
 */
function objectiveDoubt(evaluator: PlainEvaluator, rounding: Rounding, { x, y, z }: Answer): number {
  const { objective } = evaluator.problem;
  const ofRows = y.reduce((sum, multiplier, i) => sum + Math.abs(multiplier) * rounding.ofRow(i), 0);
  const slopes = evaluator.gradient(1, y).values;
  // Where the slope is steep, the point is at a kink, and a move gains nothing.
  const ofMove = slopes.reduce(
    (sum, slope, j) => sum + (isSmall(slope + z[j]) ? Math.abs((slope + z[j]) * x[j]) : 0),
    0,
  );
  return rounding.of(objective) + ofRows + UNSEEN_MOVE * ofMove;
}

/** The evaluator must be at the zeroed answer. */
function isObjectiveNoise(evaluator: PlainEvaluator, rounding: Rounding, answer: Answer, passes: boolean): boolean {
  const objective = evaluator.values[evaluator.problem.objective];
  return passes && isSmall(objective)
    ? Math.abs(objective) <= objectiveDoubt(evaluator, rounding, answer)
    : rounding.hidesValue(evaluator.problem.objective);
}

function zeroedInScale(evaluator: PlainEvaluator, report: KktReport): Answer {
  if (!report.scale) return zeroedAnswer(evaluator, report);
  const frame = new Frame(evaluator, report.scale);
  const zeroed = zeroedAnswer(frame.evaluator, frame.into({ reason: 'optimal', report }).report);
  const [x, y, z] = (['x', 'y', 'z'] as const).map((key) =>
    report[key].map((value, k) => (zeroed[key][k] === 0 ? 0 : value)),
  );
  return { x, y, z };
}

/** By the same rule as the answer. */
export function markOptimumNoise(optimum: LocalOptimum, evaluator: PlainEvaluator, report: KktReport): void {
  const answer = zeroedInScale(evaluator, report);
  const noisy = optimum.values.flatMap((value, j) => (value !== 0 && answer.x[j] === 0 ? j : []));
  if (noisy.length > 0) optimum.noisyValues = noisy;
  evaluator.evaluate(answer.x);
  mark(optimum, ['objective'], () => isObjectiveNoise(evaluator, new Rounding(evaluator), answer, report.passes));
}

/** Lists in each `noise` the numbers that are 0 but for rounding. docs/panel.md states the rule. */
export function markNoise(result: Result, model: Model, evaluator: PlainEvaluator, report: KktReport): void {
  if (!judgesNoise(evaluator)) return;
  const answer = zeroedInScale(evaluator, report);
  const { x, y, z } = answer;
  // What is computed from a variable that is noise is noise too, so all is judged at the zeroed point.
  evaluator.evaluate(x);
  const rounding = new Rounding(evaluator);
  result.variables.forEach((row, j) => {
    if (row.defined) mark(row, ['value'], () => rounding.hidesValue(model.definedVariables.body[j - x.length]));
    else if (x[j] === 0) mark(row, ['value']);
    if (row.multiplier && z[j] === 0) mark(row, ['multiplier', 'shadowPrice']);
  });
  result.constraints.forEach((row, i) => {
    if (row.value && isSmall(row.value) && rounding.hidesExcess(i)) mark(row, ['value']);
    if (y[i] === 0) mark(row, ['multiplier', 'shadowPrice']);
  });
  mark(result, ['objective'], () => isObjectiveNoise(evaluator, rounding, answer, report.passes));
  mark(result, ['violation'], () => {
    const broken = result.constraints.filter(({ kind, value }) =>
      kind === 'equality' ? value !== 0 : (value ?? 1) > 0,
    );
    const isInBounds = x.every((value, j) => value >= model.variables.lower[j] && value <= model.variables.upper[j]);
    return isInBounds && broken.every(({ noise }) => noise?.includes('value'));
  });
  for (const residual of ['stationarity', 'complementarity'] as const)
    mark(result, [residual], () => report.passes && report[residual] <= RESIDUAL_NOISE);
}
