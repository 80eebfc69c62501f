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
  const { rows, lower, upper } = evaluator.problem;
  const sizeOfGradient = (): number => {
    const { values } = evaluator.gradient(1);
    let size = 0;
    for (let j = 0; j < x.length; j++) {
      const change = Math.abs(values[j]) * Math.min(Math.max(1, Math.abs(x[j])), upper[j] - lower[j]);
      if (lower[j] < upper[j] && change > size) size = change;
    }
    return size;
  };
  const rowScales = new Float64Array(rows.length);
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
  for (let i = 0; i < rows.length; i++) rowScales[i] = evaluator.row(i);
  evaluator.evaluate(x);
  if (objective < 1) objective = Math.max(objective, sizeOfGradient());
  // What does not vary at all has no scale of its own.
  for (let i = 0; i < rows.length; i++)
    rowScales[i] = Math.min(1, (10 * Math.abs(rowScales[i] - evaluator.row(i))) / fraction) || 1;
  return { objective: Math.min(1, objective) || 1, rows: rowScales };
}
