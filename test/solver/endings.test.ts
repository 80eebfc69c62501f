import { describe, expect, test } from 'vitest';
import { expectResult, solveLocally } from '../problems';

const ROSENBROCK = 'minimize 100(y - x^2)^2 + (1 - x)^2\nsubject to x^2 + y^2 <= 1.5\nstart x = -1.2, y = 1';

const UNREACHABLE = `param n = 2000
var x{0..n}
var u{1..n} >= -1, <= 1
minimize sum{i in 1..n} u[i]^2 / n
subject to
  motion{i in 1..n}: x[i] = x[i-1] + (u[i] - x[i-1]^3) / n
  x[0] = 0
  x[n] = 5`;

describe('no false optimum', () => {
  test.each([1e-30, 1e-12, 1e-6, 1e6, 1e12, 1e20])('with the objective times %d', async (scale) => {
    const result = await solveLocally(
      `minimize ${scale} * ((x - 3)^2 + cosh(y - 1))\nsubject to c: x + 0.001y^2 <= 2.001`,
    );
    expectResult(result, { x: { x: 2, y: 0.996 }, tolerance: 1e-4 });
    expect(result.constraints[0].multiplier / scale).toBeCloseTo(2, 3);
  });

  test('in a long flat valley of a tiny objective', async () => {
    const fit = 'sum{t in 1..30} (sum{k in 0..5} a[k] * (t / 10)^k + b * exp(-c * t / 10) - 100 / (1 + t / 10))^2';
    const text = (scale) => `var a{0..5}, b, c\nminimize ${scale} * ${fit}\nstart b = 1, c = 1`;
    const [plain, tiny] = await Promise.all([solveLocally(text(1)), solveLocally(text(1e-9))]);
    expect([plain.status, tiny.status]).toEqual(['optimal', 'optimal']);
    expect((1e9 * tiny.objective) / plain.objective).toBeCloseTo(1, 2);
  });

  test.each([1e-14, 1e-7, 1e7, 1e14])('with a constraint times %d', async (scale) => {
    expectResult(await solveLocally(`minimize x + y\nsubject to ${scale} * (x^2 + y^2 - 2) <= 0`), { objective: -2 });
  });

  test.each([1e-9, 1e-4, 1e4, 1e9])('with a variable in units of %d', async (scale) => {
    const result = await solveLocally(`minimize (x - 1)^2 + sqrt(1 + (${scale} * y - 2)^2)`);
    expectResult(result, { objective: 1 });
  });

  test.each([
    ['a steep start', 'minimize exp(x) + (x + 3)^2 / 1000\nstart x = 200', { x: { x: -5.35715 } }],
    ['a large constant', 'minimize 1e12 + (x - 2)^2', { x: { x: 2 } }],
    ['a plateau', 'minimize -exp(-(x - 6)^2)', { objective: -1 }],
    ['a faint slope', 'var x\nvar y <= 1e9\nminimize (x - 1)^2 - 1e-9y', { objective: -1 }],
    ['a maximum on a circle', 'minimize y\nsubject to x^2 + y^2 = 1\nstart y = 1', { objective: -1 }],
    ['a flat maximum', 'var x >= -1, <= 1\nminimize -x^4', { objective: -1 }],
    ['an inflection', 'var x >= -2, <= 2\nminimize x^3', { objective: -8 }],
    ['an inflection, from above', 'minimize x^3 + x^4\nstart x = 1', { objective: -27 / 256 }],
    ['a flat saddle', 'var x, y, z >= -1, <= 1\nminimize x * y * z', { objective: -1 }],
    ['a saddle of fourth order', 'var x, y, z, w >= -1, <= 1\nminimize x * y * z * w', { objective: -1 }],
    ["Peano's surface", 'var x >= -1, <= 1\nvar y\nminimize (y - x^2) * (y - 2x^2)', { objective: -0.25 }],
    ['a kink that is flat on one side', 'minimize x^2 + x - |x|', { objective: -1 }],
    ['a jump', 'var x\nminimize if x < 0 then (x + 1)^2 - 5 else x^2', { objective: -5 }],
    ['a far plateau', 'minimize -exp(-(x - 10)^2)', { objective: -1 }],
    ['a concave kink', 'var x >= -1, <= 1\nmaximize |x|', { objective: 1 }],
    ['no gradient at the start', 'minimize x^2 + 2y^2\nsubject to x^2 + y^2 = 1', { objective: 1 }],
  ])('at %s', async (_, text, expected) => expectResult(await solveLocally(text), expected));
});

