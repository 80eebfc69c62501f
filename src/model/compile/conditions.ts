import type { Comparison, Expression } from '../../language/syntax';
import { compareMembers, type Member, type Tuple } from '../sets/members';
import { SetAlgebra } from '../sets/set-algebra';
import { compileLabel } from './groups';
import { Loop } from './indexing';
import type { Scope } from './scope';
import { commonDimension, compileSet, compileTuple, isSet } from './set-expressions';
import { compileMember, compileNumber, type Node } from './values';

export const COMPARISONS: Record<Comparison, (a: Member, b: Member) => boolean> = {
  '<': (a, b) => compareMembers(a, b) < 0,
  '<=': (a, b) => compareMembers(a, b) <= 0,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '>=': (a, b) => compareMembers(a, b) >= 0,
  '>': (a, b) => compareMembers(a, b) > 0,
};

/** Any number but 0 is true. */
export function compileCondition(expression: Expression, scope: Scope): () => boolean {
  const test = compileTest(expression, scope);
  if (test) return test;
  const value = compileNumber(expression, scope);
  return () => value() !== 0;
}

/** Nothing, unless the expression is one that can only be true or false. */
export function compileTest(expression: Expression, scope: Scope): (() => boolean) | undefined {
  if (expression.kind === 'unary' && expression.operator === 'not') {
    const operand = compileCondition(expression.operand, scope);
    return () => !operand();
  }
  if (expression.kind === 'iterated' && (expression.operator === 'exists' || expression.operator === 'forall')) {
    const loop = new Loop(expression.indexing, scope);
    const body = compileCondition(expression.body, loop.scope);
    const fails = (): boolean => !body();
    return expression.operator === 'exists' ? () => loop.some(body) : () => !loop.some(fails);
  }
  return expression.kind === 'binary' ? compileBinaryTest(expression, scope) : undefined;
}

function compileBinaryTest(binary: Node<'binary'>, scope: Scope): (() => boolean) | undefined {
  const { operator } = binary;
  switch (operator) {
    case 'and':
    case 'or': {
      const left = compileCondition(binary.left, scope);
      const right = compileCondition(binary.right, scope);
      return operator === 'and' ? () => left() && right() : () => left() || right();
    }
    case 'in':
    case 'not in': {
      const { dimension, evaluate: tuple } = compileTuple(binary.left, scope);
      const contains = compileMembership(binary.right, dimension, scope);
      return operator === 'in' ? () => contains(tuple()) : () => !contains(tuple());
    }
    case 'within':
    case 'not within':
      return compileSetComparison(binary, scope);
    case '<':
    case '<=':
    case '=':
    case '!=':
    case '>=':
    case '>': {
      if ((operator === '=' || operator === '!=') && isSet(binary.left, scope)) {
        return compileSetComparison(binary, scope);
      }
      const compile = operator === '=' || operator === '!=' ? compileLabel : compileMember;
      const left = compile(binary.left, scope);
      const right = compile(binary.right, scope);
      const compare = COMPARISONS[operator];
      return () => compare(left(), right());
    }
    default:
      return undefined;
  }
}

function compileSetComparison(binary: Node<'binary'>, scope: Scope): () => boolean {
  const left = compileSet(binary.left, scope);
  const right = compileSet(binary.right, scope);
  commonDimension(left.dimension, right.dimension, binary);
  const algebra = new SetAlgebra(scope.context.budget, binary);
  const needsEquality = binary.operator === '=' || binary.operator === '!=';
  const expected = binary.operator === '=' || binary.operator === 'within';
  return () => {
    const [part, whole] = [left.evaluate(), right.evaluate()];
    const holds = (!needsEquality || part.size === whole.size) && !algebra.firstOutside(part, whole);
    return holds === expected;
  };
}

/** Tests the operands of a union, intersection or difference, so that the set is never built. */
export function compileMembership(set: Expression, dimension: number, scope: Scope): (tuple: Tuple) => boolean {
  if (set.kind === 'binary' && set.operator !== 'cross' && isSet(set, scope)) {
    const left = compileMembership(set.left, dimension, scope);
    const right = compileMembership(set.right, dimension, scope);
    if (set.operator === 'union') return (tuple) => left(tuple) || right(tuple);
    if (set.operator === 'inter') return (tuple) => left(tuple) && right(tuple);
    if (set.operator === 'diff') return (tuple) => left(tuple) && !right(tuple);
    return (tuple) => left(tuple) !== right(tuple);
  }
  if (set.kind === 'infinite-set') {
    commonDimension(dimension, 1, set);
    return compileInfiniteMembership(set, scope);
  }
  const compiled = compileSet(set, scope);
  commonDimension(dimension, compiled.dimension, set);
  return (tuple) => compiled.evaluate().find(tuple, 0) >= 0;
}

function compileInfiniteMembership({ members, ends }: Node<'infinite-set'>, scope: Scope): (tuple: Tuple) => boolean {
  const lower = ends ? compileNumber(ends.lower, scope) : (): number => -Infinity;
  const upper = ends ? compileNumber(ends.upper, scope) : (): number => Infinity;
  const isAbove = COMPARISONS[ends?.lowerIsStrict ? '>' : '>='];
  const isBelow = COMPARISONS[ends?.upperIsStrict ? '<' : '<='];
  return ([member]) => {
    if (members === 'any') return true;
    if (typeof member !== 'number' || (members === 'integer' && !Number.isInteger(member))) return false;
    return isAbove(member, lower()) && isBelow(member, upper());
  };
}
