import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SparseLdl } from '../../src/linalg';
import {
  congruent,
  control,
  denseBlock,
  diagonal,
  distance,
  type Entry,
  kkt,
  laplacian,
  lower,
  type Matrix,
  matrixOf,
  multiply,
  range,
  seeded,
} from './matrices';

const SEEDED = { seed: 1, numRuns: 150 };

/** Checks the inertia of a regular matrix, and the residual of a solve, apart from the solver's own measure. */
function expectSolved(matrix: Matrix, negative: number, ldl = new SparseLdl(matrix), tolerance = 1e-11): void {
  const { size, values } = matrix;
  expect(ldl.factor(values)).toEqual({ positive: size - negative, negative, zero: 0 });
  const rhs = multiply(matrix, Float64Array.from(range(size), Math.cos));
  const solution = new Float64Array(size);
  expect(ldl.solveRefined(rhs, solution)).toBeLessThan(tolerance);
  const rhsNorm = distance(rhs, new Float64Array(size));
  expect(distance(multiply(matrix, solution), rhs)).toBeLessThanOrEqual(100 * tolerance * rhsNorm);
}

function fromRows(rows: number[][]): Matrix {
  return matrixOf(rows.length, lower(rows.flatMap((row, i) => row.map((value, j): Entry => [i, j, value]))));
}

describe('inertia', () => {
  test.each<[string, number[][], number[]]>([
    ['empty', [], [0, 0, 0]],
    ['one negative', [[-3]], [0, 1, 0]],
    ['one zero', [[0]], [0, 0, 1]],
    ['zero diagonal', [[0], [1, 0]], [1, 1, 0]],
    ['rank one', [[1], [3, 9]], [1, 0, 1]],
    ['rank one to rounding', [[0.1 * 0.1], [0.1 * 0.7, 0.7 * 0.7], [0.1 * 0.3, 0.7 * 0.3, 0.3 * 0.3]], [1, 0, 2]],
    ['extreme diagonal', [[1e200], [0, -1e-200], [0, 0, 1e-12]], [2, 1, 0]],
    ['negative curvature on the constraint', [[1], [0, -2], [1, 0, -1e-10]], [1, 2, 0]],
    ['negative curvature across the constraint', [[1], [0, -2], [0, 1, -1e-10]], [2, 1, 0]],
    ['redundant equality with no D', [[1], [0, 1], [1, 2, 0], [3, 6, 0, 0]], [2, 1, 1]],
  ])('%s', (_, rows, [positive, negative, zero]) => {
    const matrix = fromRows(rows);
    expect(new SparseLdl(matrix).factor(matrix.values)).toEqual({ positive, negative, zero });
  });

  test('is that of a congruent matrix, at any threshold', () => {
    const sizes = fc.integer({ min: 1, max: 250 });
    const thresholds = fc.constantFrom(1e-8, 1e-4, 0.1);
    fc.assert(
      fc.property(fc.nat(), sizes, fc.nat(4), thresholds, (seed, size, perColumn, threshold) => {
        const { matrix, negative } = congruent(size, perColumn, seeded(seed));
        const ldl = new SparseLdl(matrix);
        ldl.pivotThreshold = threshold;
        expectSolved(matrix, negative, ldl);
      }),
      SEEDED,
    );
  });

  test('of a convex problem holds for Σ and D over their whole range', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 60 }), fc.nat(60), (seed, variables, constraints) => {
        const random = seeded(seed);
        const jacobian = denseBlock(constraints, variables, random).filter(() => random() < 3 / variables);
        const h = (): number => 10 ** (32 * random() - 12);
        const d = (): number => 10 ** (random() < 0.7 ? -8 - 4 * random() : 36 * random() - 16);
        expectSolved(kkt(variables, constraints, jacobian, h, d), constraints);
      }),
      SEEDED,
    );
  });

  test.each([1e-8, 1e-12, 1e-14, 1e-16])('counts redundant equalities as negative with D = %d', (d) => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(1e-10, 1e-6, 1, 1e6), (seed, h) => {
        const random = seeded(seed);
        const rows = denseBlock(10, 30, random).filter(() => random() < 0.2);
        const jacobian = [...rows, ...rows.map(([i, j, value]): Entry => [10 + i, j, 3 * value])];
        const matrix = kkt(
          30,
          20,
          jacobian,
          () => h,
          () => d,
        );
        expect(new SparseLdl(matrix).factor(matrix.values)).toEqual({ positive: 30, negative: 20, zero: 0 });
      }),
      SEEDED,
    );
  });

  test('of a shifted Laplacian counts its eigenvalues below the shift', () => {
    const modes = range(40).map((k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 41));
    const below = modes.flatMap((a) => modes.filter((b) => a + b < 3.3)).length;
    expectSolved(matrixOf(1600, [...lower(laplacian(40, 2)), ...diagonal(0, 1600, () => -3.3)]), below);
  });
});

