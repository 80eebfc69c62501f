import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectResult, solveLocally } from '../problems';

const NAMES = ['a', 'b', 'c', 'd', 'f'];
const vector = (min, max) => fc.array(fc.integer({ min, max }), { minLength: NAMES.length, maxLength: NAMES.length });
const normal = vector(-3, 3).filter((entries) => entries.filter(Boolean).length > 1);
const linear = (coefficients) => coefficients.map((value, j) => `(${value})*${NAMES[j]}`).join(' + ');
const dot = (left, right) => left.reduce((sum, value, j) => sum + value * right[j], 0);

/** Fewer rows than variables, all tight at one point, so that whole lines are equally good. */
const systems = fc
  .record({
    point: vector(0, 4),
    rows: fc.array(
      fc.record({ normal, relation: fc.constantFrom('<=', '='), weight: fc.integer({ min: 0, max: 3 }) }),
      {
        minLength: 2,
        maxLength: 4,
      },
    ),
  })
  .map(({ point, rows }) => {
    const combine = (weightOf) =>
      NAMES.map((_, j) => rows.reduce((sum, row) => sum + weightOf(row) * row.normal[j], 0));
    const [total, gradient] = [combine(() => 1), combine(({ weight }) => -weight)];
    const lines = rows.map(({ normal, relation }) => `${linear(normal)} ${relation} ${dot(normal, point)};`);
    // The last row is the others' sum, reversed: redundant with a gap of 0, and impossible with more.
    const text = (objective, gap) =>
      `var ${NAMES}\n${objective}\nsubject to\n${lines.join('\n')}\n${linear(total)} >= ${dot(total, point) + gap}`;
    return { text, gradient, optimum: dot(gradient, point) };
  });

describe('redundant rows with a line of solutions', () => {
  test.each([true, false])('end on a true solution; with an objective: %s', async (hasObjective) => {
    const property = fc.asyncProperty(systems, async ({ text, gradient, optimum }) => {
      const result = await solveLocally(text(hasObjective ? `minimize ${linear(gradient)}` : '', 0));
      expectResult(result, hasObjective ? { objective: optimum } : {});
      expect(result.violation).toBeLessThanOrEqual(1e-6);
      for (const { value } of result.variables) expect(Math.abs(value)).toBeLessThan(1e7);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each(['', 'minimize a^2 + b^2 + c^2', 'minimize a - 2b'])('are infeasible with a gap: %s', async (objective) => {
    const property = fc.asyncProperty(systems, fc.constantFrom(1e-3, 1, 100), async ({ text }, gap) => {
      expect((await solveLocally(text(objective, gap))).status).toBe('infeasible');
    });
    await fc.assert(property, { seed: 2, numRuns: 50 });
  });
});

describe.each(['phi1', 'phi2', 'phi4'])('with %s', (phi) => {
  test.each([
    'minimize x^2 + y^2\nsubject to\n low: x + y >= 3\n high: x + y <= 1',
    'minimize (x + 1)^2 + (y - 4)^2\nsubject to\n low: x^2 + y^2 >= 2\n high: x^2 + y^2 <= 1',
  ])('opposite rows conflict: %s', async (text) => {
    expect(await solveLocally(text, { phi })).toMatchObject({ status: 'infeasible', conflict: ['low', 'high'] });
  });
});

test('a sphere that is stated twice has the optimum of one', async () => {
  const rows = 'x^2 + y^2 + z^2 = 4\n(x^2 + y^2 + z^2)^2 <= 16';
  const result = await solveLocally(`minimize x - 2y - 2z\nsubject to\n${rows}\nstart x = -1, y = -1, z = -3`);
  expectResult(result, { objective: -6 });
});

test('a ray along which the objective falls is followed', async () => {
  const result = await solveLocally('minimize -y\nsubject to\n-x - y + 2z = -1;\n3x - 2y - z = 3;\nx - 3y + 2z <= 1');
  expect(result.status).toBe('unbounded');
});

test('a problem whose objective holds it back from feasibility is not called infeasible', async () => {
  const result = await solveLocally('var x <= 1\nvar y\nminimize y^2\nsubject to x + 1e-8y >= 2');
  expect(result.status).not.toBe('infeasible');
  expect(result.violation).toBeLessThanOrEqual(1e-6);
});
