import { HOST } from '../engine/instance';
import { workspace } from '../engine/workspace';
import { Op } from '../graph/operations';
import { erfSlope, huberSlope, logNormalSlope, polygamma } from '../graph/special-functions';
import type { NormPulls } from '../graph/problem';

/** The slope of a special function at a, where its value is v. assembly/partials.ts has all other operations. */
HOST.slopeOfSpecial = (op: Op, a, v) => {
  if (op === Op.Erf) return erfSlope(a);
  if (op === Op.LogNormal) return logNormalSlope(a);
  if (op === Op.Huber) return huberSlope(a);
  return op === Op.Digamma ? polygamma(1, a) : (op === Op.Gamma ? v : 1) * polygamma(0, a);
};

/** ∂v/∂a for v = op(a, b). */
export const firstPartial = (op: Op, a: number, b: number, v: number): number => workspace().slopeByFirst(op, a, b, v);
export const secondPartial = (op: Op, a: number, b: number, v: number): number =>
  workspace().slopeBySecond(op, a, b, v);

/** A norm's derivative by each component. Pulls stronger than its adjoint are cut down, so this is always a subgradient at the tip. */
export function normSlopes({ components, pulls }: NormPulls, adjoint: number): Float64Array {
  const size = Math.max(Math.abs(adjoint), Math.sqrt(pulls.reduce((sum, pull) => sum + pull * pull, 0)));
  return pulls.map((pull, k) => (Math.sqrt(components[k].weight) * pull) / size || 0);
}
