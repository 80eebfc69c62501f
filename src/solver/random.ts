import { uniformFloat32 } from 'pure-rand/distribution/uniformFloat32';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { workspace } from '../engine/workspace';

/** The first few numbers of a small seed are close to 0 or 1. */
const DISCARDED = 16;

/** Repeatable numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  for (let k = 0; k < DISCARDED; k++) generator.next();
  return () => uniformFloat32(generator);
}

/** Repeatable directions, whose entries are of either sign and between ½ and 1 in size. */
export function seededDirections(seed: number): (length: number) => Float64Array {
  const state = Int32Array.of(~seed, -1, 0, seed);
  const next = (length: number): Float64Array => {
    const direction = new Float64Array(length);
    workspace().drawDirection(state, direction, length);
    return direction;
  };
  next(DISCARDED);
  return next;
}
