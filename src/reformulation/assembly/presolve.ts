// ../presolve.ts says what `lowerRow`, `upperRow` and `slopes` hold.
import { newIndices } from '../../engine/assembly/memory';
import { Flags, Ints, Out, Reals } from '../../engine/assembly/spans';
import { Graph } from '../../graph/assembly/graph';
import { apply } from '../../graph/assembly/operations';
import { Op } from '../../graph/op';
import { AffineReader } from './affine';

const NEAR_BOUND = 1e-3;

export function tightenByRows(
  graph: Graph,
  ownLower: Reals,
  ownUpper: Reals,
  rows: Ints,
  rowLower: Reals,
  rowUpper: Reals,
  rowCount: i32,
  lower: Out<Reals>,
  upper: Out<Reals>,
  lowerRow: Out<Ints>,
  upperRow: Out<Ints>,
  slopes: Out<Reals>,
): void {
  const form = new AffineReader(graph, ownLower, ownUpper);
  for (let row = 0; row < rowCount; row++) {
    if (!form.readRow(rows[row]) || form.slope === 0 || !isFinite(form.slope + form.intercept)) continue;
    const j = form.variable;
    const fromLower = (rowLower[row] - form.intercept) / form.slope;
    const fromUpper = (rowUpper[row] - form.intercept) / form.slope;
    const least = form.slope > 0 ? fromLower : fromUpper;
    const most = form.slope > 0 ? fromUpper : fromLower;
    // A row in conflict with the bounds stays a row, for the solver to report.
    if (least > upper[j] || most < lower[j]) continue;
    slopes[row] = form.slope;
    if (least >= lower[j] && least > -Infinity) {
      lower[j] = least;
      lowerRow[j] = row;
    }
    if (most <= upper[j] && most < Infinity) {
      upper[j] = most;
      upperRow[j] = row;
    }
  }
}

/** What is left of the Lagrangian's gradient at a bound is the multiplier of the row that gave the bound. */
export function recoverMultipliers(
  x: Reals,
  residuals: Reals,
  count: i32,
  lower: Reals,
  upper: Reals,
  lowerRow: Ints,
  upperRow: Ints,
  slopes: Reals,
  y: Out<Reals>,
): void {
  for (let j = 0; j < count; j++) {
    const row = residuals[j] > 0 ? lowerRow[j] : upperRow[j];
    const gap = residuals[j] > 0 ? x[j] - lower[j] : upper[j] - x[j];
    if (row >= 0 && gap <= NEAR_BOUND * max(1, abs(x[j]))) y[row] = -residuals[j] / slopes[row];
  }
}

/** Returns how many there are. */
export function listFree(lower: Reals, upper: Reals, count: i32, list: Out<Ints>): i32 {
  let found = 0;
  for (let j = 0; j < count; j++) if (lower[j] !== upper[j]) list[found++] = j;
  return found;
}

/** Lists the rows that have a limit and have not become bounds, and their nodes. Returns how many there are. */
export function listKept(
  rows: Ints,
  lower: Reals,
  upper: Reals,
  slopes: Reals,
  count: i32,
  list: Out<Ints>,
  nodes: Out<Ints>,
): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    if (slopes[i] !== 0 || !(lower[i] > -Infinity || upper[i] < Infinity)) continue;
    nodes[found] = rows[i];
    list[found++] = i;
  }
  return found;
}

export function pick(values: Reals, indices: Ints, count: i32, picked: Out<Reals>): void {
  for (let k = 0; k < count; k++) picked[k] = values[indices[k]];
}

/** Makes constants of the fixed variables in a graph's arrays, and renumbers the others. Every node keeps its place. */
export function substitute(
  size: i32,
  ops: Out<Flags>,
  first: Out<Ints>,
  second: Ints,
  value: Out<Reals>,
  free: Ints,
  freeCount: i32,
  values: Reals,
  count: i32,
): void {
  const renumbered = newIndices(count).fill(-1);
  for (let k = 0; k < freeCount; k++) renumbered[free[k]] = k;
  for (let node = 0; node < size; node++) {
    const op = i32(ops[node]);
    const a = first[node];
    if (op === Op.Variable) {
      first[node] = renumbered[a];
      if (renumbered[a] >= 0) continue;
      value[node] = values[a];
    } else if (op !== Op.Constant && i32(ops[a]) === Op.Constant) {
      const b = op < Op.Add ? a : op < Op.If || value[a] !== 0 ? second[node] : i32(value[node]);
      if (i32(ops[b]) !== Op.Constant) continue;
      value[node] = op === Op.If ? value[b] : apply(op, value[a], value[b]);
    } else continue;
    ops[node] = u8(Op.Constant);
  }
}
