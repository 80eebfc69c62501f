import { expect, test } from 'vitest';
import { duality, ranges } from '../../src/api';
import { formatResult } from '../../src/cli/text';
import { renderCsv, renderReport } from '../../src/webview/report';
import { solveText } from '../problems';

const GAP = 'var x in [0, 1]\nminimize -x^2\nhalf: 2x <= 1';

test('the curves of a problem with a gap are the exact ones', async () => {
  const { curves } = await duality(GAP, { curves: true });
  const xs = Array.from({ length: 2001 }, (_, k) => k / 2000);
  curves.multipliers.forEach((λ, k) => {
    expect(curves.classical[k]).toBeCloseTo(Math.min(-λ, λ - 1), 5);
    for (const { c, values } of curves.augmented)
      expect(values[k]).toBeCloseTo(
        Math.min(...xs.map((x) => -x * x + (Math.max(0, c * (2 * x - 1) + λ) ** 2 - λ * λ) / (2 * c))),
        4,
      );
  });
  const v = (α) => -(((1 + α) / 2) ** 2);
  curves.valueFunction.at.forEach((α, k) => expect(curves.valueFunction.values[k]).toBeCloseTo(v(α), 5));
  for (const support of [curves.line, ...curves.augmented.map((each) => each.support)])
    curves.supportAt.forEach((α, k) => expect(support[k]).toBeLessThan(v(α) + 1e-5));
  expect([curves.proved, curves.augmented[0].gap > 0.2, curves.augmented.at(-1).gap]).toEqual([true, true, 0]);
});

test.each(['phi2', 'phi3', 'phi4'])('%s closes the gap too', async (phi) => {
  const { curves } = await duality(GAP, { curves: true, options: { phi } });
  expect([curves.phi, curves.augmented.at(-1).gap]).toEqual([phi, 0]);
});

test('a large convex problem has no gap', async () => {
  const found = await duality('var x {1..2000}\nminimize sum(x.^2)\n{i in 1..1999}: x[i] + x[i + 1] >= 2');
  expect(found).toMatchObject({ gap: 0, proved: true, dualValue: expect.closeTo(2000, 3) });
});

test('a problem that is convex only in logarithms keeps its gap', async () => {
  expect(await duality('var x in [1, 9]\nminimize sqrt(x)\n4/x <= 1\nx >= 4')).toMatchObject({
    gap: expect.toSatisfy((gap) => gap < 1e-3),
  });
  expect(await duality('var x in [1, 9]\nminimize sqrt(x)\nx >= 4')).toMatchObject({
    dualValue: expect.closeTo(1.75, 4),
    proved: true,
  });
});

test('the gap is to the best optimum, wherever the start leads', async () => {
  const { dualValue, gap } = await duality('var x in [-2, 2]\nminimize (x^2 - 1)^2 + x/4\nx <= 1.5\nstart x = 1');
  expect([dualValue, gap]).toEqual([expect.closeTo(-0.2538, 3), 0]);
});

test.each([
  [duality, 'var x\nminimize x^2', /objective and constraints/],
  [duality, 'var x\nminimize x\nx <= 1', /status is unbounded/],
  [duality, 'var x\nminimize x^2\nx <= -1 or x >= 2', /either-or/],
  [ranges, 'var x\nminimize x^2\nx >= 1', /linear objective/],
  [ranges, 'var x integer\nminimize x\nx >= 1.5', /continuous/],
])('%# says why there is no study', async (study, text, reason) => {
  expect((await study(text)).refusal).toMatch(reason);
});

test.each([
  ['var x, y >= 0\nmaximize 2x + 3y\nx <= 1\ny <= 1\nx + y <= 2', /is degenerate/],
  ['var x, y >= 0\nmaximize x + y\nx + y <= 2', /dual degenerate/],
])('%j is said to be degenerate', async (text, words) => {
  expect(await ranges(text)).toMatchObject({ isDegenerate: true, message: expect.stringMatching(words) });
});

test('an equality and a range have ranges, in every form of the result', async () => {
  const text = 'var x, y >= 0\nminimize x + 3y\nall: 10 = x + y\nband: 2 <= x <= 6';
  const result = await solveText(text, {}, { ranges: true, duality: true });
  expect(result.constraints.map(({ range }) => range)).toEqual([
    [6, null],
    [2, 10],
  ]);
  expect(result.variables.map(({ costRange }) => costRange)).toEqual([
    [null, 3],
    [1, null],
  ]);
  expect(result.duality.multipliers).toEqual(result.constraints.map(({ multiplier }) => multiplier));
  expect(formatResult(result)).toMatch(/-Infinity to 3\n[^]*2 to 10 +2\n[^]*no duality gap/);
  expect(renderCsv(result)).toMatch(/constant side,band,.*2,10\r\n[^]*duality,dual value,1[78]/);
  expect(renderReport(result, 'plan')).toMatch(/2 to 10.*no duality gap/s);
});

test('a free variable in linear terms ties the multipliers, and the dual value is still proved', async () => {
  // t leaves only λ1 + λ2 = 1, and the hull of the two concave rows is 1/2.
  const found = await duality('var x in [0, 1]\nvar t\nminimize t\n1 - x^2 <= t\n2x - x^2 <= t');
  expect(found).toMatchObject({ dualValue: expect.closeTo(0.5, 4), gap: expect.closeTo(0.25, 4), proved: true });
});

test('an optimum of 0 has no gap from rounding', async () => {
  const found = await duality('var x, y in [-1, 1]\nminimize x^4 - x^2*y + y^2\nx + y <= 1');
  expect(found).toMatchObject({ gap: 0, proved: true });
});

test('at a degenerate optimum, each price holds over its range', async () => {
  const optimumAt = ([a, b, c]) => Math.min(a + b, c);
  const { constraints } = await solveText(
    'var x, y >= 0\nmaximize x + y\nx <= 1\ny <= 1\nx + y <= 2',
    {},
    { ranges: true },
  );
  constraints.forEach(({ range, shadowPrice }, i) => {
    const sides = [1, 1, 2];
    for (const end of [range[0], range[1] ?? 9])
      expect(optimumAt(sides.with(i, end))).toBeCloseTo(2 + shadowPrice * (end - sides[i]), 9);
  });
});
