import type { Span } from '../../language/source';
import type { Expression, Indexing, Reference, SetOperator } from '../../language/syntax';
import { ModelError } from '../errors';
import { emptySet, ListedSet } from '../sets/listed-set';
import type { Tuple } from '../sets/members';
import { SetAlgebra } from '../sets/set-algebra';
import { RangeSet, type SetValue } from '../sets/set-value';
import { TupleTable } from '../sets/tuple-table';
import { compileCondition } from './conditions';
import { columnNamed, compileGroups } from './groups';
import { Loop } from './indexing';
import { compilePosition } from './references';
import type { Scope } from './scope';
import { compileMember, compileNumber, type Node } from './values';
import { compileAxis, compileSubscriptsUsed } from './vectors';

export interface CompiledSet {
  /** 0 for `{}`, which goes with a set of any dimension. */
  dimension: number;
  evaluate: () => SetValue;
}

const SET_OPERATORS: ReadonlySet<string> = new Set(['union', 'inter', 'diff', 'symdiff', 'cross']);

export function isSet(expression: Expression, scope: Scope): boolean {
  switch (expression.kind) {
    case 'range':
    case 'indexing':
    case 'infinite-set':
    case 'axis':
    case 'subscripts-used':
      return true;
    case 'reference':
      return (
        scope.entity(expression.name)?.kind === 'set' ||
        (!expression.subscripts && columnNamed(expression, scope) !== undefined)
      );
    case 'binary':
    case 'iterated':
      return expression.operator === 'setof' || SET_OPERATORS.has(expression.operator);
    case 'conditional':
      return isSet(expression.whenTrue, scope);
    default:
      return false;
  }
}

/** Braces around members, as opposed to braces around sets. */
export function isLiteral(indexing: Indexing, scope: Scope): boolean {
  return !indexing.condition && indexing.items.every((item) => !item.pattern && !isSet(item.set, scope));
}

export function commonDimension(a: number, b: number, span: Span): number {
  if (a === 0 || b === 0 || a === b) return a || b;
  throw new ModelError(
    'dimension-mismatch',
    `The members here differ in their number of components: ${a} and ${b}.`,
    span,
  );
}

/** A member or a tuple of members. */
export function compileTuple(expression: Expression, scope: Scope): { dimension: number; evaluate: () => Tuple } {
  const parts = (expression.kind === 'tuple' ? expression.members : [expression]).map((part) =>
    compileMember(part, scope),
  );
  return { dimension: parts.length, evaluate: () => parts.map((part) => part()) };
}

export function compileSet(expression: Expression, scope: Scope): CompiledSet {
  if (expression.kind === 'reference') return compileNamedSet(expression, scope);
  if (expression.kind === 'axis') return compileAxis(expression, scope);
  let dimension = 0;
  const evaluate = scope.hoisted(() => {
    const compiled =
      expression.kind === 'subscripts-used'
        ? compileSubscriptsUsed(expression, scope)
        : compileCompoundSet(expression, scope);
    dimension = compiled.dimension;
    return compiled.evaluate;
  });
  return { dimension, evaluate };
}

function notASet(span: Span): ModelError {
  return new ModelError('expected-set', 'A set is needed here, such as 1..n or {1, 2, 3}.', span);
}

function compileNamedSet(reference: Reference, scope: Scope): CompiledSet {
  const column = reference.subscripts ? undefined : columnNamed(reference, scope);
  if (column) return { dimension: 1, evaluate: compileGroups(column, reference, scope) };
  const entity = scope.entity(reference.name);
  if (entity?.kind !== 'set' || reference.suffix) throw notASet(reference);
  const position = compilePosition(entity, reference, scope);
  return {
    dimension: entity.memberDimension(),
    evaluate: () => entity.valueAt(position(), reference),
  };
}

