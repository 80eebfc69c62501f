import { dot, maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import { ESTIMATE_REGULARIZATION, MAX_ESTIMATE } from '../thresholds';
import type { State } from './state';

/**
 * Sets y to the least-squares multipliers at the start. Returns 1/σ², where σ is the Jacobian's gain
 * along them: an update of λ shrinks its error by about 1 + c·σ², so this says how large c must be.
 */
export function estimateMultipliers(state: State, system: KktSystem): number {
  const { bounds, y, z, gradient } = state;
  const n = gradient.length - y.length;
  for (let j = 0; j < gradient.length; j++) {
    system.diagonal[j] = j >= n && bounds.lowerOf(j) === bounds.upperOf(j) ? ESTIMATE_REGULARIZATION : 1;
  }
  system.load(
    state.current.point.jacobian,
    y.map(() => 0),
    0,
  );
  if (!system.factorWith(0)) return 0;
  const solution = gradient.map((slope) => -slope);
  for (let b = 0; b < z.length; b++) solution[bounds.index[b]] += bounds.sign[b] * z[b];
  system.solveRoughly(solution, solution);
  const estimate = solution.slice(n);
  if (maxNorm(estimate) <= MAX_ESTIMATE) y.set(estimate);
  state.assess();

  system.solveRoughly(solution.fill(0, 0, n), solution);
  return -dot(estimate, solution.subarray(n)) / dot(estimate, estimate) || 0;
}
