import type { Trajectory } from './result';

/** Less than this share of a function's greatest size is the solver's residue. */
const RESIDUE = 1e-8;

/** The values as they are shown, with 0 for what is only residue. */
export function shownValues(values: (number | null)[]): (number | null)[] {
  const size = values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  return values.map((value) => (value !== null && Math.abs(value) < RESIDUE * size ? 0 : value));
}

/** Its values at the start and at the end, its least and its greatest. */
export function outlineOf(trajectory: Trajectory): (number | null)[] {
  const values = shownValues(trajectory.values);
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b);
  return [values[0], values.at(-1), sorted[0], sorted.at(-1)].map((value) => value ?? null);
}
