import type { Phi } from '../solver/phi';

const FAR_NEGATIVES = [-1e4, -1e6, -1e9, -1e12];
/** A variable runs away if it has grown by this much, and is not dwarfed by this much. */
const GROWTH = 1e3;
const DWARFED = 1e9;

/** Whether φ'(a) > 1 however far down a goes, as far as a few samples can tell. */
export function breaksA2({ slope }: Phi): boolean {
  return FAR_NEGATIVES.some((a) => slope(a) > 1 + 1e-9);
}

/** The variables that have gone far from the start, farthest first. */
export function findRunaways(x: Float64Array, start: Float64Array): number[] {
  const growth = x.map((value, j) => Math.abs(value) / Math.max(1, Math.abs(start[j])));
  const greatest = growth.reduce((a, b) => Math.max(a, b), 0);
  return Array.from(x.keys())
    .filter((j) => growth[j] >= Math.max(GROWTH, Math.min(greatest / DWARFED, DWARFED)))
    .sort((a, b) => growth[b] - growth[a]);
}
