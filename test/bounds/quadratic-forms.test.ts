import { expect, test } from 'vitest';
import { findObstacle } from '../../src/bounds/convexity/obstacle';
import { draws, list, total } from '../draws';
import { expectClose, problemFrom, solveText } from '../problems';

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

test('a bound allows for curvature that is taken for rounding', async () => {
  const solved = (reach) =>
    solveText(`param n = 128
      param Q {i in 1..n, j in 1..n} = (if i = j then 1 else 0) - (1 + 3e-14)/n
      var x {1..n} >= -${reach} <= ${reach}
      minimize 1 + x'*Q*x`);
  // With every x at 1e6 the objective is −2.8.
  expect((await solved(1e6)).global.proved).toBe(false);
  expect((await solved(1)).global.proved).toBe(true);
});

test.each([
  [100, 0.3, 1],
  [150, 0.1, 4e12],
])('a risk limit on %i assets whose correlations decay by %f is solved', async (n, ρ, limit) => {
  const result = await solveText(`param S {i in 1..${n}, j in 1..${n}} = 0.03*${ρ}^abs(i-j)
    param mu {i in 1..${n}} = sin(i)
    var x {1..${n}}
    maximize mu'*x
    x'*S*x <= ${limit}`);
  // The optimum is √(limit·μᵀS⁻¹μ), and S⁻¹ is tridiagonal.
  const innovations = list(n - 1, (k) => (Math.sin(k + 2) - ρ * Math.sin(k + 1)) ** 2 / (1 - ρ * ρ));
  expect(result.status).toBe('optimal');
  expectClose(result.objective, Math.sqrt((limit * (Math.sin(1) ** 2 + total(innovations))) / 0.03));
});
