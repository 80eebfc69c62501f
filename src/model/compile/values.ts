import type { Span } from '../../language/source';
import type { Chain, Expression } from '../../language/syntax';
import { ModelError, noValueInCommands } from '../errors';
import { applyOperation, Op } from '../../graph/operations';
import { DISTRIBUTIONS } from '../random';
import { formatMember, type Member } from '../sets/members';
import { compileToComeValue } from './columns';
import { compileCondition, compileTest } from './conditions';
import { formulaOf, meaningOf, NUMBERS, UNARY_FUNCTIONS } from './formulas';
import { Loop } from './indexing';
import { compilePiecewise } from './piecewise';
import { compileReference } from './references';
import type { Scope } from './scope';
import { compileScriptFunction } from './script-functions';
import { compileSetFunction } from './set-functions';
import { compileConcatenation, compileTextFunction } from './text';
import { compileEntry, compilePartner, compileShared } from './vectors';

export type Node<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** The operation of each iterated operator on numbers, and its value over an empty set. */
export const REDUCTIONS: Partial<Record<string, { op: Op; identity: number }>> = {
  sum: { op: Op.Add, identity: 0 },
  prod: { op: Op.Multiply, identity: 1 },
  min: { op: Op.Min, identity: Infinity },
  max: { op: Op.Max, identity: -Infinity },
};

export function undefinedValue(written: string, value: number, span: Span, scope: Scope): ModelError {
  return scope.error('undefined-value', `${written} is ${Number.isNaN(value) ? 'undefined' : 'not finite'}`, span);
}

/** An infinite result is allowed only where the user put an infinity in. */
function isFault(result: number, operands: number[]): boolean {
  return Number.isNaN(result) || operands.every(Number.isFinite);
}

export function describeOperation(left: number, operator: string, right: number): string {
  return `${left < 0 && operator === '^' ? `(${left})` : left} ${operator} ${right}`;
}

/** The part of a chain that ends with one of its operands. */
export function chainUpTo(chain: Chain, operand: number): Span {
  if (operand === chain.operands.length - 1) return chain;
  return { file: chain.file, start: chain.start, end: chain.operands[operand].end };
}

export function asNumber(member: Member, span: Expression, scope: Scope): number {
  if (typeof member === 'number') return member;
  const origin = span.kind === 'reference' ? scope.context.originOf(span.name) : '';
  throw scope.error(
    'expected-number',
    `A number is needed here, but this is the text ${formatMember(member)}${origin}`,
    span,
  );
}

/** A number or a string. */
export function compileMember(expression: Expression, scope: Scope): () => Member {
  switch (expression.kind) {
    case 'string':
      return () => expression.value;
    case 'reference':
      return compileReference(expression, scope);
    case 'conditional':
      return compileConditional(expression, scope, compileMember);
    case 'binary':
      return expression.operator === '&' ? compileConcatenation(expression, scope) : compileNumber(expression, scope);
    case 'call':
      return compileCall(expression, scope);
    case 'option-value':
      return () => {
        const text = scope.context.option(expression.name) ?? '';
        return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
      };
    case 'partner':
      return compilePartner(expression, scope);
    default:
      return compileNumber(expression, scope);
  }
}

/** The result is never NaN: an undefined operation is an error at its own span. */
export function compileNumber(expression: Expression, scope: Scope): () => number {
  switch (expression.kind) {
    case 'number': {
      const { value } = expression;
      return () => value;
    }
    case 'chain':
      return compileChain(expression, scope);
    case 'conditional':
      return compileConditional(expression, scope, compileNumber);
    case 'string':
    case 'reference':
    case 'call':
    case 'partner':
    case 'option-value':
      return numeric(expression, scope);
    case 'sample':
      throw noValueInCommands(expression.target.name, expression);
    case 'to-come':
      return compileToComeValue(expression, scope);
    case 'entry':
      return compileEntry(expression, scope, compileNumber, (value) => value);
    case 'unary': {
      if (expression.operator !== '-') break;
      const operand = compileNumber(expression.operand, scope);
      return () => -operand();
    }
    case 'binary':
      if (expression.operator === '^') return compilePower(expression, scope);
      if (expression.operator === '&') return numeric(expression, scope);
      break;
    case 'iterated': {
      const reduction = REDUCTIONS[expression.operator];
      if (!reduction) break;
      const compile = (): (() => number) => compileReduction(expression, reduction.op, reduction.identity, scope);
      return scope.hoisted(expression.isShared ? () => compileShared(compile, scope, true) : compile);
    }
    case 'piecewise': {
      const apply = compilePiecewise(expression, scope, NUMBERS);
      const argument = compileNumber(expression.argument, scope);
      return () => {
        const result = apply(argument());
        if (!Number.isFinite(result)) throw undefinedValue('This term', result, expression, scope);
        return result;
      };
    }
  }
  const test = compileTest(expression, scope);
  if (test) return () => (test() ? 1 : 0);
  const found = expression.kind === 'tuple' ? 'a tuple' : 'a set';
  throw new ModelError('expected-value', `This is ${found}, but a single value is needed here.`, expression);
}

