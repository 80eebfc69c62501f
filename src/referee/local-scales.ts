import { workspace } from '../engine/workspace';
import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { nudged } from './nudge';
import { PROBE_FRACTIONS } from './thresholds';

/**
 * How much the objective and each row vary around a point, when the variables move by their own size.
 * Each is at most 1: a small scale tightens a tolerance, and a large one never loosens it.
 */
export interface LocalScales {
  objective: number;
  rows: Float64Array;
}

/** Leaves the evaluator at x. */
export function measureLocalScales(evaluator: PlainEvaluator, x: Float64Array): LocalScales {
  const { lower, upper } = evaluator.problem;
  const sizeOfGradient = (): number =>
    workspace().largestEffect(evaluator.gradient(1).values, x, lower, upper, lower.length);
  let objective = 0;
  let fraction = 0;
  for (fraction of PROBE_FRACTIONS) {
    if (!Number.isFinite(evaluator.evaluate(nudged(evaluator, x, fraction, 1, 4)))) continue;
    objective = sizeOfGradient() / fraction;
    // A hinge is flat on one side only.
    if (objective === 0 && Number.isFinite(evaluator.evaluate(nudged(evaluator, x, -fraction, 1, 4))))
      objective = sizeOfGradient() / fraction;
    break;
  }
  const rowScales = evaluator.rows().slice();
  evaluator.evaluate(x);
  if (objective < 1) objective = Math.max(objective, sizeOfGradient());
  workspace().takeRowScales(rowScales, evaluator.rows(), rowScales.length, fraction);
  return { objective: Math.min(1, objective) || 1, rows: rowScales };
}
