// The studies that start from an answer, and that a solve adds to its result on request.

import { dualityOf, type Duality, type DualityView } from '../analysis/duality';
import { rangesOf, type Ranges } from '../analysis/ranges';
import type { Refusal } from '../analysis/refusal';
import { objectiveSign } from '../descent/history';
import type { ReadyProblem } from '../descent/ready-problem';
import { pointOf } from '../result/knowledge';
import type { Note, Result } from '../result/result';
import { betterOptimum } from '../result/standing';
import { reportedMultiplier } from '../result/tables';
import { Interruption } from '../solver/policy';

async function ofOptimum<Study>(
  { status }: Result,
  subject: string,
  study: () => Promise<Study | Refusal>,
): Promise<Study | Refusal> {
  if (status !== 'optimal') return { refusal: `${subject} an optimum, and the status is ${status}.` };
  try {
    return await study();
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    return { refusal: `${subject} more time than there was.` };
  }
}

export function dualityFor(
  result: Result,
  ready: ReadyProblem,
  checkpoint: () => void,
  view?: DualityView,
): Promise<Duality | Refusal> {
  const better = betterOptimum(result);
  const primal = {
    x: Float64Array.from(better?.values ?? pointOf(result)),
    y: Float64Array.from(result.constraints, ({ shadowPrice }) => -objectiveSign(ready.model) * (shadowPrice ?? 0)),
    isKktPoint: !better,
    isZero: (better ?? result).noise?.includes('objective') === true,
    isProved: result.global?.proved === true,
  };
  return ofOptimum(result, 'Duality needs', () => dualityOf(ready, primal, checkpoint, view));
}

export function rangesFor(result: Result, { model }: ReadyProblem, checkpoint: () => void): Promise<Ranges | Refusal> {
  return ofOptimum(result, 'Ranges need', () => rangesOf(model, result.objective ?? NaN, checkpoint));
}

const noted = (result: Result, note: Note): Result => ({ ...result, notes: [...result.notes, note] });

export function withDuality(result: Result, found: Duality | Refusal): Result {
  if ('refusal' in found) return noted(result, { code: 'duality', tone: 'neutral', message: found.refusal });
  return noted(
    { ...result, duality: found },
    { code: 'duality', tone: found.proved ? 'good' : 'neutral', message: found.message },
  );
}

/** A range holds for the price of its own basis, so at a degenerate optimum the rows take those prices. */
export function withRanges(result: Result, found: Ranges | Refusal, { model }: ReadyProblem): Result {
  if ('refusal' in found) return noted(result, { code: 'ranges', tone: 'neutral', message: found.refusal });
  const { isDegenerate, message } = found;
  const sign = -objectiveSign(model);
  const variables = result.variables.map((row, j) => {
    if (row.defined) return row;
    const { costRange, reducedCost: shadowPrice } = found.variables[j];
    const multiplier = row.bound === 'fixed' ? sign * shadowPrice : Math.abs(shadowPrice);
    return { ...row, costRange, ...(isDegenerate && row.bound && { shadowPrice, multiplier }) };
  });
  const constraints = result.constraints.map((row, i) => {
    const { range, shadowPrice } = found.constraints[i];
    return {
      ...row,
      range,
      ...(isDegenerate && { shadowPrice, multiplier: reportedMultiplier(model, i, sign * shadowPrice) }),
    };
  });
  return noted(
    { ...result, variables, constraints },
    { code: 'ranges', tone: isDegenerate ? 'caution' : 'neutral', message },
  );
}
