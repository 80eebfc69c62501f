// The studies that start from an answer, and that a solve adds to its result on request.

import { dualityOf, type Duality, type DualityView } from '../analysis/duality';
import { rangesOf, type Ranges } from '../analysis/ranges';
import type { Refusal } from '../analysis/refusal';
import { objectiveSign } from '../descent/history';
import type { ReadyProblem } from '../descent/ready-problem';
import { pointOf } from '../result/knowledge';
import type { Note, Result } from '../result/result';
import { betterOptimum } from '../result/standing';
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

export function withRanges(result: Result, found: Ranges | Refusal): Result {
  if ('refusal' in found) return noted(result, { code: 'ranges', tone: 'neutral', message: found.refusal });
  const variables = result.variables.map((row, j) =>
    row.defined ? row : { ...row, costRange: found.variables[j].costRange },
  );
  const constraints = result.constraints.map((row, i) => ({ ...row, range: found.constraints[i].range }));
  return noted(
    { ...result, variables, constraints },
    { code: 'ranges', tone: found.isDegenerate ? 'caution' : 'neutral', message: found.message },
  );
}
