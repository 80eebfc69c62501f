// Either-or and implication.

import { placeOf } from '../nodes';
import type { Expression } from '../syntax';
import { skipBrackets } from './expect';
import { binary, Level, parseExpression } from './expressions';
import { atClearStatement } from './keywords';
import type { Parser } from './parser';
import { bracketStep, isJoining, isRelation } from './tokens';

const CONNECTIVE = /\b(?:or|and)\b|\|\||&&|==>/;
const connected = new WeakMap<Parser, boolean>();

/**
 * Whether the constraint that starts here has `or` or `==>`, outside the conditions, indexings and calls in it. In a
 * textbook, `and` alone makes a list.
 */
export function hasConnective(parser: Parser): boolean {
  // Most files have none at all, and are spared the look ahead.
  if (!connected.has(parser)) connected.set(parser, CONNECTIVE.test(parser.source));
  if (!connected.get(parser)) return false;
  const mark = parser.mark();
  /** For each open bracket or `if`, whether it only groups. */
  const open: boolean[] = [];
  let [found, hasRelation] = [false, false];
  for (; !found && !parser.at('end'); parser.next()) {
    const { kind, previousKind } = parser;
    const isAfterBreak = parser.textbook && parser.lineBreak && parser.start > mark.start && !isJoining(previousKind);
    const startsAnew = isAfterBreak && (kind === '-' ? hasRelation : !isJoining(kind));
    if (kind === ';' ? open.every(Boolean) : open.length === 0 && (kind === ',' || startsAnew)) break;
    if (parser.start > mark.start && atClearStatement(parser)) break;
    if (bracketStep(kind) > 0 || kind === 'if') {
      const begins = parser.start === mark.start || ['(', 'and', 'or', 'not'].includes(previousKind);
      open.push(kind === '(' && begins && isWholeTest(parser));
    } else if (bracketStep(kind) < 0 || kind === 'then') open.pop();
    hasRelation ||= open.length === 0 && isRelation(kind);
    found = open.every(Boolean) && (kind === 'or' || kind === '==>' || (kind === 'and' && !parser.textbook));
  }
  parser.reset(mark);
  return found;
}

/** Whether the bracket here holds a test of its own, and not one that is used as a number, as in `(a or b) <= y`. */
function isWholeTest(parser: Parser): boolean {
  const mark = parser.mark();
  skipBrackets(parser);
  const isWhole =
    [';', 'end', ')', ',', 'and', 'or', '==>'].includes(parser.kind) ||
    (parser.lineBreak && parser.textbook && !isJoining(parser.kind));
  parser.reset(mark);
  return isWhole;
}

const negated = (operand: Expression): Expression => ({ kind: 'unary', ...placeOf(operand), operator: 'not', operand });

/** `a ==> b` is `not a or b`, and `a ==> b else c` is `a and b or not a and c`. */
export function parseLogic(parser: Parser): Expression {
  const { start, nesting } = parser;
  const test = parseExpression(parser, Level.Or);
  if (!parser.accept('==>')) return test;
  parser.descend();
  const consequence = parseLogic(parser);
  const otherwise = parser.accept('else') ? parseLogic(parser) : undefined;
  parser.nesting = nesting;
  const [first, second] = otherwise
    ? [test, negated(test)].map((premise, side) => {
        const then = side === 0 ? consequence : otherwise;
        return binary('and', premise, then, then.start, then.end);
      })
    : [negated(test), consequence];
  return binary('or', first, second, start, parser.previousEnd);
}
