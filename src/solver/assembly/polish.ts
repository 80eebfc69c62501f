import { Flags, Out, Reals } from '../../engine/assembly/spans';
import { FROZEN } from '../thresholds';
import { Iterate, State } from './objects';

/** Puts `w`, a copy of the iterate's, on the limits that look active. Fills `isHeld`, the multipliers and the diagonal to match. */
export function holdActive(
  state: State,
  at: Iterate,
  rowLower: Reals,
  rowUpper: Reals,
  softness: f64,
  w: Out<Reals>,
  isHeld: Out<Flags>,
  y: Out<Reals>,
  diagonal: Out<Reals>,
): void {
  const bounds = state.bounds;
  const n = state.n;
  for (let i = 0; i < state.m; i++) isHeld[n + i] = u8(rowLower[i] === rowUpper[i]);
  for (let b = 0; b < bounds.count; b++) {
    if (state.z[b] <= at.gaps[b]) continue;
    isHeld[bounds.index[b]] = 1;
    w[bounds.index[b]] = bounds.value[b];
  }
  for (let j = 0; j < n; j++) diagonal[j] = isHeld[j] ? FROZEN : 0;
  for (let i = 0; i < state.m; i++) {
    y[i] = isHeld[n + i] ? state.y[i] : 0;
    diagonal[n + i] = isHeld[n + i] ? softness : FROZEN;
  }
}

/** `rightSide` comes as the Lagrangian's gradient. */
export function formHeldRightSide(state: State, at: Iterate, isHeld: Flags, rightSide: Out<Reals>): void {
  const n = state.n;
  for (let j = 0; j < n; j++) rightSide[j] = isHeld[j] ? 0 : -rightSide[j];
  for (let j = n; j < n + state.m; j++) rightSide[j] = isHeld[j] ? at.w[j] - at.rows[j - n] : 0;
}

export function takeHeldStep(
  state: State,
  at: Iterate,
  isHeld: Flags,
  step: Reals,
  lower: Reals,
  upper: Reals,
  y: Out<Reals>,
): void {
  const n = state.n;
  for (let j = 0; j < n; j++) if (!isHeld[j]) at.w[j] = max(lower[j], min(upper[j], at.w[j] + step[j]));
  for (let i = 0; i < state.m; i++) if (isHeld[n + i]) y[i] += step[n + i];
}