test.each([
  ['var x <= 100\nmaximize exp(x)', 100],
  ['maximize exp(x)\nsubject to x^2 <= 3600', 60],
  ['minimize (x - 2)^2 - 1e21', 2],
  ['var x <= 1\nmaximize 1e30x', 1],
  ['var x >= 1\nmaximize x\nsubject to log(x) <= 30', Math.exp(30)],
])('a huge objective is not unbounded: %s', async (text, x) => expectResult(await solveLocally(text), { x: { x } }));

test('an optimum that is only approached says so', async () => {
  for (const text of ['minimize exp(x)', 'var x, y >= 0\nminimize x\nsubject to x * y >= 1']) {
    expect((await solveLocally(text)).notes.map(({ code }) => code)).toContain('point-diverges');
  }
});

test.each([
  ['infeasible', 'minimize x\nsubject to\n x + y >= 1\n x + y <= 0.99999'],
  ['unbounded', 'var x >= 0\nminimize -1 / x^2\nstart x = 1'],
  ['infeasible', 'minimize x + y\nsubject to x^2 + y^2 <= -1'],
  ['infeasible', 'var x, y >= 0\nminimize x\nsubject to x + y <= -0.001'],
  ['infeasible', 'subject to\n x + y = 1\n x + y = 2'],
  ['infeasible', 'var x >= 2, <= 1\nminimize x'],
  ['infeasible', 'var x\nminimize x^2\nsubject to\n x >= 2\n x <= 1'],
  ['infeasible', 'var x, y, z\nminimize z\nsubject to\n x + y >= 2\n x + y <= 1'],
  ['unbounded', 'minimize x + y\nsubject to x - y = 1'],
  ['unbounded', 'var x, y >= 0\nmaximize x * y\nsubject to x <= 2y + 1'],
  ['unbounded', 'var x >= 1\nmaximize log(x)'],
  ['unbounded', 'minimize -exp(x)'],
  ['unbounded', 'minimize x^3'],
  [
    'unbounded',
    'var x{0..300}\nminimize x[0] + sum{i in 1..300} (x[i] - x[i-1])^2\nsubject to c{i in 1..300}: x[i] >= x[i-1]',
  ],
  ['infeasible', UNREACHABLE],
  ['unbounded', 'var x >= 0\nminimize log(x)'],
  ['stalled', 'var x >= 1\nminimize 1 / x'],
  ['stalled', 'var x >= 1\nminimize 1 / x^0.01'],
  ['stalled', 'minimize x^-0.01\nsubject to x >= 1'],
])('%s: %s', async (status, text) => expect(await solveLocally(text)).toMatchObject({ status }));

test('an undefined model names the expression', async () => {
  const result = await solveLocally('var x\nminimize x^2 +\n 3log(-1 - x^2)');
  expect(result).toMatchObject({ status: 'undefined', objective: null });
  expect(result.message).toContain('log(-1 - x^2) on line 3 has no finite value for -1');
  expect(result.diagnostics.at(-1)).toMatchObject({ code: 'undefined-expression', line: 3, column: 3 });
});

test('a start where the model is undefined is survived', async () => {
  expectResult(await solveLocally('minimize x + 1 / (x - 5) - log(x - 5)'), { x: { x: 5 + (1 + Math.sqrt(5)) / 2 } });
});

describe.each(['safeguarded', 'paper'])('stopping the %s method', (method) => {
  test('at the iteration limit', async () => {
    const result = await solveLocally(ROSENBROCK, { method, maxIterations: 1 });
    expect(result.status).toBe('limit');
    expect(result.history.map(({ k }) => k)).toEqual([0, 1]);
  });

  test('by Cancel keeps the best point', async () => {
    const rows = [];
    const request = { onIteration: (row) => rows.push(row), shouldStop: () => rows.length > 2 };
    const result = await solveLocally(ROSENBROCK, { method }, request);
    expect(result).toMatchObject({ status: 'cancelled', history: rows });
    expect(result.objective).toBeLessThan(rows[0].objective);
    expect(rows.map(({ objective }) => objective)).toContain(result.objective);
  });
});

test('the tip of a long norm is reached after a stall', async () => {
  const result = await solveLocally(
    'var x{1..12}\nminimize 5sqrt(sum{i in 1..12} (x[i] - i)^2) + sum{i in 1..12} x[i]',
  );
  expectResult(result, { objective: 78, x: { 'x[12]': 12 } });
});

test("a constraint's multiplier is right at the tip of a norm", async () => {
  const result = await solveLocally('minimize 3hypot(x - 1, y - 2) + x - 2z\nsubject to cap: z <= y');
  expectResult(result, { objective: -3, multiplier: { cap: 2 } });
});

test('a stall says what to try', async () => {
  expect((await solveLocally('minimize exp(x)')).message).toMatch(
    /not be attained.*Bound them, or try another start\.$/,
  );
});
