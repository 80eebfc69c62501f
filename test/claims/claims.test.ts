import { expect, test } from 'vitest';
import { list } from '../draws';
import { solveText } from '../problems';
import { CLAIM_FAMILIES } from './families';

/** A bang-bang problem takes a dozen solves. */
const sampleOf = (family) => (family === 'bangBang' ? 4 : 12);

test.each(Object.keys(CLAIM_FAMILIES))('%s: nothing false is said', { timeout: 90_000 }, async (family) => {
  let reached = 0;
  for (const { text, options, request, fault, isReached } of list(sampleOf(family), (k) =>
    CLAIM_FAMILIES[family](k + 1),
  )) {
    const result = await solveText(text, options, request);
    expect(fault(result), text).toBeUndefined();
    reached += Number(isReached(result));
  }
  expect(reached).toBeGreaterThanOrEqual(0.9 * sampleOf(family));
});
