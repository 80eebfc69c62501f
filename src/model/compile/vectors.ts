// The nodes that vectors are lowered to.

import { plainValue } from '../../language/nodes';
import type { Expression } from '../../language/syntax';
import { cached } from '../dependencies';
import { ModelError } from '../errors';
import { ListedSet } from '../sets/listed-set';
import type { Member } from '../sets/members';
import { SetAlgebra } from '../sets/set-algebra';
import { allPositions, ProductSet, RangeSet, tupleAt, type SetValue } from '../sets/set-value';
import { TupleTable } from '../sets/tuple-table';
import type { Scope } from './scope';
import { compileSet, type CompiledSet } from './set-expressions';
import { compileMember, compileNumber, type Node } from './values';

export function compileAxis(axis: Node<'axis'>, scope: Scope): CompiledSet {
  const { factor, name } = axis;
  const entity = scope.context.entities.get(name);
  if (!entity) throw new ModelError('unknown-name', `${name} is not a declared name.`, axis);
  scope.findings.sources.push(entity);
  const evaluate = (): SetValue => {
    const domain = entity.domain();
    if (!factor || domain.size === 0) return factor ? new RangeSet(1, 1, 0) : domain;
    if (domain instanceof ProductSet) return domain[factor];
    throw new ModelError('shape-mismatch', `${name} is not indexed over two sets, so it is no matrix.`, axis);
  };
  return { dimension: factor ? 1 : entity.dimension(), evaluate };
}

function hasSameMembers(from: SetValue, to: SetValue): boolean {
  if (from.dimension !== to.dimension || (from instanceof RangeSet && to instanceof RangeSet)) return false;
  return allPositions(from.size).every((position) => to.find(tupleAt(from, position), 0) >= 0);
}

/** Two axes pair by position, unless they have the same members. */
export function compilePartner(partner: Node<'partner'>, scope: Scope): () => Member {
  const index = partner.index.map((subscript) => compileMember(subscript, scope));
  const [from, to] = [partner.from, partner.to].map((set) => compileSet(set, scope).evaluate);
  const shapes = partner.shapes.map((axes) => axes.map((set) => compileSet(set, scope).evaluate));
  const describe = (axes: (() => SetValue)[]): string =>
    axes.length === 1 ? `a vector of ${axes[0]().size}` : `a ${axes.map((axis) => axis().size).join(' × ')} matrix`;
  const describeSide = (axes: (() => SetValue)[], side: number): string => {
    const [first] = partner.shapes[side];
    return describe(axes) + (first?.kind === 'axis' ? scope.context.originOf(first.name) : '');
  };
  let compared: SetValue[] = [];
  let isByMember = false;
  return () => {
    const [source, target] = [from(), to()];
    if (compared[0] !== source || compared[1] !== target) {
      if (source.size !== target.size) {
        throw new ModelError(
          'shape-mismatch',
          `The shapes do not fit: ${shapes.map(describeSide).join(' and ')}.`,
          partner,
        );
      }
      compared = [source, target];
      isByMember = hasSameMembers(source, target);
    }
    const tuple = index.map((subscript) => subscript());
    return isByMember ? tuple[partner.component] : target.member(source.find(tuple, 0), partner.component);
  };
}

export function compileEntry<T>(
  entry: Node<'entry'>,
  scope: Scope,
  compile: (expression: Expression, scope: Scope) => () => T,
  ofNumber: (value: number) => T,
): () => T {
  const [row, column] = [compileNumber(entry.row, scope), compileNumber(entry.column, scope)];
  // A matrix may have a million plain numbers, and keeping a function for each would fill the heap.
  const rows = entry.rows.map((entries) =>
    entries.map((each) => (typeof each === 'number' ? each : (plainValue(each) ?? compile(each, scope)))),
  );
  return () => {
    const found = rows[row() - 1][column() - 1];
    return typeof found === 'number' ? ofNumber(found) : found();
  };
}

function compareTuples(a: Member[], b: Member[]): number {
  const column = a.findIndex((member, index) => member !== b[index]);
  const [first, second] = [a[column], b[column]];
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return String(first) < String(second) ? -1 : Number(column >= 0);
}

export function compileSubscriptsUsed(node: Node<'subscripts-used'>, scope: Scope): CompiledSet {
  const { dimension, fillsGaps } = node;
  const parts = node.parts.map((part) => compileSet(part, scope).evaluate);
  const evaluate = (): SetValue => {
    const sets = parts.map((part) => part());
    const tuples = sets.flatMap((set) => allPositions(set.size).map((position) => tupleAt(set, position)));
    tuples.sort(compareTuples);
    if (fillsGaps && dimension === 1 && tuples.length > 0 && tuples.every(([member]) => Number.isInteger(member))) {
      const [first, last] = [Math.min(1, Number(tuples[0][0])), Number(tuples[tuples.length - 1][0])];
      return new RangeSet(first, 1, last - first + 1);
    }
    const table = new TupleTable(dimension);
    const algebra = new SetAlgebra(scope.context.budget, node);
    for (const tuple of tuples) algebra.add(table, tuple);
    return new ListedSet(table);
  };
  return { dimension, evaluate };
}

/** In `x - mean(x)` or `A * (B * x)`, a sum is met again for each value of an index that it does not use. */
export function compileShared(compile: () => () => number, scope: Scope, isValue = false): () => number {
  const { sources, randomCalls } = scope.findings;
  const firstSource = sources.length;
  const before = scope.dummies.map(({ uses }) => uses);
  const term = compile();
  const used = scope.dummies.filter(({ uses }, index) => uses > before[index]);
  if (used.length === scope.dummies.length || (isValue && scope.findings.randomCalls > randomCalls)) return term;
  // A value outlives an expansion, and a script may change what it is made of.
  const known = cached(() => new Map<string, number>(), isValue ? sources.slice(firstSource) : []);
  return () => {
    const nodes = known();
    const key = JSON.stringify(used.map(({ value }) => value));
    let node = nodes.get(key);
    if (node === undefined) nodes.set(key, (node = term()));
    return node;
  };
}
