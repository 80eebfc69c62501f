import { workspace } from '../engine/workspace';

/** The largest size of an entry; NaN if any entry is. */
export function maxNorm(vector: Float64Array): number {
  return workspace().maxNorm(vector, vector.length);
}

/** Over the entries of `a`; `b` may be longer. */
export function dot(a: Float64Array, b: Float64Array): number {
  return workspace().dot(a, b, a.length);
}

/** result = base + factor·direction, over the entries of `result`. */
export function addScaled(result: Float64Array, base: Float64Array, factor: number, direction: Float64Array): void {
  workspace().addScaled(result, base, factor, direction, result.length);
}

export function allFinite(vector: Float64Array): boolean {
  return maxNorm(vector) < Infinity;
}
