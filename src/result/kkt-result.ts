import { kktPointsOf } from '../analysis/kkt-points';
import type { Model } from '../model';
import type { Result } from './result';

/** Adds the list of KKT points, or says why there is none. */
export function withKktPoints(result: Result, model: Model, checkpoint: () => void): Result {
  const list = kktPointsOf(model, checkpoint);
  return 'refusal' in list
    ? { ...result, kktPointsComplete: false, kktPointsMessage: list.refusal }
    : { ...result, kktPoints: list.points, kktPointsComplete: list.isComplete, kktPointsMessage: list.message };
}
