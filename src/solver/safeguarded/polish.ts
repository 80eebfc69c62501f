import { workspace } from '../../engine/workspace';
import { maxNorm } from '../../linalg/vectors';
import type { KktSystem } from '../kkt-system';
import type { Candidate } from '../policy';
import { POLISH_SHIFTS, POLISH_STEPS, POLISHED, ROW_REGULARIZATION } from '../thresholds';
import type { State } from './state';

/**
 * Newton's method on the KKT system of the limits that look active, in the place of the trial iterate. It puts
 * variables exactly on their bounds and makes inactive multipliers exactly 0.
 */
export function polish(state: State, system: KktSystem): Candidate | undefined {
  const { problem, current, trial, address } = state;
  const n = problem.start.length;
  const { w, point } = trial;
  const space = workspace();
  w.set(current.w);
  const isHeld = new Uint8Array(w.length);
  const y = new Float64Array(state.y.length);
  const softness = Math.min(ROW_REGULARIZATION, 1 / state.penalty.c);
  space.holdActive(
    address,
    current.address,
    problem.rowLower,
    problem.rowUpper,
    softness,
    w,
    isHeld,
    y,
    system.diagonal,
  );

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
    space.formHeldRightSide(address, trial.address, isHeld, rightSide);
    if (!problem.isFit && maxNorm(rightSide) <= POLISHED * Math.min(1, state.kktError() * 1e8)) break;
    if (count === 0) {
      system.load(point.jacobian, y);
      if (!POLISH_SHIFTS.some((shift) => system.factorWith(shift) && solveWithinReach())) return undefined;
    } else if (!solveWithinReach()) return undefined;
    space.takeHeldStep(address, trial.address, isHeld, step, problem.lower, problem.upper, y);
  }
  return { x: point.x.slice(), y };
}
