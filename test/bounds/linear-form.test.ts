import { expect, test } from 'vitest';
import { Interval } from '../../src/bounds/intervals/interval';
import { LinearForm } from '../../src/bounds/relaxation/linear-form';
import { exactly, seeded } from './support';

test('a settled form lies below the exact sum of its terms, all over the range', () => {
  const faults = [];
  let count = 0;
  for (const dice of seeded(3000)) {
    const range = new Interval(...dice.range(true));
    const terms = Array.from({ length: 1 + dice.whole(3) }, () => [dice.number(true), dice.number(true)]);
    const form = new LinearForm(1);
    form.clear();
    for (const [a, b] of terms) form.add(0, a, b, range);
    const weight = form.settle(0, range);
    if (!Number.isFinite(weight + form.constant)) continue;
    count++;
    const [x, unit] = [dice.within(range.lo, range.hi, true), exactly(1)];
    const truth = terms.reduce((sum, [a, b]) => sum + exactly(a) * exactly(b) * exactly(x), 0n);
    if ((exactly(weight) * exactly(x) + exactly(form.constant) * unit) * unit > truth)
      faults.push(`${terms.join('; ')} at ${x} in [${range.lo}, ${range.hi}]`);
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(count).toBeGreaterThan(2000);
});
