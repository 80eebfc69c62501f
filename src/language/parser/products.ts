import { callOf } from '../nodes';
import type { ChainOperator, Expression } from '../syntax';
import { atSpan } from './dynamics';
import { unexpected } from './expect';
import { atOperatorWord, binary } from './expressions';
import { keywordAt } from './keywords';
import { warnOfPercentSign, warnOfShortExponent } from './misreadings';
import { warnOfTrailingNumber } from './numbering';
import { parseOperand } from './operands';
import type { Parser } from './parser';
import { acceptNamedUnit, atConversion, withUnit } from './units';

/** Words that may follow an expression, so that they are never a factor of it. */
export const ATTRIBUTE_WORDS = new Set('default integer binary symbolic logical dimen ordered circular'.split(' '));

function productOperatorAt(parser: Parser): ChainOperator | undefined {
  const kind = parser.kind;
  if (kind === '*' || kind === '/') return parser.atDotted() ? `.${kind}` : kind;
  if (kind === 'div') return kind;
  if (kind === 'name') return parser.text === 'mod' && atOperatorWord(parser) ? 'mod' : undefined;
  if (kind !== '%' || !parser.textbook || parser.lineBreak) return undefined;
  const next = parser.peek();
  if (next.lineBreak || (next.kind !== 'name' && next.kind !== 'number' && next.kind !== '(')) {
    parser.fail('unexpected-token', "'%' gives a remainder, as in 7 % 4. For a percentage, divide by 100.");
  }
  warnOfPercentSign(parser);
  return 'mod';
}

export function parseProduct(parser: Parser): Expression {
  const start = parser.start;
  const first = parser.textbook ? parseImplicitProduct(parser) : parseUnary(parser);
  let operator = productOperatorAt(parser);
  if (operator === undefined) return first;
  const operands = [first];
  const operators: ChainOperator[] = [];
  while (operator !== undefined) {
    operators.push(operator);
    parser.next();
    operands.push(parser.textbook ? parseImplicitProduct(parser) : parseUnary(parser));
    operator = productOperatorAt(parser);
  }
  return { kind: 'chain', file: parser.file, start, end: parser.previousEnd, operands, operators };
}

function atFactor(parser: Parser): boolean {
  // Even inside brackets: a forgotten operator or bracket must not turn two lines into a product.
  if (parser.lineBreak || parser.atNewEntry()) return false;
  switch (parser.kind) {
    case '(':
    case '√':
    case 'number':
      return true;
    case '[':
      return parser.previousKind === 'number';
    case '|':
    case '‖':
      return !parser.inBars;
    case 'name':
      if (ATTRIBUTE_WORDS.has(parser.text)) return parser.context.declared.has(parser.text);
      if (atConversion(parser) || atSpan(parser)) return false;
      return !atOperatorWord(parser) && keywordAt(parser) !== 'subject to';
    default:
      return false;
  }
}

/** mathjs reads number / number before a name or a bracket as one factor: `1/2x` is (1/2)·x. */
function parseFraction(parser: Parser): Expression {
  const start = parser.start;
  const numerator = parseUnary(parser);
  const literal = numerator.kind === 'unary' ? numerator.operand : numerator;
  if (!parser.at('/') || literal.kind !== 'number' || parser.previousKind !== 'number') return numerator;
  const slash = parser.mark();
  parser.next();
  const { value, start: denominatorStart, end } = parser;
  if (!parser.accept('number') || parser.at('number') || !atFactor(parser)) {
    parser.reset(slash);
    return numerator;
  }
  const { file } = parser;
  const fraction = parser.source.slice(start, end);
  const message = `Only the number is in the denominator: this is (${fraction}) times what follows. Add brackets to say which you mean.`;
  parser.warn('ambiguous-division', message, parser.span(start));
  const denominator: Expression = { kind: 'number', file, start: denominatorStart, end, value };
  return { kind: 'chain', file, start, end, operands: [numerator, denominator], operators: ['/'] };
}

function parseFactor(parser: Parser): Expression {
  const { start } = parser;
  // The first reading takes `to g` for two factors, and only notes that g may be a unit.
  if (parser.atWord('to') && !parser.context.foresight) acceptNamedUnit(parser);
  return withUnit(parser, parseFraction(parser), start);
}

function checkFactor(parser: Parser): void {
  if (parser.at('number')) {
    if (parser.previousKind === 'number') unexpected(parser, 'an operator between the two numbers');
    // A power that is pasted from a PDF often loses its raising.
    const number = parser.source.slice(parser.start, parser.end);
    parser.warn(
      'trailing-number',
      `This multiplies by ${number}. Write *${number} for that, or ^${number} for a power.`,
    );
  } else if (parser.at('(')) warnOfTrailingNumber(parser);
  else if (parser.previousKind === 'number' && parser.at('name') && /^_\d/.test(parser.text)) {
    parser.fail('unexpected-token', "A number has no '_' in it.", parser.span(parser.previousStart));
  } else if (parser.at('|') && /^\s+[-+−]/.test(parser.source.slice(parser.end, parser.end + 8))) {
    parser.warn('ambiguous-bars', 'This bar is read as opening a new absolute value. Write abs(…) to nest them.');
  }
}

/** As in mathjs, `2x` binds more tightly than `*` and `/`. */
function parseImplicitProduct(parser: Parser): Expression {
  const { start, previousKind, previousStart } = parser;
  const first = parseFactor(parser);
  if (!atFactor(parser)) return first;
  const operands = [first];
  const operators: ChainOperator[] = [];
  do {
    checkFactor(parser);
    operators.push('*');
    operands.push(parseFactor(parser));
  } while (atFactor(parser));
  if (previousKind === '/') {
    const message = `All of ${parser.quote(parser.spanFrom(start))} is in the denominator. Add brackets to say which you mean.`;
    parser.warn('ambiguous-division', message, parser.spanFrom(previousStart));
  }
  return { kind: 'chain', file: parser.file, start, end: parser.previousEnd, operands, operators };
}

export function takeSuperscript(parser: Parser): Expression {
  const exponent: Expression = {
    kind: 'number',
    file: parser.file,
    start: parser.start,
    end: parser.end,
    value: parser.value,
  };
  parser.next();
  return exponent;
}

/** Signs and powers: `-x^2` is −(x²), and `a^b^c` is a^(b^c). */
export function parseUnary(parser: Parser): Expression {
  const { file, start } = parser;
  parser.descend();
  let result: Expression;
  if (parser.accept('-')) {
    const operand = parseUnary(parser);
    result = { kind: 'unary', file, start, end: parser.previousEnd, operator: '-', operand };
  } else if (parser.accept('+')) {
    result = parseUnary(parser);
  } else {
    result = parseOperand(parser);
    const { nesting } = parser;
    while (parser.accept('transpose')) {
      parser.descend();
      result = callOf('transpose', [result], parser.spanFrom(start));
    }
    parser.nesting = nesting;
    if (parser.at('superscript')) result = binary('^', result, takeSuperscript(parser), start);
    if (parser.at('^')) {
      const isDotted = parser.atDotted() && parser.previousKind !== 'number';
      parser.next();
      const [base, exponentStart, exponent] = [result, parser.start, parseUnary(parser)];
      result = binary('^', base, exponent, start, parser.previousEnd);
      if (parser.textbook && !parser.atNewEntry()) warnOfShortExponent(parser, result, exponentStart);
      if (isDotted) result = callOf('dotPow', [base, exponent], result);
    }
  }
  parser.nesting--;
  return result;
}
