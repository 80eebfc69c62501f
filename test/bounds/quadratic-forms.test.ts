import { expect, test } from 'vitest';
import { findObstacle } from '../../src/bounds/convexity/obstacle';
import { draws, list } from '../draws';
import { problemFrom } from '../problems';

/** By exact elimination: 1 if the matrix is definite, 0 if only semidefinite, else −1. */
function definiteness([[pivot, ...column] = [], ...rest]) {
  if (pivot === undefined) return 1;
  if (pivot < 0n || (pivot === 0n && column.some(Boolean))) return -1;
  const left = rest.map(([, ...row], i) => row.map((entry, j) => (pivot || 1n) * entry - column[i] * column[j]));
  return Math.min(Number(pivot > 0n), definiteness(left));
}

test('a sum of products is called convex if it is definite, and never if it is indefinite', () => {
  const { real, between } = draws(1);
  const seen = new Set();
  for (let round = 0; round < Number(process.env.FORMS ?? 150); round++) {
    const size = between(1, 5);
    // The variable after the last is fixed, and each has units of its own.
    const units = list(size + 1, () => 2 ** between(-30, 30));
    const affine = () => list(between(1, 4), () => [between(-4, 4), between(0, size)]);
    const write = (terms) => `(${terms.map(([weight, j]) => `(${weight * units[j]})*x[${j}]`).join(' + ')} + 3)`;
    const matrix = list(size, () => list(size, () => 0n));
    const products = list(between(size, 3 * size), () => {
      const isSquare = real(0, 1) < 0.75;
      const [weight, left] = [between(isSquare ? -1 : -2, isSquare ? 9 : 2), affine()];
      const right = isSquare ? left : affine();
      for (const [a, i] of left)
        for (const [b, j] of right.filter(([, j]) => i < size && j < size)) {
          matrix[i][j] += BigInt(weight * a * b);
          matrix[j][i] += BigInt(weight * a * b);
        }
      return `(${weight})*${write(left)}${isSquare ? '^2' : `*${write(right)}`}`;
    });
    const text = `var x{0..${size}};\nminimize f: ${products.join(' + ')};\nfix x[${size}] := 2;`;
    const truth = definiteness(matrix);
    seen.add(truth);
    if (truth !== 0) expect(!findObstacle(problemFrom(text), new Float64Array(0), () => {}), text).toBe(truth > 0);
  }
  expect(seen.size).toBe(3);
});
