import { expect, test } from 'vitest';
import { kktConditions } from '../../src/api';
import { formatResult } from '../../src/cli/text';
import { seededRandom } from '../../src/solver/random';
import { expectClose, solveText } from '../problems';

const listed = (text: string, request = {}) =>
  solveText(text.replaceAll('; ', '\n'), { search: 'local', maxIterations: 20 }, { kktPoints: true, ...request });

/** The list must be proved complete, and hold these points and no others. Each ends with its kind, if that is known. */
async function expectPoints(text: string, expected: (number | string)[][]) {
  const { kktPoints = [], kktPointsComplete } = await listed(text);
  expect([kktPointsComplete, kktPoints.length], text).toEqual([true, expected.length]);
  for (const row of expected) {
    const isAt = (value: number, j: number) => Math.abs(value - Number(row[j])) <= 1e-7 * Math.abs(value) + 1e-12;
    const point = kktPoints.find(({ values }) => values.every(isAt));
    expect(point, `${row} of ${text}`).toMatchObject(typeof row.at(-1) === 'string' ? { kind: row.at(-1) } : {});
  }
}

const HALF = Math.SQRT1_2;

// prettier-ignore
test.each<[string, (number | string)[][]]>([
  ['var x; minimize -x^2; -1 <= x <= 2', [[-1, 'minimum'], [0, 'maximum'], [2, 'minimum']]],
  ['var x, y; maximize x*y; x^2 + y^2 <= 2', [[1, 1, 'maximum'], [-1, -1, 'maximum'], [0, 0, 'saddle']]],
  ['var x, y; minimize x + y; x^2 + y^2 = 1', [[-HALF, -HALF, 'minimum'], [HALF, HALF, 'maximum']]],
  ['var x, y; minimize x^3 - 3x*y + y^3', [[0, 0, 'saddle'], [1, 1, 'minimum']]],
  ['var x, y; minimize 100(y - x^2)^2 + (1 - x)^2', [[1, 1, 'minimum']]],
  ['var x, y; minimize (x - 2)^4 + (x - 2y)^2', [[2, 1, 'minimum']]],
  ['var x; minimize x^3', [[0, 'undecided']]],
  ['var x, y, z >= 0; maximize x^0.2 * y^0.3 * z^0.5; 2x + 3y + z <= 12', [[1.2, 1.2, 6, 'maximum']]],
  ['var x, y, z >= 0; maximize x*y*z; x*y + y*z + x*z = 12', [[2, 2, 2, 'maximum']]],
  ['var x, y; minimize x*y + 1/x + 1/y', [[1, 1, 'minimum']]],
  ['var x, y >= 0; maximize log(x) + 2log(y); x + y <= 3', [[1, 2, 'maximum']]],
  ['var x; maximize x * exp(-x^2)', [[HALF, 'maximum'], [-HALF, 'minimum']]],
  ['var x, y; minimize x^2 + y^2; x + y = 1; 2x + 2y = 2', [[0.5, 0.5, 'minimum']]],
  ['var x, y >= 0; minimize x + y; x + 2y >= 0', [[0, 0, 'minimum']]],
  ['var x, y; minimize x^2 + y^2; x^2 + y^2 <= 1', [[0, 0, 'minimum']]],
  // Far away, tiny, and close together.
  ['var x; minimize x^3/3 - 5e11 * x^2', [[0, 'maximum'], [1e12, 'minimum']]],
  ['var x; minimize x^3/3 - 1e-18 * x', [[-1e-9, 'maximum'], [1e-9, 'minimum']]],
  ['var x; minimize (x - 1)^3/3 - 1e-10 * x', [[1 - 1e-5], [1 + 1e-5]]],
  // The optimum is a cusp, and has no multipliers.
  ['var x, y; maximize x; y <= (1 - x)^3; y >= 0', []],
  ['var x; minimize exp(x)', []],
])('%s', expectPoints);

test.each([
  ['sin(x)', -3, 3, [-Math.PI / 2, Math.PI / 2, 3]],
  ['cos(x) + x/2', 0.1, 3, [Math.PI / 6, (5 * Math.PI) / 6, 0.1]],
  ['tan(x) - 2x', -0.7, 1, [Math.PI / 4]],
  ['atan(x) - x/2', -0.5, 3, [-0.5, 1, 3]],
  ['asin(x) - 2x', 0, 0.99, [Math.sqrt(3) / 2]],
  ['-acos(x) - 2x', 0, 0.99, [Math.sqrt(3) / 2]],
  ['cosh(x) - x', -9, 9, [Math.asinh(1)]],
  ['sinh(x) - 2x', 0, 9, [Math.acosh(2)]],
  ['x/4 - tanh(x)', 0, 9, [Math.acosh(2)]],
  ['x/2 - asinh(x)', 0, 9, [Math.sqrt(3)]],
  ['x - acosh(x)', 1.1, 9, [Math.SQRT2]],
  ['atanh(x) - 2x', 0, 0.9, [HALF]],
  ['x - 12 * cbrt(x)', 1, 20, [8]],
  ['x^x', 0.1, 9, [1 / Math.E]],
  ['2^x - x', -9, 9, [-Math.log2(Math.LN2)]],
  ['x - log10(x) - log2(x)', 0.1, 9, [Math.LOG10E + Math.LOG2E]],
])('%s on [%d, %d]', (objective, lower, upper, points) =>
  expectPoints(
    `var x >= ${lower}, <= ${upper}; minimize ${objective}`,
    points.map((x) => [x]),
  ),
);

