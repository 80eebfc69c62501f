import { expect, test } from 'vitest';
import { solveLocally } from '../problems';
import { FAMILIES } from './families';

const SEEDS = Array.from({ length: 48 }, (_, seed) => seed);
/** With a pole between two times, this fit has a true local minimum that is not the best. */
const OTHER_MINIMA = { fit: [2] };

test.each(Object.keys(FAMILIES))('the family %s has its known answers', async (name) => {
  const failures = [];
  for (const seed of SEEDS) {
    const { text, holds } = FAMILIES[name](seed);
    if (!holds(await solveLocally(text))) failures.push(seed);
  }
  expect(failures).toEqual(OTHER_MINIMA[name] ?? []);
});
