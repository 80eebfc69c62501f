import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatResult } from '../../src/cli/text';
import { shownResult } from '../../src/result/shown';
import { renderCsv } from '../../src/webview/csv';
import { renderReport } from '../../src/webview/report';
import { solveText } from '../problems';

const example = (name: string): string => readFileSync(`examples/${name}.optim`, 'utf8');
const TINY = /\de-(1[3-9]|[2-9]\d)/;

async function shownNumbers(text: string): Promise<Record<string, number | null | undefined>> {
  const { status, objective, variables, constraints } = shownResult(await solveText(text));
  expect(status).toBe('optimal');
  const entries = [...variables, ...constraints].flatMap(({ name, value, multiplier }) => [
    [name, value],
    [`λ ${name}`, multiplier],
  ]);
  return { objective, ...Object.fromEntries(entries) };
}

test('Example 3 reads 0 in the terminal and the report, and JSON and CSV keep every digit', async () => {
  const result = await solveText(example('paper-3'));
  expect(formatResult(result)).toMatch(/^x1 +0\n.*^g1 +0 +yes/ms);
  expect(formatResult(result)).not.toMatch(TINY);
  expect(renderReport(result, '')).toMatch(/<td>g1<\/td><td>active<\/td><td[^>]*>0<.*<td>x1<\/td><td[^>]*>0</s);
  const [x1] = result.variables;
  expect(x1.noise).toEqual(['value']);
  expect(x1.value).not.toBe(0);
  expect(renderCsv(result)).toContain(`x1,${x1.value},`);
});

test.each(['hanging-chain', 'paper-1', 'paper-4', 'tin-can'])('the active constraints of %s read 0', async (name) => {
  const { constraints, violation } = shownResult(await solveText(example(name)));
  expect(new Set(constraints.filter(({ active }) => active).map(({ value }) => value))).toEqual(new Set([0]));
  expect(violation).toBe(0);
});

const fit = (slope: string): string =>
  `var a, b\nminimize sum{t in 1..9} (a + b * t / 7 - (1000.1 + ${slope} * t / 7))^2\nstart a = 1, b = 1`;

test.each([
  ['the coefficient that a fit does not need', fit('0'), ['b', 'objective']],
  ['a perfect objective', 'minimize (x^2 - 2)^2\nstart x = 3', ['objective']],
  ['a defined variable', 'var x\nvar d = x^2 - 2\nminimize x\nc: x^2 <= 2', ['d', 'c']],
  ['an idle multiplier', 'minimize (x - 0.1)^2 + (y - 0.2)^2\nc: x + y = 0.3', ['λ c', 'objective']],
  ['an idle bound', 'var y\nvar x >= 0.3, <= 0.3\nminimize (x - 0.1 - 0.2)^2 + (y - 1)^2', ['λ x']],
  ['noise beside a tiny answer', `${example('paper-3').replace('x4\n', 'x4, w\n')}\ntiny: w = 1e-20`, ['x1', 'g1']],
])('%s reads 0', async (_, text, names) => {
  expect(await shownNumbers(text)).toMatchObject(Object.fromEntries(names.map((name) => [name, 0])));
});

test.each([
  ['minimize (1e12 x - 1)^2', 'x', 1e-12],
  ['minimize (x - 1e-12)^2 + (y - 1000)^2\nstart x = 1', 'x', 1e-12],
  [fit('1e-9'), 'b', 1e-9],
  ['var y\nvar x >= 1e-15\nminimize x + (y - 1)^2', 'x', 1e-15],
  ['var y\nvar x >= -1, <= 1e-15\nminimize (y - 1)^2 - x', 'x', 1e-15],
  ['minimize x + y^2\nc: x = 1e-20 y + 1e-20\ny >= 1', 'x', 2e-20],
  ['minimize 1e-14 (x + y)\nc: x^2 + y^2 <= 2', 'λ c', 5e-15],
  ['minimize 1e-14 (x + y)\nc: x^2 + y^2 <= 2', 'objective', -2e-14],
  ['var x >= 1\nminimize 1e-14 x', 'λ x', 1e-14],
  ['minimize (x - 1)^2 + 1e-18', 'objective', 1e-18],
  ['var x\nvar d = 1e-20 x\nminimize (x - 1)^2', 'd', 1e-20],
  ['minimize (x - 1)^2\nc: 1e-15 x <= 3e-15', 'c', -2e-15],
])('in %j, %s is truly %d', async (text, name, value) => {
  expect(Number((await shownNumbers(text))[name]) / value).toBeCloseTo(1, 2);
});

test('a change of units hides no variable', async () => {
  const exponents = fc.integer({ min: 0, max: 14 });
  await fc.assert(
    fc.asyncProperty(exponents, exponents, async (p, q) => {
      const [u, v] = [`(1e${p} x)`, `(1e${q} y)`];
      const result = await solveText(`minimize (${u} - 1)^2 + (${v} - 2)^2\n${u} + ${v} = 5`);
      expect(result.variables.map(({ noise }) => noise)).toEqual([undefined, undefined]);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('an iteration at the limit reads 0, and one that is only near it does not', async () => {
  const maxG = async (start: string) =>
    shownResult(await solveText(`minimize x * y\nx + y <= 0.3\nx * y >= -1\nstart x = 0.1, y = ${start}`)).history[0]
      .maxG;
  expect(await maxG('0.2')).toBe(0);
  expect(Number(await maxG('0.200000000001')) / 1e-12).toBeCloseTo(1, 2);
});

test('the history marks each restart, which is where c may fall', async () => {
  const { history } = await solveText(readFileSync('test/cases/hard/infeasible-discs.optim', 'utf8'));
  const falls = history.filter(({ penalty }, k) => Number(penalty) < Number(history[k - 1]?.penalty));
  expect(falls).toHaveLength(1);
  expect(history.filter(({ restart }) => restart)).toEqual(falls);
});
