import type { Span } from '../../language/source';
import type { Chain, Expression, Reference } from '../../language/syntax';
import type { AnyEntity } from '../entities/declare';
import { ModelError, plainSpan } from '../errors';
import type { NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import type { Instant } from '../instant';
import { compileToComeTerm } from './columns';
import { formulaOf, meaningOf, UNARY_FUNCTIONS, type Arithmetic } from './formulas';
import { Loop } from './indexing';
import { compilePiecewise } from './piecewise';
import { compilePosition } from './references';
import { addMembers } from './repetition';
import { graphArithmetic } from '../term-builder';
import type { Scope } from './scope';
import { compileConditionalTerm, compileLogicalTerm } from './term-logic';
import { isUniform, isWholeRange } from './uniformity';
import { chainUpTo, compileNumber, REDUCTIONS, undefinedValue, type Node } from './values';
import { hasVariables } from './variation';
import { compileEntry, compileShared } from './vectors';

/** Adds an expression to the graph, for the dummies' present values. */
export type Term = () => NodeId;

export function originOf(span: Span, scope: Scope): number {
  return scope.context.graph.addOrigin(plainSpan(span));
}

export function compileTerm(expression: Expression, scope: Scope): Term {
  scope.context.budget.step(expression);
  if (expression.kind === 'number' && Number.isFinite(expression.value))
    return scope.context.terms.literal(expression.value);
  if (!hasVariables(expression, scope)) return compileConstant(expression, scope);
  switch (expression.kind) {
    case 'reference':
      return compileVariable(expression, scope);
    case 'chain':
      return compileChain(expression, scope);
    case 'call':
      return compileCall(expression, scope);
    case 'conditional':
      return compileConditionalTerm(expression, scope);
    case 'unary':
      return compileUnary(expression.operator === '-' ? Op.Negate : Op.Not, expression.operand, expression, scope);
    case 'binary':
      if (expression.operator === '^') return compilePower(expression, scope);
      break;
    case 'iterated': {
      const reduction = REDUCTIONS[expression.operator];
      if (!reduction) break;
      const compile = (): Term => compileReduction(expression, reduction.op, reduction.identity, scope);
      return expression.isShared ? compileShared(compile, scope) : compile();
    }
    case 'sample':
      return compileSample(expression, scope);
    case 'to-come':
      return compileToComeTerm(expression, scope);
    case 'entry':
      return compileEntry(expression, scope, compileTerm, (value) => scope.context.terms.constant(value));
    case 'piecewise': {
      const apply = compilePiecewise(expression, scope, arithmeticAt(expression, scope));
      const argument = compileTerm(expression.argument, scope);
      return () => defined(apply(argument()), expression, scope);
    }
  }
  // What is left cannot hold a variable, and compiling it as a constant says so.
  return compileLogicalTerm(expression, scope) ?? compileConstant(expression, scope);
}

/** An operation can turn out to be constant for some index values, and then it must be finite. */
function defined(node: NodeId, span: Span, scope: Scope): NodeId {
  const { graph } = scope.context;
  if (graph.op[node] !== Op.Constant || Number.isFinite(graph.value[node])) return node;
  throw undefinedValue('This expression', graph.value[node], span, scope);
}

/** One node for the whole of a constant subexpression, kept for as long as its value repeats. */
function compileConstant(expression: Expression, scope: Scope): Term {
  const { terms } = scope.context;
  let node = -1;
  const evaluate = compileNumber(expression, scope);
  const origin = originOf(expression, scope);
  let previous = NaN;
  return () => {
    const value = evaluate();
    if (value === previous) return node;
    if (!Number.isFinite(value)) throw undefinedValue('This constant', value, expression, scope);
    previous = value;
    return (node = terms.constant(value, origin));
  };
}

function compileVariable(reference: Reference, scope: Scope): Term {
  const entity = scope.target(reference);
  if (entity.kind === 'variable' && !reference.subscripts && !entity.declaration.indexing) return entity.scalarTerm();
  return compileMemberOf(entity, reference, scope);
}

function compileMemberOf(entity: AnyEntity, reference: Reference, scope: Scope): Term {
  const position = compilePosition(entity, reference, scope);
  if (entity.kind === 'variable') return () => entity.nodeAt(position());
  if (entity.kind === 'formula') return () => entity.nodeAt(position());
  throw new ModelError('expected-value', `${reference.name} is not a variable.`, reference);
}

function compileUnary(op: Op, operand: Expression, span: Span, scope: Scope): Term {
  const { graph } = scope.context;
  const term = compileTerm(operand, scope);
  const origin = originOf(span, scope);
  return () => defined(graph.unary(op, term(), origin), span, scope);
}

function compilePower(power: Node<'binary'>, scope: Scope): Term {
  const { terms } = scope.context;
  const base = compileTerm(power.left, scope);
  const exponent = compileTerm(power.right, scope);
  const origin = originOf(power, scope);
  return () => defined(terms.binary(Op.Power, base(), exponent(), origin), power, scope);
}

/** The constant operands that begin a chain are one subexpression, as in `2*pi*r`. */
function groupLeadingConstants(chain: Chain, scope: Scope): Chain {
  let count = 0;
  while (!hasVariables(chain.operands[count], scope)) count++;
  if (count < 2) return chain;
  const leading: Chain = {
    ...chainUpTo(chain, count - 1),
    kind: 'chain',
    operands: chain.operands.slice(0, count),
    operators: chain.operators.slice(0, count - 1),
  };
  return { ...chain, operands: [leading, ...chain.operands.slice(count)], operators: chain.operators.slice(count - 1) };
}

function compileChain(written: Chain, scope: Scope): Term {
  const { budget, dialect, graph, terms } = scope.context;
  const chain = written.operands.length > 2 ? groupLeadingConstants(written, scope) : written;
  const operands = chain.operands.map((operand) => compileTerm(operand, scope));
  const meanings = chain.operators.map((operator) => meaningOf(operator, dialect));
  const math = meanings.some((meaning) => typeof meaning !== 'number') ? arithmeticAt(chain, scope) : undefined;
  const origin = originOf(chain, scope);
  return () => {
    if (operands.length > 16) budget.step(chain, operands.length >> 4);
    let left = operands[0]();
    for (let index = 0; index < meanings.length; index++) {
      const meaning = meanings[index];
      const right = operands[index + 1]();
      if (typeof meaning === 'number') left = terms.binary(meaning, left, right, origin);
      else if (math) left = meaning(math, [left, right]);
      if (graph.op[left] !== Op.Constant || Number.isFinite(graph.value[left])) continue;
      const span = chainUpTo(chain, index + 1);
      if (graph.value[right] === 0) throw scope.error('undefined-value', 'This divides by zero', span);
      defined(left, span, scope);
    }
    return left;
  };
}

function compileReduction(iterated: Node<'iterated'>, op: Op, identity: number, scope: Scope): Term {
  const { terms } = scope.context;
  const loop = new Loop(iterated.indexing, scope);
  const body = compileTerm(iterated.body, loop.scope);
  const origin = originOf(iterated, scope);
  return () => {
    let result = -1;
    const addTerm = (): NodeId => (result = result < 0 ? body() : terms.binary(op, result, body(), origin));
    loop.forEach(addTerm, (index, set) => {
      if (!isWholeRange(set) || !isUniform(iterated.body, index, loop.scope)) return false;
      const at = (term: Term) => (member: number) => {
        index.value = set.member(member);
        return term();
      };
      const extend = (count: number, stride: number): void => void (result += count * stride);
      addMembers({ count: set.size, add: at(addTerm), probe: at(body), extend }, scope.context, iterated.indexing);
      return true;
    });
    if (result >= 0) return defined(result, iterated, scope);
    if (Number.isFinite(identity)) return terms.constant(identity);
    throw scope.error('empty-set', `This ${iterated.operator} is over an empty set, so it has no value`, iterated);
  };
}

function arithmeticAt(span: Span, scope: Scope): Arithmetic {
  const origin = originOf(span, scope);
  return graphArithmetic(scope.context.graph, scope.context.terms, () => origin);
}

function instantAt(span: Span, { context: { instant } }: Scope): Instant {
  if (instant) return instant;
  throw new ModelError(
    'missing-span',
    "This needs an unknown function, as in 'var x(t) for t in [0, 1]', and cannot stand in its span.",
    span,
  );
}

function compileSample(sample: Node<'sample'>, scope: Scope): Term {
  const instant = instantAt(sample, scope);
  const target = compileVariable(sample.target, scope);
  const time = sample.time && compileTerm(sample.time, scope);
  return () => instant.sample(target(), sample.order, time?.(), sample);
}

function compileCall(call: Node<'call'>, scope: Scope): Term {
  if (call.name === 'integral') {
    const [instant, integrand] = [instantAt(call, scope), compileTerm(call.arguments[0], scope)];
    return () => instant.integral(integrand(), call);
  }
  const op = call.arguments.length === 1 ? UNARY_FUNCTIONS.get(call.name) : undefined;
  if (op !== undefined) return compileUnary(op, call.arguments[0], call, scope);
  const formula = formulaOf(call.name, scope.context.dialect);
  if (!formula) {
    throw new ModelError('variable-not-allowed', `The arguments of ${call.name} cannot depend on variables.`, call);
  }
  const operands = call.arguments.map((argument) => compileTerm(argument, scope));
  const math = arithmeticAt(call, scope);
  return () => {
    const nodes = operands.map((operand) => operand());
    return defined(formula(math, nodes), call, scope);
  };
}