describe('saddle points', () => {
  test('optimal control', () => expectSolved(control(5000, 1e-10), 5000));

  test.each([0, 1e-9, 1])('a grid as the Jacobian, with curvature %d', (h) => {
    expectSolved(
      kkt(
        512,
        512,
        laplacian(8, 3),
        () => h,
        () => 1e-12,
      ),
      512,
    );
  });

  test.each([
    [6, 2654, 1, 1e-10],
    [10_000, 2, 1e-12, 1e-10],
    [300, 300, 0, 1e-12],
    [600, 100, 1, 1e-8],
  ])('%d variables under %d dense rows, with H = %d and D = %d', (variables, constraints, h, d) => {
    const jacobian = denseBlock(constraints, variables, seeded(2));
    expectSolved(
      kkt(
        variables,
        constraints,
        jacobian,
        () => h,
        () => d,
      ),
      constraints,
    );
  });

  test('flat variables under one dense row are singular, without one huge front', () => {
    const matrix = kkt(
      10_000,
      1,
      denseBlock(1, 10_000, seeded(3)),
      () => 0,
      () => 1e-8,
    );
    let checkpoints = 0;
    const ldl = new SparseLdl(matrix, { checkpoint: () => checkpoints++ });
    expect(ldl.factor(matrix.values).zero).toBeGreaterThan(0);
    expect(checkpoints).toBeLessThan(50);
  });
});

describe('factor and solve', () => {
  const { matrix, negative } = congruent(400, 3, seeded(4));
  const expected = Float64Array.from(range(400), Math.sin);

  test('solve in place, against the values as they were, and leave them unchanged', () => {
    const ldl = new SparseLdl(matrix);
    const values = matrix.values.slice();
    ldl.factor(values);
    expect(values).toEqual(matrix.values);
    values.fill(7);
    const plain = multiply(matrix, expected);
    const refined = plain.slice();
    ldl.solve(plain, plain);
    ldl.solveRefined(refined, refined);
    expect(distance(plain, expected)).toBeLessThan(1e-7);
    expect(distance(refined, expected)).toBeLessThan(1e-12);
  });

  test.each([NaN, Infinity, -Infinity])('report %d as singular, and recover', (bad) => {
    const ldl = new SparseLdl(matrix);
    expect(ldl.factor(matrix.values.with(50, bad)).zero).toBeGreaterThan(0);
    expect(ldl.solveRefined(expected, new Float64Array(400))).toBe(Infinity);
    expectSolved(matrix, negative, ldl);
    expect(ldl.solveRefined(expected.with(3, bad), new Float64Array(400))).toBe(Infinity);
  });

  test('stop early only beyond maxNegative', () => {
    const ldl = new SparseLdl(matrix);
    const early = ldl.factor(matrix.values, 5);
    expect(early.negative).toBeGreaterThan(5);
    expect(early.negative).toBeLessThan(negative);
    expect(ldl.factor(matrix.values, negative)).toEqual({ positive: 400 - negative, negative, zero: 0 });
  });

  test('solve a consistent singular system, and give a large error for an inconsistent one', () => {
    const singular = fromRows([[1], [2, 4]]);
    const ldl = new SparseLdl(singular);
    const solution = new Float64Array(2);
    ldl.factor(singular.values);
    expect(ldl.solveRefined(Float64Array.of(1, 2), solution)).toBe(0);
    expect(solution[0] + 2 * solution[1]).toBe(1);
    expect(ldl.solveRefined(Float64Array.of(1, 0), solution)).toBeGreaterThan(0.1);
  });
});

test('small systems keep their factors while others use the engine that they share', () => {
  const systems = [30, 200, 5].map((size) => congruent(size, 2, seeded(size)).matrix);
  const factored = systems.map((matrix) => new SparseLdl(matrix));
  factored.forEach((ldl, k) => ldl.factor(systems[k].values));
  for (const k of [0, 2, 1, 0]) {
    const expected = Float64Array.from(range(systems[k].size), Math.sin);
    const solution = multiply(systems[k], expected);
    factored[k].solveRefined(solution, solution);
    expect(distance(solution, expected)).toBeLessThan(1e-10);
  }
});

describe('checkpoint', () => {
  test('is called within one large front, and the factorisation can be abandoned and repeated', () => {
    const matrix = matrixOf(400, [...lower(denseBlock(400, 400, seeded(5))), ...diagonal(0, 400, () => 400)]);
    let left = Infinity;
    const checkpoint = (): void => {
      if (--left === 0) throw new Error('cancelled');
    };
    const ldl = new SparseLdl(matrix, { checkpoint });
    left = 10;
    expect(() => ldl.factor(matrix.values)).toThrow('cancelled');
    expect(ldl.solveRefined(new Float64Array(400), new Float64Array(400))).toBe(Infinity);
    expectSolved(matrix, 0, ldl);
  });

  test('is called in the analysis, and not for each tiny front', () => {
    const matrix = control(10_000, 1e-8);
    let calls = 0;
    const ldl = new SparseLdl(matrix, { checkpoint: () => calls++ });
    expect(calls).toBeGreaterThan(10);
    calls = 0;
    ldl.factor(matrix.values);
    expect(calls).toBeGreaterThan(5);
    expect(calls).toBeLessThan(100);
  });
});
