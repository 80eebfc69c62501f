import { afterEach, expect, test } from 'vitest';
import { startHelperThread } from '../../src/api/helper-thread';
import { setHelperStarter } from '../../src/engine/instance';
import { inWorkspace, releaseWorkspace, workspace } from '../../src/engine/workspace';
import { SparseLdl } from '../../src/linalg';
import { addScaled, dot, maxNorm } from '../../src/linalg/vectors';
import { distance, matrixOf, multiply, range, seeded } from '../linalg/matrices';

afterEach(() => setHelperStarter(undefined));

test('a new array is 0, whatever was in its place before', () => {
  for (const length of [3, 1000, 40, 300_000, 5, 700_000])
    inWorkspace((space) => {
      const numbers = space.numbers(length);
      expect(numbers.some(Boolean)).toBe(false);
      numbers.fill(7);
    });
});

test('a pass gives the same wherever its arrays live, and while the memory grows', () => {
  inWorkspace((space) => {
    const inside = space.copyOf(Float64Array.of(1, -2, 3));
    const outside = Float64Array.of(9, 10, 20, 30).subarray(1);
    space.numbers(space.size / 4);
    addScaled(outside, outside, 2, inside);
    addScaled(inside, inside, 1, outside);
    expect([[...outside], [...inside]]).toEqual([
      [12, 16, 36],
      [13, 14, 39],
    ]);
    expect([dot(inside, outside), maxNorm(inside), maxNorm(Float64Array.of(1, NaN, -Infinity))]).toEqual([
      1784,
      39,
      NaN,
    ]);
  });
});

test('a large workspace is let go, but not while it is in use', () => {
  const large = inWorkspace((space) => {
    space.numbers(2 ** 25);
    releaseWorkspace();
    expect(workspace()).toBe(space);
    return space;
  });
  releaseWorkspace();
  expect(workspace().size).toBeLessThan(large.size);
});

test('a second thread changes no digit of a dense solve', () => {
  const [size, random] = [1100, seeded(1)];
  const entries = range(size).flatMap((i) => range(i + 1).map((j) => [i, j, i === j ? size * (-1) ** i : random()]));
  const matrix = matrixOf(size, entries);
  const planted = Float64Array.from(range(size), Math.cos);
  const solve = () =>
    inWorkspace(() => {
      const [ldl, solution] = [new SparseLdl(matrix), new Float64Array(size)];
      expect(ldl.factor(matrix.values)).toEqual({ positive: size / 2, negative: size / 2, zero: 0 });
      ldl.solve(multiply(matrix, planted), solution);
      return solution;
    });
  const alone = solve();
  expect(distance(alone, planted)).toBeLessThan(1e-12);
  let requests = 0;
  setHelperStarter((...shared) => ++requests > 0 && startHelperThread(...shared));
  for (let round = 0; round < 8; round++) expect(solve()).toEqual(alone);
  expect(requests).toBeGreaterThan(0);
});
