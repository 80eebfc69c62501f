import type { Interval } from './intervals/interval';
import { NEGLIGIBLE_WIDTH } from './tape';

/** A range whose ends differ by more than this factor is split at their geometric mean. */
const WIDE = 1e3;
/** Past this size an infinite range is split no further, since products overflow. */
const FARTHEST = 1e60;

/** Where to cut a range in two. One that spans many magnitudes is cut between them. */
export function splitPoint({ lo, hi }: Interval): number {
  const near = Math.max(1, lo, -hi);
  const far = Math.max(-lo, hi);
  if (far <= WIDE * near) return lo / 2 + hi / 2;
  if (lo < -1 && hi > 1) return 0;
  return (hi === far ? 1 : -1) * (far === Infinity ? 4 * near ** 1.5 : Math.sqrt(near * far));
}

export function isSplittable(range: Interval): boolean {
  const { lo, hi, width } = range;
  return width === Infinity
    ? lo < FARTHEST && hi > -FARTHEST
    : width > NEGLIGIBLE_WIDTH * range.magnitude && width > 1 / FARTHEST;
}
