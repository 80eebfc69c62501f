import { maxNorm } from '../../linalg/vectors';
import { FROZEN, type KktSystem } from '../kkt-system';
import type { Candidate } from '../policy';
import { POLISH_SHIFTS, POLISH_STEPS, POLISHED, ROW_REGULARIZATION } from '../thresholds';
import type { State } from './state';

/**
 * Newton's method on the KKT system of the limits that look active, in the place of the trial iterate. It puts
 * variables exactly on their bounds and makes inactive multipliers exactly 0.
 */
export function polish(state: State, system: KktSystem): Candidate | undefined {
  const { problem, bounds, current, z } = state;
  const n = problem.start.length;
  const { w, point } = state.trial;
  w.set(current.w);
  const isHeld = new Uint8Array(w.length);
  for (let j = n; j < w.length; j++) isHeld[j] = Number(bounds.lowerOf(j) === bounds.upperOf(j));
  for (let b = 0; b < z.length; b++) {
    if (z[b] <= current.gaps[b]) continue;
    isHeld[bounds.index[b]] = 1;
    w[bounds.index[b]] = bounds.value[b];
  }
  const y = state.y.map((value, i) => (isHeld[n + i] ? value : 0));
  const softness = Math.min(ROW_REGULARIZATION, 1 / state.penalty.c);
  for (let j = 0; j < w.length; j++) system.diagonal[j] = j < n ? isHeld[j] * FROZEN : isHeld[j] ? softness : FROZEN;

  const rightSide = state.spare;
  const step = new Float64Array(w.length);
  // Where the solution is not unique the system is singular, and its step may be of any length.
  const reach = Math.max(1, maxNorm(current.point.x));
  const solveWithinReach = (): boolean => {
    system.solve(rightSide, step);
    return maxNorm(step.subarray(0, n)) <= reach;
  };
  for (let count = 0; count < POLISH_STEPS; count++) {
    if (!point.visit()) return undefined;
    point.lagrangianGradient(y, rightSide);
    for (let j = 0; j < n; j++) rightSide[j] = isHeld[j] ? 0 : -rightSide[j];
    for (let j = n; j < w.length; j++) rightSide[j] = isHeld[j] ? w[j] - point.rows[j - n] : 0;
    if (!problem.isFit && maxNorm(rightSide) <= POLISHED * Math.min(1, state.kktError() * 1e8)) break;
    if (count === 0) {
      system.load(point.jacobian, y);
      if (!POLISH_SHIFTS.some((shift) => system.factorWith(shift) && solveWithinReach())) return undefined;
    } else if (!solveWithinReach()) return undefined;
    for (let j = 0; j < n; j++)
      if (!isHeld[j]) w[j] = Math.max(problem.lower[j], Math.min(problem.upper[j], w[j] + step[j]));
    for (let j = n; j < w.length; j++) if (isHeld[j]) y[j - n] += step[j];
  }
  return { x: point.x.slice(), y };
}
