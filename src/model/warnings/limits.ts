// Warnings about bounds and the sides of constraints. Each family gets at most one of a kind.

import type { Context } from '../context';
import type { Variable } from '../entities/variable';
import type { Constraints, Variables } from '../model';

/** Room for the rounding in constant sides such as 0.1 + 0.2 = 0.3. */
const CONSTANT_TOLERANCE = 1e-9;

function warnIfCrossed(entities: Variables | Constraints, index: number, context: Context): boolean {
  const lower = entities.lower[index];
  const upper = entities.upper[index];
  if (lower <= upper && lower < Infinity && upper > -Infinity) return false;
  const message = `No value of ${entities.name(index)} is both at least ${lower} and at most ${upper}.`;
  context.warn('crossed-limits', message, entities.span(index));
  return true;
}

export function warnOfBounds(family: Variable, variables: Variables, context: Context): void {
  const { lower, upper, start } = variables;
  const { size } = family.domain();
  let hasWarnedOfStart = false;
  for (let position = 0; position < size; position++) {
    const index = family.offset + position;
    const value = start[index];
    if (value >= lower[index] && value <= upper[index]) continue;
    if (warnIfCrossed(variables, index, context)) return;
    const span = hasWarnedOfStart ? undefined : family.startSpan(position);
    if (!span) continue;
    const side =
      value < lower[index] ? `below its lower bound, ${lower[index]}` : `above its upper bound, ${upper[index]}`;
    context.warn('start-outside-bounds', `${variables.name(index)} starts at ${value}, which is ${side}.`, span);
    hasWarnedOfStart = true;
  }
}

function warnOfFamily(
  constraints: Constraints,
  from: number,
  to: number,
  choices: Set<number>,
  context: Context,
): void {
  const { body, lower, upper } = constraints;
  const { graph } = context;
  let constants = 0;
  for (let row = from; row < to; row++) {
    if (warnIfCrossed(constraints, row, context)) return;
    if (!graph.isConstant(body[row]) || choices.has(row)) continue;
    constants++;
    const value = graph.value[body[row]];
    if (Math.max(lower[row] - value, value - upper[row]) <= CONSTANT_TOLERANCE * Math.max(1, Math.abs(value))) continue;
    const message = `${constraints.name(row)} depends on no variable and never holds, so the problem is infeasible.`;
    return context.warn('impossible-constraint', message, constraints.span(row));
  }
  // An empty sum here and there is usual in an indexed family.
  if (constants === 0 || constants < to - from) return;
  const message = 'This constraint depends on no variable and always holds.';
  context.warn('constant-constraint', message, constraints.span(from));
}

/** `familyEnds` has the row after each family's last. */
export function warnOfRows(
  constraints: Constraints,
  familyEnds: number[],
  choices: Set<number>,
  context: Context,
): void {
  familyEnds.forEach((end, family) => warnOfFamily(constraints, familyEnds[family - 1] ?? 0, end, choices, context));
}
