import { tabular } from '../digits';
import type { Result, SearchRow } from '../api';
import { withoutNoise } from '../result/shown';
import { standingOf } from '../result/standing';
import { withUnit } from '../result/units';

/** To `digits` significant figures, with an exponent only where that is shorter. */
export function formatDigits(value: number, digits: number): string {
  return tabular(value, digits).replace('e+', 'e');
}

/** A number of a result. The further digits of a tiny one are mostly the solver's residue, and are left out. */
export function formatNumber(value: number | null | undefined, digits = 7): string {
  if (value === undefined) return '';
  if (value === null || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  return formatDigits(value, Math.min(digits, size < 1e-10 ? 2 : size < 1e-6 ? 4 : digits));
}

/** The status, with the objective if it is an optimum's. */
export function formatOutcome(result: Result): string {
  const { status, objective, sense } = withoutNoise(result);
  const isProved = standingOf(result) === 'proved';
  if (status === 'infeasible' && !isProved) return 'no feasible point found';
  if (status !== 'optimal' || sense === 'feasibility') return status;
  return `${isProved ? 'optimal' : 'local optimum'} ${withUnit(formatNumber(objective), result.objectiveUnit)}`;
}

export function formatBoxes(boxes: number): string {
  return boxes === 1 ? '1 box' : `${boxes.toLocaleString('en-US')} boxes`;
}

export function formatSearch({ boxes, best, bound }: SearchRow): string {
  return `${formatBoxes(boxes)}, best ${formatNumber(best)}, bound ${formatNumber(bound)}`;
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, Math.round(1000 * seconds))} ms` : `${formatNumber(seconds, 3)} s`;
}

/** `phi2` is shown as φ2; a formula is shown as written. */
export function formatPhi(phi: string): string {
  return /^phi\d$/.test(phi) ? phi.replace('phi', 'φ') : `φ = ${phi}`;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export const describeCutShort = (reason: string): string => `The script did not come to its end. ${reason}`;
