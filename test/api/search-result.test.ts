import { expect, test } from 'vitest';
import { formatResult } from '../../src/cli/text';
import { shownResult } from '../../src/result/shown';
import { betterOptimum, canSearchFurther, standingOf } from '../../src/result/standing';
import { solveText } from '../problems';

const WAVE = 'var x >= 0, <= 20\nmaximize x*sin(x)\n';
const TOO_LARGE = 'var x{1..120} >= -2, <= 2\nminimize sum{i in 1..120} (x[i]^4 - x[i]^2 + x[i] / 10)';
const APART = 'var x, y\nminimize x\nsubject to\n  inside: x^2 + y^2 <= 1\n  beyond: x + y >= 3';

test.each([
  ['var x\nminimize (x - 1)^2', {}, 'proved', false, /^Found the global minimum, proved by convexity\.$/],
  [WAVE, {}, 'proved', false, /^Found the global maximum, proved by branch and bound to within 0\.01%\.$/],
  [`${WAVE}start x = 2`, {}, 'beaten', false, /a better one exists: 18\.2589\d*, which is proved global/],
  [WAVE, { search: 'local' }, 'unproved', true, /^Found a local maximum that passes the KKT check\.$/],
  [WAVE, { search: 'local', starts: 8, workers: 1 }, 'unproved', true, /from 8 starts, which does not prove it global/],
  [TOO_LARGE, {}, 'unproved', true, /not proved global/],
  ['var x\nminimize x^3 - 3x\nstart x = 2', {}, 'beaten', true, /but the objective falls without limit elsewhere/],
  [APART, {}, 'proved', false, /^No feasible point exists/],
  [APART, { search: 'local' }, 'unproved', true, /^No feasible point was found/],
  ['var x >= 2, <= 1\nminimize x', {}, 'proved', false, /^No value of x/],
])('the verdict of %j with %j is %s', async (text, options, standing, goesFurther, message) => {
  const result = await solveText(text, options);
  expect(result.message).toMatch(message);
  expect([standingOf(result), canSearchFurther(result)]).toEqual([standing, goesFurther]);
});

test('a better optimum is offered, and the obstacle is quoted with its line', async () => {
  const result = await solveText(`${WAVE}start x = 2`);
  expect(result.objective).toBeCloseTo(1.8197, 4);
  expect(betterOptimum(result).objective).toBeCloseTo(18.2589, 4);
  expect(result.optima.filter(({ isAnswer }) => isAnswer).map(({ objective }) => objective)).toEqual([
    result.objective,
  ]);
  expect(formatResult(result)).toContain(
    'x*sin(x) on line 2 is not known to be concave.\nUse --search global to get the better optimum.',
  );
});

test('an unproved answer says why the search stopped', async () => {
  expect(formatResult(await solveText(TOO_LARGE))).toMatch(/too large for the quick search.*to search further/s);
});

test('a proved conflict is stated without a hedge', async () => {
  const { notes } = await solveText(APART);
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^The conflict traces to inside and beyond\./),
  ]);
});

test('the local result comes first, and a cancel during the search keeps it', async () => {
  let local;
  const request = { onLocalResult: (result) => (local = result), shouldStop: () => local !== undefined };
  const result = await solveText(`${WAVE}start x = 2`, {}, request);
  expect(local.global).toBeUndefined();
  expect(result).toMatchObject({ status: 'optimal', objective: local.objective, secondOrder: 'strict' });
  expect(result.global).toMatchObject({ proved: false, limit: 'cancelled' });
});

test('progress has the sign of the objective as written', async () => {
  const rows = [];
  const { global } = await solveText(WAVE, {}, { onSearch: (row) => rows.push(row) });
  expect(rows.at(-1)).toEqual({ boxes: global.boxes, best: global.best, bound: global.bound });
  expect(global.bound).toBeGreaterThanOrEqual(global.best);
});

test('a fault of the first run is not reported once the search does better', async () => {
  const text = 'var x >= 0, <= 1000\nminimize x - sqrt(1e-4 - (x - 700.3)^2)';
  const result = await solveText(text, {}, { onLocalResult: () => undefined });
  const faults = result.diagnostics.filter(({ code }) => code === 'undefined-expression');
  expect([result.status, faults]).toEqual(['optimal', []]);
});

test('every optimum shows its rounding noise as 0', async () => {
  const text = 'var x >= -3, <= 3\nvar y >= -1, <= 2\nminimize (x^2 - 2)^2 + exp(y) - y - 1\nstart x = 1, y = 1';
  const { optima } = shownResult(await solveText(text, { starts: 8 }));
  expect(optima.map(({ objective, values }) => [objective, values[1]])).toEqual([
    [0, 0],
    [0, 0],
  ]);
});
