// A column of a table as the names of groups.

import type { Expression } from '../../language/syntax';
import { quoted } from '../../tables/rows';
import type { Param } from '../entities/param';
import { ListedSet } from '../sets/listed-set';
import type { Member } from '../sets/members';
import { SetAlgebra } from '../sets/set-algebra';
import type { SetValue } from '../sets/set-value';
import { TupleTable } from '../sets/tuple-table';
import { compilePosition } from './references';
import type { Scope } from './scope';
import { compileMember } from './values';

const MAX_COMPARED = 500;

export function columnNamed(expression: Expression, scope: Scope): Param | undefined {
  const entity = expression.kind === 'reference' && !expression.suffix ? scope.entity(expression.name) : undefined;
  return entity?.kind === 'param' && entity.declaration.column ? entity : undefined;
}

/** For a subscript, or a side of an equality. Only there may a cell be text. */
export function compileLabel(expression: Expression, scope: Scope): () => Member {
  const column = columnNamed(expression, scope);
  if (!column || expression.kind !== 'reference') return compileMember(expression, scope);
  const position = compilePosition(column, expression, scope);
  return () => column.labelAt(position(), expression);
}

/** Two names that differ only in their typing, or one that stands once and is another with something added. */
function findTwins(counts: Map<Member, number>): string[] | undefined {
  const names = [...counts.keys()].filter((label) => typeof label === 'string').slice(0, MAX_COMPARED);
  const plain = names.map((name) =>
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s\p{C}]|[.,;:]$/gu, ''),
  );
  const isStray = (k: number, other: number): boolean =>
    counts.get(names[k]) === 1 &&
    Number(counts.get(names[other])) > 1 &&
    plain[other].length > 2 &&
    plain[k].includes(plain[other]);
  for (const k of names.keys()) {
    const twin = names.find((_, other) => other !== k && (plain[other] === plain[k] || isStray(k, other)));
    if (twin) return [names[k], twin];
  }
  return undefined;
}

/** The distinct values, in the order in which they first stand. */
export function compileGroups(column: Param, use: Expression, scope: Scope): () => SetValue {
  scope.findings.sources.push(column);
  const { context } = scope;
  let groups: SetValue | undefined;
  const list = (): SetValue => {
    const [table, algebra] = [new TupleTable(1), new SetAlgebra(context.budget, use)];
    const counts = new Map<Member, number>();
    for (let row = 0; row < column.domain().size; row++) {
      const label = column.labelAt(row, use);
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    for (const label of counts.keys()) algebra.add(table, [label]);
    const twins = findTwins(counts)
      ?.map((label) => quoted(label))
      .join(' and ');
    if (twins) context.warn('alike-groups', `${twins} are read as two groups. If they are one, spell them alike.`, use);
    column.namesGroups = true;
    return new ListedSet(table);
  };
  return () => (groups ??= list());
}
