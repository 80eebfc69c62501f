import { builtinsOf } from '../builtins';
import type { Expression, IteratedOperator, ListItem, Reference } from '../syntax';
import { acceptInfinity, atBars, parseBars } from './bars';
import { isUnknownFunction, parseSample } from './dynamics';
import {
  closeBracket,
  expect,
  expectName,
  openBracket,
  refuseJuxtaposition,
  refuseUndeclaredProduct,
  unexpected,
  warnOfDecimalComma,
} from './expect';
import { parseEntityFunction } from './entity-functions';
import { binary, Level, parseCondition, parseExpression, parseValue } from './expressions';
import { parseIndexing, parseInfiniteSet, parseOptionalIndexing } from './indexing';
import { atClearStatement, ITERATED_WORDS } from './keywords';
import { parseMatrix, parseSubscript } from './matrices';
import { warnOfShortRoot } from './misreadings';
import type { Parser } from './parser';
import { parseUnary, takeSuperscript } from './products';

const COUNTING_WORDS = new Set(['count', 'atleast', 'atmost', 'exactly', 'numberof', 'alldiff']);
const EXPECTED = "a number, a name or '('";

/** How far the body of an iterated operator reaches. */
function bodyLevel(operator: IteratedOperator): Level {
  if (operator === 'exists' || operator === 'forall') return Level.And;
  if (operator === 'union') return Level.Intersection;
  if (operator === 'inter') return Level.Cross;
  return operator === 'setof' ? Level.Concatenation : Level.Product;
}

function parseIterated(
  parser: Parser,
  operator: IteratedOperator,
  start: number,
  level = bodyLevel(operator),
): Expression {
  const indexing = parseIndexing(parser);
  const body = parseExpression(parser, level);
  return { kind: 'iterated', file: parser.file, start, end: parser.previousEnd, operator, indexing, body };
}

function parseCall(parser: Parser, name: string, start: number): Expression {
  const opening = openBracket(parser);
  const values: Expression[] = [];
  if (!parser.at(')')) {
    do {
      const isList = parser.at('{') && (name === 'min' || name === 'max');
      const order = name === 'norm' && values.length === 1 ? acceptInfinity(parser) : undefined;
      values.push(order ?? (isList ? parseIterated(parser, name, parser.start, Level.Union) : parseExpression(parser)));
      if (parser.textbook && parser.atTightComma()) warnOfDecimalComma(parser, parser.start);
    } while (parser.accept(','));
  }
  closeBracket(parser, ')', opening);
  const isLn = parser.textbook && name === 'ln' && values.length === 1;
  return {
    kind: 'call',
    file: parser.file,
    start,
    end: parser.previousEnd,
    name: isLn ? 'log' : name,
    arguments: values,
  };
}

/** `sin^2(x)`, with the scanner just past the name. */
function parsePowerOfCall(parser: Parser, name: string, start: number): Expression | undefined {
  if (parser.context.declared.has(name) || builtinsOf('textbook').functions.get(name)?.category !== 'arithmetic') {
    return undefined;
  }
  const mark = parser.mark();
  const negated = parser.accept('^') && parser.accept('-');
  const exponent = parser.at('number') || parser.at('superscript') ? takeSuperscript(parser) : undefined;
  if (exponent?.kind !== 'number' || !parser.at('(')) {
    parser.reset(mark);
    return undefined;
  }
  if (negated || exponent.value < 0) {
    const message = `This could be an inverse function or a reciprocal. Write the inverse by its name, or 1/${name}(…).`;
    parser.fail('ambiguous-inverse', message, parser.spanFrom(start));
  }
  return binary('^', parseCall(parser, name, start), exponent, start, parser.previousEnd);
}

function parseList(parser: Parser, closing: ')' | ']'): Expression[] {
  const opening = openBracket(parser);
  const parseItem = closing === ']' && parser.textbook ? parseSubscript : parseExpression;
  const values = [parseItem(parser)];
  while (parser.accept(',')) values.push(parseItem(parser));
  if (!parser.at(closing)) refuseJuxtaposition(parser);
  closeBracket(parser, closing, opening);
  return values;
}

/** Subscripts and a suffix, with the scanner just past the name. */
export function finishReference(parser: Parser, name: string, start: number): Reference {
  const subscripts = parser.at('[') && !parser.atNewLine() ? parseList(parser, ']') : undefined;
  let suffix: string | undefined;
  if (parser.at('.') && parser.start === parser.previousEnd) {
    const next = parser.peek();
    if (next.kind === 'name' && next.start === parser.end) {
      suffix = next.text;
      parser.skipTo(next.end);
    }
  }
  return { kind: 'reference', file: parser.file, start, end: parser.previousEnd, name, subscripts, suffix };
}