test('a sum of two polynomials in sheared variables has the points that were planted, at any scale', async () => {
  const random = seededRandom(5);
  const whole = (most: number) => Math.floor(random() * (2 * most + 1)) - most;
  for (let trial = 0; trial < 12; trial++) {
    const [a, c, shear, unit] = [whole(5), whole(5), whole(2), 2 ** (5 * whole(2))];
    const [b, d] = [a + 1 + Math.abs(whole(4)), c + 1 + Math.abs(whole(4))];
    const cubic = (t: string, p: number, q: number) => `2*${t}^3 - (${3 * (p + q)})*${t}^2 + (${6 * p * q})*${t}`;
    const objective = `${cubic(`(x/${unit} + (${shear})*y)`, a, b)} + ${cubic('y', c, d)}`;
    const at = (u: number, v: number, kind: string) => [unit * (u - shear * v), v, kind];
    const points = [at(a, c, 'maximum'), at(a, d, 'saddle'), at(b, c, 'saddle'), at(b, d, 'minimum')];
    await expectPoints(`var x, y; minimize ${objective}`, points);
  }
});

test('a quadratic on a disc has the points that a walk round the circle finds', async () => {
  const random = seededRandom(11);
  for (let trial = 0; trial < 20; trial++) {
    const [a, b, c, d, e] = Array.from({ length: 5 }, () => Number((6 * random() - 3).toFixed(2)));
    const slopes = (x: number, y: number) => [2 * a * x + b * y + d, b * x + 2 * c * y + e];
    const along = (θ: number) => {
      const [p, q] = slopes(2 * Math.cos(θ), 2 * Math.sin(θ));
      return q * Math.cos(θ) - p * Math.sin(θ);
    };
    const centre = [b * e - 2 * c * d, b * d - 2 * a * e].map((value) => value / (4 * a * c - b * b));
    const points = Math.hypot(...centre) < 2 ? [centre] : [];
    for (let k = 0; k < 2000; k++) {
      let [from, to] = [k + 0.3, k + 1.3].map((step) => (step * Math.PI) / 1000);
      if (along(from) * along(to) > 0) continue;
      for (let halving = 0; halving < 50; halving++) {
        const middle = (from + to) / 2;
        [from, to] = along(from) * along(middle) <= 0 ? [from, middle] : [middle, to];
      }
      const [x, y] = [2 * Math.cos(from), 2 * Math.sin(from)];
      if (slopes(x, y)[0] * x + slopes(x, y)[1] * y < 0) points.push([x, y]);
    }
    await expectPoints(
      `var x, y; minimize (${a})*x^2 + (${b})*x*y + (${c})*y^2 + (${d})*x + (${e})*y; x^2 + y^2 <= 4`,
      points,
    );
  }
});

test('the multipliers are those of the answer, and the terminal shows them with exact forms', async () => {
  const result = await listed('var x; var y >= 0; var z; minimize x^2 + (y + 1)^2 + z^2; tie: 1 = 3x; floor: z >= 1/3');
  const [point] = result.kktPoints ?? [];
  expect(point.active).toEqual(['tie', 'floor', 'y >= 0']);
  result.constraints.forEach(({ multiplier }, i) => expectClose(point.multipliers[i], multiplier));
  expectClose(point.activeMultipliers[2], 2);
  expect(formatResult(result)).toMatch(/minimum +1.22222222 \(11\/9\) +x = 0.333333333 \(1\/3\) +tie: /);
});

test('a continuum is one entry, and is never called complete', async () => {
  expect(await listed('var x, y >= 0; maximize x + y; x + y <= 1')).toMatchObject({
    kktPoints: [{ objective: expect.closeTo(1), kind: 'maximum', continuum: true }],
    kktPointsComplete: false,
  });
});

test.each([
  ['var x; minimize sin(x)', {}],
  [
    'var x; minimize x^3 - x',
    {
      shouldStop: (
        (polls) => () =>
          polls++ > 3
      )(0),
    },
  ],
])('%s is not called complete when points are left', async (text, request) => {
  expect((await listed(text, request)).kktPointsComplete).toBe(false);
});

test.each([
  ['var x{1..7}; minimize sum{i in 1..7} x[i]^2', 'up to 6 variables'],
  ['var x{1..6} >= 0, <= 1; minimize sum{i in 1..6} x[i]^2; sum{i in 1..6} x[i] >= 1', 'sets of active constraints'],
  ['var x; minimize abs(x)', 'smooth'],
])('%s is refused', async (text, words) => {
  const result = await listed(text);
  expect(result).toMatchObject({ kktPointsComplete: false, kktPointsMessage: expect.stringContaining(words) });
  expect(result.kktPoints).toBeUndefined();
});

test('the KKT conditions come with their solutions', async () => {
  expect(await kktConditions({ file: { name: 'a.optim', text: 'var x\nminimize (x - 3)^2' } })).toMatchObject({
    solutions: { variables: ['x'], points: [{ values: [3] }], isComplete: true },
  });
});
