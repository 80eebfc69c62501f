import { expect, test } from 'vitest';
import { draws, list, total } from '../draws';
import { errorsOf, valueOf } from './support';

test('a sum over the members with a given key agrees with enumeration, before and after the keys change', () => {
  for (let seed = 1; seed <= Number(process.env.LOOKUPS ?? 60); seed++) {
    const { between, pick } = draws(seed);
    const keys = list(between(1, 12), () => between(1, 4));
    const [moved, to, least] = [between(1, keys.length), between(1, 4), between(0, 5)];
    const equality = pick(['key[l] = i', 'i = key[l]', 'key[l] + 1 = i + 1', 'key[l] = i + 0*l', 'key[l] - i = 0']);
    const script = `
      param key {1..${keys.length}}; param sums {1..2};
      ${keys.map((key, l) => `let key[${l + 1}] := ${key};`).join(' ')}
      for {round in 1..2} {
        let sums[round] := sum {i in 1..5} 7^i * sum {l in 1..${keys.length}: ${equality} and l > ${least}} l^2;
        let key[${moved}] := ${to};
      }`;
    const enumerated = (values) => total(values.map((key, l) => (l + 1 > least ? 7 ** key * (l + 1) ** 2 : 0)));
    expect([1, 2].map((round) => valueOf(`sums[${round}]`, script))).toEqual(
      [keys, keys.with(moved - 1, to)].map(enumerated),
    );
  }
});

test('a key that a guard keeps from failing is not computed', () => {
  const script = 'param key {l in 1..3} := l;';
  expect(valueOf('sum {i in 1..3, l in 1..9: l <= 3 and key[l] = i} l', script)).toBe(6);
  const [error] = errorsOf(`${script} var x; minimize f: sum {i in 1..3, l in 1..9: key[l] = i} x;`);
  expect(error.message).toMatch(/key\[4\] does not exist/);
});
