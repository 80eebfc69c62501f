import type { Expression } from '../../language/syntax';
import { ModelError } from '../errors';
import { DISTRIBUTIONS } from '../random';
import type { Member } from '../sets/members';
import { RangeSet, type SetValue } from '../sets/set-value';
import type { Scope } from './scope';
import { compileMember } from './values';

/** The positions from the first up to the second hold every member that can pass the condition. */
export type Narrowing = (set: SetValue) => [number, number];

interface Bound {
  isLower: boolean;
  isUpper: boolean;
  value: () => Member;
}

/** Whether an expression is cheap, gives the same value twice and uses none of the names. */
export function isSettled(expression: Expression, names: readonly (string | undefined)[]): boolean {
  const all = (parts: Expression[]): boolean => parts.every((part) => isSettled(part, names));
  switch (expression.kind) {
    case 'number':
    case 'string':
      return true;
    case 'reference':
      return !names.includes(expression.name) && all(expression.subscripts ?? []);
    case 'chain':
      return all(expression.operands);
    case 'unary':
      return isSettled(expression.operand, names);
    case 'call':
      return !DISTRIBUTIONS.has(expression.name) && all(expression.arguments);
    default:
      return false;
  }
}

function findBounds(condition: Expression, names: readonly (string | undefined)[], scope: Scope): Bound[] {
  if (condition.kind !== 'binary') return [];
  const { left, operator, right } = condition;
  if (operator === 'and') return [...findBounds(left, names, scope), ...findBounds(right, names, scope)];
  const isBelow = operator === '<' || operator === '<=' || operator === '=';
  const isAbove = operator === '>' || operator === '>=' || operator === '=';
  if (!isBelow && !isAbove) return [];
  const bounds = (index: Expression, other: Expression): boolean =>
    index.kind === 'reference' && index.name === names[0] && isSettled(other, names);
  if (bounds(left, right)) return [{ isLower: isAbove, isUpper: isBelow, value: compileMember(right, scope) }];
  if (bounds(right, left)) return [{ isLower: isBelow, isUpper: isAbove, value: compileMember(left, scope) }];
  return [];
}

/** An earlier part of the condition may be there to guard this one, so a fault only means that nothing is known. */
function valueOf(bound: Bound): Member | undefined {
  try {
    return bound.value();
  } catch (thrown) {
    if (thrown instanceof ModelError && !thrown.isFatal) return undefined;
    throw thrown;
  }
}

/**
 * Reads bounds on a dummy from a condition, so that `{j in 1..n: i - 1 <= j <= i + 1}` visits three
 * members and not n. `names` holds that dummy's name, then those of the dummies inside it.
 */
export function compileNarrowing(
  condition: Expression,
  names: readonly (string | undefined)[],
  scope: Scope,
): Narrowing | undefined {
  const bounds = findBounds(condition, names, scope);
  if (bounds.length === 0) return undefined;
  return (set) => {
    let [from, to] = [0, set.size];
    for (const bound of bounds) {
      const isEquality = bound.isLower && bound.isUpper;
      const range = set instanceof RangeSet && set.step > 0 ? set : undefined;
      const value = isEquality || range ? valueOf(bound) : undefined;
      if (value !== undefined && isEquality) {
        const position = set.find([value], 0);
        return position < 0 ? [0, 0] : [position, position + 1];
      }
      if (!range || typeof value !== 'number') continue;
      // Rounded outwards, since the condition itself still decides.
      const position = (value - range.from) / range.step;
      if (bound.isLower) from = Math.max(from, Math.floor(position));
      else to = Math.min(to, Math.ceil(position) + 1);
    }
    return from < to ? [from, to] : [0, 0];
  };
}

/** Reads the one value that a condition allows a dummy, so that `{(i, j) in A: j = k}` is a slice of A. */
export function compilePin(
  condition: Expression,
  names: readonly (string | undefined)[],
  scope: Scope,
): (() => Member | undefined) | undefined {
  const equality = findBounds(condition, names, scope).find(({ isLower, isUpper }) => isLower && isUpper);
  return equality && (() => valueOf(equality));
}
