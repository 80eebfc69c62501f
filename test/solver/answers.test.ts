import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, expectResult, solveLocally } from '../problems';

const HS71 = `var x{1..4} >= 1, <= 5
minimize x[1] * x[4] * (x[1] + x[2] + x[3]) + x[3]
subject to
  product: prod{i in 1..4} x[i] >= 25
  sphere: sum{i in 1..4} x[i]^2 = 40
start x[1] = 1, x[2] = 5, x[3] = 5, x[4] = 1`;

const PROBLEMS = [
  {
    name: 'Hock-Schittkowski 71',
    text: HS71,
    objective: 17.0140173,
    multiplier: { product: 0.55229366, sphere: 0.16146857 },
    boundMultiplier: { 'x[1]': 1.08787123 },
  },
  {
    name: 'the upper side of a range',
    text: 'maximize 3(x + y) - (x - y)^2\nsubject to band: -1 <= x + y <= 2',
    objective: 6,
    multiplier: { band: 3 },
    shadowPrice: { band: 3 },
  },
  {
    name: 'the lower side of a range',
    text: 'minimize x^2 + y^2\nsubject to band: 2 <= x + y <= 5',
    multiplier: { band: 2 },
    shadowPrice: { band: 2 },
  },
  {
    name: 'a constant on the left',
    text: 'minimize x^2 + y^2 + z^2\nsubject to\n a: 2 = x + y\n b: 3 <= z',
    multiplier: { a: 2, b: 6 },
    shadowPrice: { a: 2, b: 6 },
  },
  {
    name: 'variables on both sides',
    text: 'minimize (x - 1)^2 + (y - 3)^2\nsubject to order: x >= y',
    multiplier: { order: 2 },
    shadowPrice: { order: 2 },
  },
  {
    name: 'bounds in a maximisation',
    text: 'var x >= 1\nvar y <= 2\nmaximize -x^2 - (y - 5)^2',
    objective: -10,
    boundMultiplier: { x: 2, y: 6 },
    boundPrice: { x: -2, y: 6 },
  },
  {
    name: 'one-variable constraints with slopes',
    text: 'minimize (x - 5)^2 + (y + x)^2\nsubject to\n loose: x <= 9\n tight: 3 - 2x >= 1\n pin: 4y = 4',
    x: { x: 1, y: 1 },
    multiplier: { loose: 0, tight: 2, pin: -1 },
  },
  {
    name: 'abs at its kink',
    text: 'minimize (x - 1)^2 + 3|x| + |y - 2| + (y - 4)^2',
    objective: 2.75,
    x: { x: 0, y: 3.5 },
  },
  {
    name: 'abs in a constraint',
    text: 'maximize 2x + y - (x^2 + y^2) / 10\nsubject to ball: |x| + |y| <= 1',
    x: { x: 1, y: 0 },
    multiplier: { ball: 1.8 },
  },
  {
    name: 'a min that is maximised',
    text: 'maximize min(x, y, 3 - x - y) - (x^2 + y^2) / 100',
    objective: 0.98,
    x: { x: 1, y: 1 },
  },
  {
    name: 'a saddle at the start',
    text: 'minimize x^2 + (y^2 - 1)^2',
    objective: 0,
  },
  {
    name: 'a system with no objective',
    text: 'subject to\n x^2 + y^2 = 5\n x - y = 1\nstart x = 3, y = 3',
    x: { x: 2, y: 1 },
  },
];

describe.each(['safeguarded', 'paper'])('%s', (method) => {
  test.each(PROBLEMS)('$name', async (problem) => expectResult(await solveLocally(problem.text, { method }), problem));
});

test.each(['phi2', 'phi3', 'phi4', 'exp(a) - 1', '2a'])('the safeguarded method with φ = %s', async (phi) => {
  expectResult(await solveLocally(HS71, { phi }), PROBLEMS[0]);
});

test('an active bound is met exactly, and an inactive constraint has no multiplier', async () => {
  const result = await solveLocally('var x, y >= 0\nminimize (x + 1)^2 + (y - 1)^2\nsubject to x + y <= 4');
  expect(result.variables[0]).toMatchObject({ value: 0, bound: 'lower' });
  expect(result.constraints[0]).toMatchObject({ active: false, multiplier: 0, shadowPrice: 0 });
});

test('a shadow price is the slope of the optimum', async () => {
  const cases = fc.record({
    sense: fc.constantFrom('minimize', 'maximize -'),
    constraint: fc.constantFrom(
      'x + 2y >= B',
      'B <= x + 2y',
      'x + 2y = B',
      'B = x + 2y',
      '-x - 2y <= B - 20',
      'B <= x + 2y <= 50',
    ),
    bound: fc.integer({ min: 3, max: 9 }),
  });
  const property = fc.asyncProperty(cases, async ({ sense, constraint, bound }) => {
    const at = (b) => solveLocally(`var x, y\n${sense} (x^2 + cosh(y))\nsubject to ${constraint.replace('B', b)}`);
    const slope = ((await at(bound + 1e-3)).objective - (await at(bound - 1e-3)).objective) / 2e-3;
    expectClose((await at(bound)).constraints[0].shadowPrice, slope, 1e-4);
  });
  await fc.assert(property, { seed: 3, numRuns: 30 });
});

test('strong negative curvature in some variables does not hold the others back', async () => {
  const text = 'var x{1..300} >= -5, <= 5\nminimize sum{i in 2..300} sin(i * x[i] * x[i - 1])\nstart x[1] = 1';
  const { status, history } = await solveLocally(text);
  expect(status).toBe('optimal');
  expect(history.reduce((steps, { innerSteps }) => steps + innerSteps, 0)).toBeLessThan(500);
});

test('a square of a long sum stays sparse', async () => {
  const n = 20_000;
  const result = await solveLocally(
    `var x{1..${n}}\nminimize (sum{i in 1..${n}} x[i])^2 + sum{i in 1..${n}} (x[i] - 1)^2`,
  );
  expectResult(result, { objective: (n * n) / (n + 1), x: { 'x[7]': 1 / (n + 1) }, tolerance: 1e-9 });
});
