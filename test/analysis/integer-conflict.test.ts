import { expect, test } from 'vitest';
import { draws, list, total } from '../draws';
import { solveText } from '../problems';

const COUNT = Number(process.env.CONFLICT_COUNT ?? 20);

test.each([
  ['var a, b integer\nodd: 2a + 4b = 7', ['odd'], 'odd cannot hold for whole values of a and b.'],
  [
    'var a, b, c integer\nminimize c^2\nfree: a + c >= 1\nsum: a + b = 3\nsame: a = b',
    ['sum', 'same'],
    'sum and same cannot hold together for whole values of a and b. Without any one of these constraints, the rest of them can.',
  ],
  [
    'var n integer >= 0, <= 9\nvar x >= 0, <= 0.2\nlow: n >= 1\nring: n^2 + x = 3',
    ['ring'],
    "ring cannot hold for whole values of n, within the variables' bounds.",
  ],
  [
    'var x{1..300} integer >= 0, <= 9\nstep{i in 1..299}: x[i] + x[i + 1] <= 12\nodd: 2x[7] + 4x[9] = 7',
    ['odd'],
    "odd cannot hold for whole values of x[7] and x[9], within the variables' bounds.",
  ],
])('the conflict over the integers in %j', async (text, conflict, message) => {
  const result = await solveText(text);
  expect(result).toMatchObject({ status: 'infeasible', conflict, isConflictMinimal: true });
  expect(result.notes[0]).toMatchObject({ code: 'conflict', message });
});

test('no constraint is blamed for an objective that has no value at whole numbers', async () => {
  const result = await solveText('var n integer >= 0, <= 1, := 0.5\nminimize sqrt(0.01 - (n - 0.5)^2)\nfine: n <= 5');
  expect(result.status).not.toBe('optimal');
  expect(result.conflict).toBeUndefined();
});

test('a part that no search can decide takes only its share of the work', async () => {
  const result = await solveText('var a, b, c integer\np: a^2 + b^2 = 3\nq: a^3 + b^3 + c^3 = 33');
  expect(result).toMatchObject({ status: 'infeasible', conflict: ['p'] });
});

test('a stop while the conflict is narrowed keeps the verdict, and a set that is not called minimal', async () => {
  const text = 'var a, b, c integer\nodd: 2a + 4b = 7\nfree: a + c >= 1\nmore: b + c <= 9';
  let polls = 0;
  await solveText(text, {}, { shouldStop: () => ++polls < 0 });
  const cutShort = [];
  for (let allowed = polls - 1; allowed >= 0; allowed -= Math.ceil(polls / 30)) {
    let left = allowed;
    const { status, conflict, isConflictMinimal } = await solveText(text, {}, { shouldStop: () => left-- <= 0 });
    if (conflict?.length > 1) cutShort.push([status, conflict.includes('odd'), isConflictMinimal].join());
  }
  expect(new Set(cutShort)).toEqual(new Set(['infeasible,true,false']));
});

function drawn(seed) {
  const { between, pick } = draws(seed);
  const size = between(2, 4);
  // The rows hold at a fractional point, so the relaxation is feasible.
  const inner = list(size, () => between(1, 11) / 4);
  const rows = list(between(2, 6), (i) => {
    const weights = list(size, () => between(-3, 3));
    weights[between(0, size - 1)] ||= 2;
    const product = pick([0, 0, 0, 0, 1]);
    const at = (x) => total(weights.map((weight, j) => weight * x[j])) + product * x[0] * x[1];
    const [lower, upper] = [at(inner) - pick([0.25, 0.5, 1, 2]), at(inner) + pick([0, 0.5, 1, 30])];
    const body = weights.map((weight, j) => `(${weight})*x${j}`).join(' + ') + (product ? ' + x0*x1' : '');
    return {
      name: `r${i}`,
      text: `r${i}: ${lower} <= ${body} <= ${upper}`,
      holds: (x) => at(x) >= lower && at(x) <= upper,
    };
  });
  const points = list(4 ** size, (code) => list(size, (j) => (code >> (2 * j)) & 3));
  const canHold = (names) => points.some((x) => rows.every(({ name, holds }) => !names.includes(name) || holds(x)));
  const text = [
    ...list(size, (j) => `var x${j} integer >= 0, <= 3`),
    'minimize x0 + x1',
    ...rows.map(({ text }) => text),
  ];
  return { text: text.join('\n'), names: rows.map(({ name }) => name), canHold };
}

test('enumeration bears out each conflict, and that it is minimal', { timeout: 60_000 + 200 * COUNT }, async () => {
  let minimal = 0;
  for (let seed = 1, met = 0; met < COUNT; seed++) {
    const { text, names, canHold } = drawn(seed);
    if (canHold(names)) continue;
    met++;
    const { status, conflict, isConflictMinimal } = await solveText(text);
    expect(status, text).toBe('infeasible');
    expect(canHold(conflict), text).toBe(false);
    if (!isConflictMinimal) continue;
    minimal++;
    for (const name of conflict) expect(canHold(conflict.filter((other) => other !== name)), text).toBe(true);
  }
  expect(minimal).toBeGreaterThan(0.9 * COUNT);
});