function numeric(expression: Expression, scope: Scope): () => number {
  const evaluate = compileMember(expression, scope);
  return () => {
    const member = evaluate();
    return typeof member === 'number' ? member : asNumber(member, expression, scope);
  };
}

function compileConditional<T extends Member>(
  conditional: Node<'conditional'>,
  scope: Scope,
  compile: (branch: Expression, scope: Scope) => () => T,
): () => T | number {
  const condition = compileCondition(conditional.condition, scope);
  const whenTrue = compile(conditional.whenTrue, scope);
  const whenFalse = conditional.whenFalse && compile(conditional.whenFalse, scope);
  return () => (condition() ? whenTrue() : whenFalse ? whenFalse() : 0);
}

function compileChain(chain: Chain, scope: Scope): () => number {
  const operands = chain.operands.map((operand) => compileNumber(operand, scope));
  const meanings = chain.operators.map((operator) => meaningOf(operator, scope.context.dialect));
  return () => {
    let left = operands[0]();
    for (let index = 0; index < meanings.length; index++) {
      const meaning = meanings[index];
      const right = operands[index + 1]();
      const result =
        typeof meaning === 'number' ? applyOperation(meaning, left, right) : meaning(NUMBERS, [left, right]);
      if (result - result !== 0 && isFault(result, [left, right])) {
        const written = describeOperation(left, chain.operators[index], right);
        throw undefinedValue(written, right === 0 ? NaN : result, chainUpTo(chain, index + 1), scope);
      }
      left = result;
    }
    return left;
  };
}

function compilePower(power: Node<'binary'>, scope: Scope): () => number {
  const base = compileNumber(power.left, scope);
  const exponent = compileNumber(power.right, scope);
  return () => {
    const left = base();
    const right = exponent();
    const result = applyOperation(Op.Power, left, right);
    if (Number.isFinite(result) || !isFault(result, [left, right])) return result;
    throw undefinedValue(describeOperation(left, '^', right), result, power, scope);
  };
}

function compileReduction(iterated: Node<'iterated'>, op: Op, identity: number, scope: Scope): () => number {
  const loop = new Loop(iterated.indexing, scope);
  const body = compileNumber(iterated.body, loop.scope);
  return () => {
    let result = identity;
    loop.forEach(() => {
      result = applyOperation(op, result, body());
    });
    if (Number.isNaN(result)) throw undefinedValue(`This ${iterated.operator}`, result, iterated, scope);
    return result;
  };
}

export function unknownFunction(call: Node<'call'>): ModelError {
  return new ModelError('unsupported', `The function ${call.name} is not supported.`, call);
}

function compileCall(call: Node<'call'>, scope: Scope): () => Member {
  const category = scope.context.builtins.functions.get(call.name)?.category;
  if (call.name === 'integral') throw noValueInCommands('The integrand', call);
  if (category === 'set') return compileSetFunction(call, scope);
  if (category === 'script') return compileScriptFunction(call, scope);
  if (category === 'string') return compileTextFunction(call, scope);
  const operands = call.arguments.map((argument) => compileNumber(argument, scope));
  const checked = (result: number, values: number[]): number => {
    if (Number.isFinite(result) || !isFault(result, values)) return result;
    throw undefinedValue(`${call.name}(${values.join(', ')})`, result, call, scope);
  };
  const op = operands.length === 1 ? UNARY_FUNCTIONS.get(call.name) : undefined;
  if (op !== undefined) {
    return () => {
      const value = operands[0]();
      const result = applyOperation(op, value, 0);
      if (op === Op.Round && Math.abs(value % 2) === 0.5 && scope.context.dialect === 'ampl') {
        const message = `round(${value}) is a tie, and gives ${result} here. AMPL may round it to the even number instead. Write floor(x + 0.5) to be sure.`;
        scope.context.warn('rounded-tie', message, call);
      }
      return Number.isFinite(result) ? result : checked(result, [value]);
    };
  }
  const formula = formulaOf(call.name, scope.context.dialect);
  const distribution = DISTRIBUTIONS.get(call.name);
  if (distribution) scope.findings.randomCalls++;
  return () => {
    const values = operands.map((operand) => operand());
    if (formula) return checked(formula(NUMBERS, values), values);
    if (distribution) return checked(distribution(scope.context.random, values[0], values[1]), values);
    throw unknownFunction(call);
  };
}
