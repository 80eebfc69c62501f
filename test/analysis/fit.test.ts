import { expect, test } from 'vitest';
import { studentQuantile } from '../../src/analysis/student';
import { expectClose, solveLocally } from '../problems';

const DATA = 'data;\nparam: t y := 1 0 1  2 1 3  3 2 2  4 3 5;';
const fit = (model, extra = '', objective = (squares) => squares) =>
  solveLocally(
    `param t{1..4}\nparam y{1..4}\n${extra}\nminimize ${objective(`sum{i in 1..4} (${model} - y[i])^2`)}\n${DATA}`,
  );
const errorsOf = ({ variables }) =>
  Object.fromEntries(variables.map(({ name, standardError }) => [name, standardError]));
const fitNotes = ({ notes }) =>
  notes
    .filter(({ code }) => code === 'fit')
    .map(({ message }) => message)
    .join(' ');

// The line is 1.1 + 1.1t, with squared residuals that sum to 2.7, and Σ(t − mean)² = 5.
test.each([(squares) => squares, (squares) => `0.5*${squares}`, (squares) => `sqrt(${squares})`])(
  "a line's standard errors are the textbook's, whatever the objective's form: %s",
  async (objective) => {
    const result = await fit('a + b*t[i]', '', objective);
    expectClose(errorsOf(result).b, Math.sqrt(1.35 / 5));
    expectClose(errorsOf(result).a, Math.sqrt(1.35 * (1 / 4 + 2.25 / 5)));
    expectClose(result.variables[1].interval[1], 1.1 + 4.30265273 * Math.sqrt(1.35 / 5));
    expectClose(result.fit.rmsError, Math.sqrt(2.7 / 4));
  },
);

test('parameters that only act together get none, and are named', async () => {
  const result = await fit('a + b*c*t[i]', 'start b = 1, c = 1');
  expect(errorsOf(result)).toEqual({ a: expect.any(Number), b: undefined, c: undefined });
  expect(fitNotes(result)).toContain('do not determine b and c');
});

test('nor does one on its bound, or any under an active constraint', async () => {
  const bounded = await fit('a + b*t[i]', 'var a\nvar b <= 1');
  expect(errorsOf(bounded)).toEqual({ a: expect.any(Number), b: undefined });
  expect(fitNotes(bounded)).toContain('none for b');
  expect(errorsOf(await fit('a + b*t[i]', 'a + b <= 1'))).toEqual({ a: undefined, b: undefined });
});

test('a sum of no more squares than variables is no fit', async () => {
  expect((await solveLocally('minimize (x - 1)^2 + (y - x)^2')).fit).toBeUndefined();
});

test.each([
  [1, 12.7062047],
  [2, 4.3026527],
  [5, 2.5705818],
  [30, 2.0422725],
  [1e6, 1.95997],
])("Student's t with %d degrees of freedom", (freedom, t) => {
  expectClose(studentQuantile(0.95, freedom), t, freedom > 100 ? 1e-4 : 1e-7);
});
