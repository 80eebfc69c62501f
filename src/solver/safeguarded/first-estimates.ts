import { workspace } from '../../engine/workspace';
import { dot, maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import {
  ESTIMATE_REGULARIZATION,
  FIRST_CONTRACTION,
  FIRST_CONTRACTION_WITHOUT_BOUNDS,
  MAX_ESTIMATE,
  MAX_FIRST_PENALTY,
  PENALTY_PER_BOUND,
} from '../thresholds';
import type { State } from './state';

/**
 * Sets y to the least-squares multipliers at the start. Returns 1/σ², where σ is the Jacobian's gain along them, or
 * along those that the residuals call for: an update of λ shrinks its error by about 1 + c·σ².
 */
export function estimateMultipliers(state: State, system: KktSystem): number {
  const { problem, y, z, gradient, spare: solution } = state;
  const n = gradient.length - y.length;
  workspace().formEstimate(state.address, problem.rowLower, problem.rowUpper, system.diagonal, solution);
  system.load(state.current.point.jacobian, new Float64Array(y.length), 0);
  if (!system.factorWith(0)) return 0;
  system.solveRoughly(solution, solution);
  const estimate = solution.slice(n);
  if (maxNorm(estimate) <= MAX_ESTIMATE) y.set(estimate);

  const weaknessAlong = (multipliers: Float64Array): number => {
    solution.fill(0, 0, n).set(multipliers, n);
    system.solveRoughly(solution, solution);
    return -dot(multipliers, solution.subarray(n)) / dot(multipliers, multipliers) || 0;
  };
  // The residuals show a small gain that the objective may miss. But a c to match would jam the iterate against bounds.
  if (z.length > 0) return weaknessAlong(estimate);
  weaknessAlong(state.current.residuals);
  return Math.max(weaknessAlong(solution.slice(n)), weaknessAlong(estimate));
}

const powerOfTen = (value: number): number => 10 ** Math.round(Math.log10(value));

/** The first c, of at least `floor`. `weakness` is 1/σ². */
export function firstPenalty(state: State, floor: number, weakness: number, rowScales: Float64Array): number {
  const needed = weakness * (state.z.length > 0 ? FIRST_CONTRACTION : FIRST_CONTRACTION_WITHOUT_BOUNDS);
  const penalty = Math.max(floor, powerOfTen(Math.min(MAX_FIRST_PENALTY, needed)));
  if (weakness * ESTIMATE_REGULARIZATION < 0.1) return penalty;
  // The gain is too small to measure. One huge coefficient may have scaled its row away, so c makes up for that.
  const leastScale = rowScales.reduce((least, scale) => Math.min(least, scale), 1);
  return Math.max(penalty, powerOfTen(FIRST_CONTRACTION / leastScale ** 2));
}

/** With nothing to minimise, the barrier alone pulls against the rows, and the harder the more bounds there are. */
export function firstPenaltyOfSystem(state: State, floor: number): number {
  return Math.max(floor, powerOfTen(PENALTY_PER_BOUND * state.z.length));
}
