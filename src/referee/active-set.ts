import type { PlainEvaluator } from '../derivatives/plain-evaluator';
import { Op } from '../graph/operations';
import type { Scale } from '../graph/problem';
import { FEASIBILITY_TOLERANCE } from '../solver/policy';
import type { KktReport } from './kkt-check';
import { CLEAR_SLACK } from './thresholds';

/** A limit without a multiplier is active only this near, relatively. */
const TOUCHING = 1e-9;

/** A row or a bound that holds with equality. */
export interface ActiveLimit {
  isRow: boolean;
  index: number;
  /** 1 at an upper limit, −1 at a lower one, 0 for an equality. */
  side: number;
  /** The value less the limit. */
  residual: number;
  multiplier: number;
}

/**
 * `distance` is measured inwards from the limit. `size` is that of the row or the variable, and `price` the objective's.
 * Only at a KKT point does a multiplier that outweighs the distance make a limit active.
 */
export function isAtLimit(
  distance: number,
  limit: number,
  multiplier: number,
  size = 1,
  price = 1,
  isKkt = true,
): boolean {
  const pull = (Math.abs(multiplier) * size) / price;
  // The slope that holds a variable at 0 may be only noise.
  const isHeld = limit === 0 ? pull > FEASIBILITY_TOLERANCE : pull > 0;
  const reach = (isHeld ? FEASIBILITY_TOLERANCE : TOUCHING) * Math.max(size, Math.abs(limit));
  return Number.isFinite(limit) && (distance <= reach || (isKkt && pull > distance / size));
}

/** A row's size in the scale, unless its terms at the point last evaluated are far smaller. */
export function sizeOfRow(evaluator: PlainEvaluator, i: number, limit: number, scale?: Scale): number {
  const size = scale?.rows[i] ?? 1;
  if (limit === 0 || !(scale ?? evaluator.problem.scale)) return size;
  const terms = Math.max(Math.abs(limit), evaluator.rowRoundingBounds()[i]);
  return Math.min(size, terms / CLEAR_SLACK);
}

/** The evaluator must be at the report's point. */
export function findActiveLimits(evaluator: PlainEvaluator, { x, y, z, scale, passes }: KktReport): ActiveLimit[] {
  const { rowLower, rowUpper, lower, upper } = evaluator.problem;
  const active: ActiveLimit[] = [];
  const consider = (isRow: boolean, index: number, value: number, least: number, most: number): void => {
    const multiplier = (isRow ? y : z)[index];
    const side = least === most ? 0 : value - least < most - value ? -1 : 1;
    const limit = side < 0 ? least : most;
    if (
      side === 0 ||
      isAtLimit(
        side * (limit - value),
        limit,
        multiplier,
        isRow ? sizeOfRow(evaluator, index, limit, scale) : scale?.variables[index],
        scale?.objective,
        passes,
      )
    ) {
      active.push({ isRow, index, side, residual: value - limit, multiplier });
    }
  };
  for (let i = 0; i < y.length; i++) consider(true, i, evaluator.row(i), rowLower[i], rowUpper[i]);
  for (let j = 0; j < x.length; j++) consider(false, j, x[j], lower[j], upper[j]);
  return active;
}

function isAtBreak(op: Op, a: number, b: number): boolean {
  const isNear = (place: number): boolean => Math.abs(a - place) <= FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(a));
  if (op === Op.Abs || op === Op.Sign) return isNear(0);
  if (op === Op.Sqrt || op === Op.Power)
    return (op === Op.Sqrt || (b > 0 && b < 2 && b !== 1)) && Math.abs(a) <= FEASIBILITY_TOLERANCE ** 2;
  if (op === Op.Round) return isNear(Math.floor(a) + 0.5);
  if (op >= Op.Floor && op <= Op.Trunc) return isNear(Math.round(a));
  return op >= Op.Min && op <= Op.Equal && isNear(b);
}

/** Whether any of these expressions is at a kink or a jump, at the point last evaluated. */
export function hasKinkUnder({ problem: { graph }, values }: PlainEvaluator, roots: number[]): boolean {
  const isNeeded = new Uint8Array(values.length);
  for (const root of roots) isNeeded[root] = 1;
  for (let node = values.length - 1; node >= 0; node--) {
    if (!isNeeded[node]) continue;
    const op: Op = graph.op[node];
    if (isAtBreak(op, values[graph.first[node]], values[graph.second[node]])) return true;
    for (let position = graph.arity(node) - 1; position >= 0; position--) isNeeded[graph.operand(node, position)] = 1;
  }
  return false;
}

export function areCrossed(lower: number, upper: number): boolean {
  return lower > upper || lower === Infinity || upper === -Infinity;
}
