import { expect, test } from 'vitest';
import { draws, list } from '../draws';
import { problemFrom, solveLocally } from '../problems';

const arraysOf = ({ graph, objective, rows, rowLower, rowUpper }) => [
  objective,
  ...[rows, rowLower, rowUpper].map((column) => [...column]),
  ...[graph.op, graph.first, graph.second, graph.value].map((column) => [...column.subarray(0, graph.size)]),
];

test('a long family over a range expands as it does over the same members, listed', () => {
  const { between, pick } = draws(1);
  const subscript = () => pick(['i', 'i', 'i+1', 'i-2', '2*i-1', '200-i', 'j', 'i+j', '7', '1+i*i mod 9', 'n+i']);
  const leaf = () =>
    pick([
      `x[${subscript()}]`,
      `x[${subscript()}]`,
      `y[j,${subscript()}]`,
      `z[${subscript()},j]`,
      't',
      'h',
      'j',
      '0',
      '1',
      '2.5',
      'd[j]',
      pick(['i', 'p[i]', 'w[i]', 't', 'h']),
    ]);
  const formula = (depth) =>
    depth === 0 || between(0, 4) === 0
      ? leaf()
      : pick([
          (a, b) => `(${a} + ${b})`,
          (a, b) => `(${a} - ${b})`,
          (a, b) => `${a} * ${b}`,
          (a) => `(${a})^2`,
          (a) => `sin(${a})`,
          (a, b) => `max(${a}, ${b})`,
          (a, b) => `(${a} less ${b})`,
        ])(formula(depth - 1), formula(depth - 1));
  for (let round = 0; round < Number(process.env.FAMILIES ?? 80); round++) {
    const [from, step, count] = [between(3, 6), pick([1, 1, 2]), between(32, 45)];
    const statements = `param n = 50; param h = 1/n; param p{i in 1..99} = i mod 20;
      var x{1..200}; var y{1..3, 1..200}; var z{1..200, 1..3}; var t;
      var d{j in 1..3} = t^j; var w{i in 1..99} = x[i]^3;
      minimize f: ${pick(['sum', 'sum', 'min', 'max'])}{j in 1..3, i in I} (${formula(3)});
      s.t. c{j in 1..3, i in I}: ${formula(2)} ${pick(['<=', '=', '>='])} ${formula(2)};`;
    const [ranged, listed] = [
      `${from}..${from + step * (count - 1)} by ${step}`,
      `{${list(count, (k) => from + step * k)}}`,
    ].map((members) => arraysOf(problemFrom(`set I = ${members}; ${statements}`)));
    expect(ranged, statements).toEqual(listed);
  }
});

test('a long family keeps its names, and its first subscript out of range is the one reported', async () => {
  const text = (end) =>
    `var x{1..100}\nminimize sum{i in 1..100} (x[i] - i)^2\nsubject to c{i in 1..${end}}: x[i + 1] <= x[i]`;
  const { constraints, objective } = await solveLocally(text(99));
  expect(constraints.map(({ name }) => name)).toEqual(list(99, (k) => `c[${k + 1}]`));
  expect(objective).toBeCloseTo((100 * (100 ** 2 - 1)) / 12, 1);
  expect((await solveLocally(text(150))).message).toContain('x[101] does not exist');
});