function compileCompoundSet(expression: Expression, scope: Scope): CompiledSet {
  if (!isSet(expression, scope)) throw notASet(expression);
  const algebra = new SetAlgebra(scope.context.budget, expression);
  switch (expression.kind) {
    case 'range':
      return { dimension: 1, evaluate: compileRange(expression, scope, algebra) };
    case 'indexing': {
      if (isLiteral(expression, scope)) return compileLiteral(expression, scope);
      const loop = new Loop(expression, scope);
      if (loop.dummies.length === 0) throw notASet(expression);
      return { dimension: loop.dummies.length, evaluate: () => loop.toSet() };
    }
    case 'binary': {
      const operator = expression.operator as SetOperator;
      const left = compileSet(expression.left, scope);
      const right = compileSet(expression.right, scope);
      return {
        dimension:
          operator === 'cross'
            ? (left.dimension || 1) + (right.dimension || 1)
            : commonDimension(left.dimension, right.dimension, expression),
        evaluate: () => algebra.apply(operator, left.evaluate(), right.evaluate()),
      };
    }
    case 'conditional': {
      const condition = compileCondition(expression.condition, scope);
      const whenTrue = compileSet(expression.whenTrue, scope);
      const whenFalse = expression.whenFalse && compileSet(expression.whenFalse, scope);
      const dimension = commonDimension(whenTrue.dimension, whenFalse?.dimension ?? 0, expression);
      const otherwise = whenFalse?.evaluate ?? ((): SetValue => emptySet(dimension || 1));
      return { dimension, evaluate: () => (condition() ? whenTrue.evaluate() : otherwise()) };
    }
    case 'iterated':
      return compileIteratedSet(expression, scope, algebra);
    case 'infinite-set': {
      const message =
        'An infinite set is supported only after "in", "within" or "ordered by", where it need not be listed.';
      throw new ModelError('unsupported', message, expression);
    }
    default:
      throw notASet(expression);
  }
}

function compileRange(range: Node<'range'>, scope: Scope, algebra: SetAlgebra): () => SetValue {
  const from = compileNumber(range.from, scope);
  const to = compileNumber(range.to, scope);
  const step = range.step && compileNumber(range.step, scope);
  return () => {
    const first = from();
    const last = to();
    const stride = step ? step() : 1;
    if (stride === 0 || !Number.isFinite(first) || !Number.isFinite(stride)) {
      throw scope.error('invalid-range', `A range cannot start at ${first} and go in steps of ${stride}`, range);
    }
    return algebra.countable(new RangeSet(first, stride, Math.max(0, Math.floor((last - first) / stride) + 1)));
  };
}

function compileLiteral(literal: Indexing, scope: Scope): CompiledSet {
  let dimension = 0;
  const tuples = literal.items.map((item) => {
    const tuple = compileTuple(item.set, scope);
    dimension = commonDimension(dimension, tuple.dimension, item);
    return tuple.evaluate;
  });
  const evaluate = (): SetValue => {
    const table = new TupleTable(dimension || 1);
    for (const tuple of tuples) table.add(tuple());
    return new ListedSet(table);
  };
  return { dimension, evaluate };
}

function compileIteratedSet(iterated: Node<'iterated'>, scope: Scope, algebra: SetAlgebra): CompiledSet {
  const loop = new Loop(iterated.indexing, scope);
  const collect = (dimension: number, addTo: (table: TupleTable) => void): CompiledSet => ({
    dimension,
    evaluate: () => {
      const table = new TupleTable(dimension || 1);
      loop.forEach(() => addTo(table));
      return new ListedSet(table);
    },
  });
  if (iterated.operator === 'setof') {
    const tuple = compileTuple(iterated.body, loop.scope);
    return collect(tuple.dimension, (table) => algebra.add(table, tuple.evaluate()));
  }
  const body = compileSet(iterated.body, loop.scope);
  if (iterated.operator === 'union') return collect(body.dimension, (table) => algebra.addAll(table, body.evaluate()));
  const evaluate = (): SetValue => {
    let common: SetValue | undefined;
    loop.forEach(() => (common = common ? algebra.apply('inter', common, body.evaluate()) : body.evaluate()));
    if (common) return common;
    throw scope.error('empty-set', 'An intersection over an empty set has no value', iterated);
  };
  return { dimension: body.dimension, evaluate };
}
