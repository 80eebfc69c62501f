import type { Expression } from '../../language';
import { cached } from '../dependencies';
import type { Member } from '../sets/members';
import type { SetValue } from '../sets/set-value';
import { compileLabel } from './groups';
import { isSettled } from './narrowing';
import { countUses, type Dummy, type Scope } from './scope';
import { isSet } from './set-expressions';

/** The positions of the members that can pass the condition, or nothing if each has to be tried. */
export type Lookup = (set: SetValue) => number[] | undefined;

/**
 * Sorts a set's members by a key, so that `sum {l in LINES: from[l] = i}` does not try every line for every i. The
 * equality must come first in the condition: then the key of each member would have been computed in any case.
 */
export function compileLookup(condition: Expression, dummies: Dummy[], scope: Scope): Lookup | undefined {
  let first = condition;
  while (first.kind === 'binary' && first.operator === 'and') first = first.left;
  if (first.kind !== 'binary' || first.operator !== '=' || isSet(first.left, scope)) return undefined;
  const own = dummies.map(({ name }) => name);
  const [keySide, wantedSide] = isSettled(first.right, own) ? [first.left, first.right] : [first.right, first.left];
  if (!isSettled(wantedSide, own) || !isSettled(keySide, [])) return undefined;

  const others = scope.dummies.filter((dummy) => !dummies.includes(dummy));
  const [usesBefore, firstSource] = [countUses(others), scope.findings.sources.length];
  const key = compileLabel(keySide, scope);
  if (countUses(others) > usesBefore) return undefined;
  const known = cached<{ set?: SetValue; byKey?: Map<Member, number[]> }>(
    () => ({}),
    scope.findings.sources.slice(firstSource),
  );
  const wanted = compileLabel(wantedSide, scope);

  const sort = (set: SetValue): Map<Member, number[]> => {
    const byKey = new Map<Member, number[]>();
    for (let position = 0; position < set.size; position++) {
      scope.context.budget.step(condition);
      dummies.forEach((dummy, column) => (dummy.value = set.member(position, column)));
      const value = key();
      if (!byKey.get(value)?.push(position)) byKey.set(value, [position]);
    }
    return byKey;
  };
  return (set) => {
    const last = known();
    if (last.set === set) return (last.byKey ??= sort(set)).get(wanted()) ?? [];
    // A set that is met only once is not worth sorting.
    Object.assign(last, { set, byKey: undefined });
    return undefined;
  };
}