function parseNamed(parser: Parser): Expression {
  if (parser.lineBreak && atClearStatement(parser)) unexpected(parser, EXPECTED);
  refuseUndeclaredProduct(parser);
  const { text: name, start } = parser;
  parser.next();
  if (
    name === 'include' &&
    !parser.textbook &&
    !parser.context.declared.has(name) &&
    (parser.at('name') || parser.at('string'))
  ) {
    parser.unsupported("'include' phrases inside an expression", parser.previousSpan());
  }
  if (isUnknownFunction(parser, name)) return parseSample(parser, name, start);
  const infinite = parser.textbook ? undefined : parseInfiniteSet(parser, name, start);
  if (infinite) return infinite;
  const kind = parser.kind;
  if (kind === '{' && ITERATED_WORDS.has(name)) return parseIterated(parser, name as IteratedOperator, start);
  if (kind === '{' && name === 'product' && !parser.textbook && !parser.context.declared.has(name)) {
    return parseIterated(parser, 'prod', start);
  }
  if (kind === '{' && name === 'card' && !parser.context.declared.has(name)) {
    const set = parseIndexing(parser);
    return { kind: 'call', file: parser.file, start, end: set.end, name, arguments: [set] };
  }
  if (kind === '{' || kind === '(' || kind === 'number' || kind === 'name') {
    if (COUNTING_WORDS.has(name) && !parser.context.declared.has(name) && !parser.lineBreak) {
      parser.unsupported(`Counting and logical operators ('${name}')`, parser.previousSpan());
    }
    if (kind === '(' && !parser.atNewLine()) {
      parser.context.readsClock ||= name === 'time' || name === 'ctime';
      return parseEntityFunction(parser, name, start) ?? parseCall(parser, name, start);
    }
  }
  const power = parser.textbook && (kind === '^' || kind === 'superscript') && parsePowerOfCall(parser, name, start);
  return power || finishReference(parser, name, start);
}

/** A loop, so that a long `else if` chain takes no stack. */
function parseConditional(parser: Parser): Expression {
  const cases: { start: number; condition: Expression; whenTrue: Expression }[] = [];
  let result: Expression | undefined;
  for (;;) {
    const start = parser.start;
    parser.next();
    cases.push({ start, condition: parseCondition(parser), whenTrue: parseValue(parser) });
    if (!parser.accept('else')) break;
    if (parser.at('if')) continue;
    result = parseValue(parser);
    break;
  }
  for (const { start, condition, whenTrue } of cases.reverse()) {
    result = {
      kind: 'conditional',
      file: parser.file,
      start,
      end: parser.previousEnd,
      condition,
      whenTrue,
      whenFalse: result,
    };
  }
  return result as Expression;
}

function parseListItems(parser: Parser): ListItem[] {
  const items: ListItem[] = [];
  do items.push({ indexing: parseOptionalIndexing(parser), value: parseValue(parser) });
  while (parser.accept(','));
  return items;
}

function parsePiecewise(parser: Parser): Expression {
  const opening = openBracket(parser);
  const breakpoints = parser.at(';') ? [] : parseListItems(parser);
  expect(parser, ';');
  const slopes = parseListItems(parser);
  if (!parser.at('>>')) unexpected(parser, "'>>'");
  closeBracket(parser, '>>', opening);
  const operand = parseUnary(parser);
  const [argument, zero] = operand.kind === 'tuple' && operand.members.length === 2 ? operand.members : [operand];
  return {
    kind: 'piecewise',
    file: parser.file,
    start: opening.start,
    end: parser.previousEnd,
    breakpoints,
    slopes,
    argument,
    zero,
  };
}

export function parseOperand(parser: Parser): Expression {
  const { file, start, end, value, text } = parser;
  switch (parser.kind) {
    case 'name':
      return parseNamed(parser);
    case 'number':
      parser.next();
      return { kind: 'number', file, start, end, value };
    case '(': {
      const members = parseList(parser, ')');
      return members.length === 1 ? members[0] : { kind: 'tuple', file, start, end: parser.previousEnd, members };
    }
    case 'string':
      parser.next();
      return { kind: 'string', file, start, end, value: text };
    case '{':
      return parseIndexing(parser);
    case 'if':
      return parseConditional(parser);
    case 'union':
      parser.next();
      return parseIterated(parser, 'union', start);
    case 'not': {
      parser.next();
      const operand = parseExpression(parser, Level.Comparison);
      return { kind: 'unary', file, start, end: parser.previousEnd, operator: 'not', operand };
    }
    case '√': {
      parser.next();
      const operand = parseUnary(parser);
      warnOfShortRoot(parser, start);
      return { kind: 'call', file, start, end: parser.previousEnd, name: 'sqrt', arguments: [operand] };
    }
    case '$': {
      parser.next();
      const { name } = expectName(parser);
      return { kind: 'option-value', file, start, end: parser.previousEnd, name };
    }
    case '<<':
      return parsePiecewise(parser);
    default:
      if (parser.textbook && parser.at('[')) return parseMatrix(parser);
      return parser.textbook && atBars(parser) ? parseBars(parser) : unexpected(parser, EXPECTED);
  }
}
