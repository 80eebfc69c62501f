import { expect, test } from 'vitest';
import { draws, list } from '../draws';
import { problemFrom, solveLocally } from '../problems';
import { faultsOf, messagesOf } from './support';

const ODD = [
  ['1/4', 0.25],
  ['.5', 0.5],
  ['2.', 2],
  ['007', 7],
  ['1e-300', 1e-300],
  ['+3', 3],
  ['2^3', 8],
  ['k', 5],
];

test('each entry of a long row is the number that is written there', () => {
  const { real, between, pick } = draws(1);
  const plain = () => {
    const size = real(-0.4, 0.6) * 10 ** between(-12, 11);
    const text = pick([size.toFixed(0), size.toFixed(5), size.toExponential(3), String(size)]);
    return [text, Number(text)];
  };
  for (let round = 0; round < Number(process.env.LONG_ROWS ?? 60); round++) {
    const [height, width, gap, oddShare] = [
      pick([2, 3]),
      pick([17, 18, 19, 60]),
      pick([', ', ',', ' ']),
      pick([0, 0.03]),
    ];
    const rows = list(height, () => list(width, () => (real(0, 1) < oddShare ? pick(ODD) : plain())));
    const written = rows.map((row) => row.map(([text]) => text).join(gap)).join(pick([';\n', '\n', '; ']));
    const text = `param k = 5\nparam A = [${written}]\nvar x{i in 1..${height}, j in 1..${width}} >= A[i, j]\nminimize sum(x)`;
    expect([...problemFrom(text).lower], written).toEqual(rows.flat().map(([, value]) => value));
  }
});

test('a long row takes a unit, a condition and an error as a short one does', async () => {
  const row = (length) => list(length, (k) => k + 1).join(', ');
  const { objective } = await solveLocally(`param d = [${row(40)}] km\nvar x in m\nminimize x\nx >= sum(d)`);
  expect(objective).toBeCloseTo(820_000, 3);
  const { message } = await solveLocally(`param d = [${row(40)}], <= 30\nvar x\nminimize (x - sum(d))^2`);
  expect(message).toContain('d[31] is 31');
  expect(messagesOf(`param A = [${row(40)}; ${row(39)}]`)).toContain('This row has 39 numbers, but the first has 40.');
  expect(faultsOf(`param a = [${row(30)},5, ${row(30)}]`).join()).toContain('decimal-comma');
});
