import { expect, test } from 'vitest';
import { formatResult } from '../../src/cli/text';
import { exactForm } from '../../src/result/exact-form';
import { seededRandom } from '../../src/solver/random';
import { renderReport } from '../../src/webview/report';
import { solveText } from '../problems';

test.each([
  [2 / 3, '2/3'],
  [-22 / 7, '−22/7'],
  [Math.SQRT1_2, '√2/2'],
  [Math.sqrt(12), '2√3'],
  [1 / Math.sqrt(27), '√3/9'],
  [Math.PI / 4, 'π/4'],
  [Math.cbrt(16), '2∛2'],
  [1 / Math.E, '1/e'],
  [Math.LN2, 'ln 2'],
  [1 + Math.sqrt(3), '1 + √3'],
  [(Math.sqrt(5) - 1) / 2, '(√5 − 1)/2'],
  [-2 - 3 * Math.SQRT2, '−2 − 3√2'],
  ...[0, 3, 0.25, 3 + 1e-13, 0.6666667, 1e-300, 1.2345678e300, NaN].map((value) => [value, undefined] as const),
])('%d is %s', (value, form) => expect(exactForm(value)).toBe(form));

test('fewer than one random number in 5,000 gets a form', () => {
  const random = seededRandom(3);
  const numbers = Array.from({ length: 20_000 }, () => 10 ** (6 * (random() + random() / 2 ** 24) - 3));
  expect(numbers.filter(exactForm).length).toBeLessThan(4);
});

test('the terminal and the report put forms beside the decimals of an optimum', async () => {
  const result = await solveText('var x, y\nmaximize x + y\nx^2 + y^2 <= 1', {}, { kktPoints: true });
  expect(formatResult(result)).toContain('objective: 1.414213562 (√2)');
  const report = renderReport(result, 'circle');
  for (const text of ['0.70710678 (√2/2)', '0.707107 (√2/2)', '(√2)', 'proved complete'])
    expect(report).toContain(text);
  expect(formatResult({ ...result, status: 'limit', kktPoints: [] })).not.toContain('√');
});
