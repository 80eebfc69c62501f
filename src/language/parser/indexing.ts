import type { Expression, Indexing, IndexingItem, Interval } from '../syntax';
import { closeBracket, openBracket, unexpected, warnOfDecimalComma } from './expect';
import { parseExpression, parseValue } from './expressions';
import type { Parser } from './parser';
import { bracketStep } from './tokens';

function parseItem(parser: Parser): IndexingItem {
  const { file, start } = parser;
  const first = parseValue(parser);
  if (!parser.accept('in')) return { file, start, end: parser.previousEnd, set: first };
  const set = parseValue(parser);
  const pattern = first.kind === 'tuple' ? first.members : [first];
  for (const part of pattern) {
    if (part.kind !== 'reference') continue;
    if (parser.textbook) parser.bound.add(part.name);
    else if (!parser.context.declared.has(part.name)) part.isUndeclared = true;
  }
  return { file, start, end: parser.previousEnd, pattern, set };
}

/** Whether this is AMPL's `{if test}`, and not a set such as `{if test then A else B}`. */
function parseBareCondition(parser: Parser): Expression | undefined {
  if (!parser.at('if')) return undefined;
  const mark = parser.mark();
  let open = 0;
  let braces = 0;
  do {
    if (parser.at('if')) open++;
    else if (parser.at('then')) open--;
    else if (parser.at('{')) braces++;
    else if (parser.at('}')) braces--;
    parser.next();
  } while (open > 0 && braces >= 0 && !parser.at('end') && !parser.at(';'));
  parser.reset(mark);
  if (open === 0) return undefined;
  parser.next();
  return parseExpression(parser);
}

export function parseIndexing(parser: Parser): Indexing {
  if (!parser.at('{')) unexpected(parser, 'an indexing such as {i in 1..n}');
  const opening = openBracket(parser);
  const items: IndexingItem[] = [];
  let condition = parseBareCondition(parser);
  if (condition === undefined && !parser.at('}')) {
    let tightComma = -1;
    let spacedComma = false;
    do {
      const item = parseItem(parser);
      items.push(item);
      if (parser.atTightComma() && item.set.kind === 'number') tightComma = parser.start;
      else if (parser.at(',') && parser.source[parser.end] === ' ') spacedComma = true;
    } while (parser.accept(','));
    if (parser.textbook && tightComma >= 0 && spacedComma) warnOfDecimalComma(parser, tightComma);
    if (parser.accept(':')) condition = parseExpression(parser);
  }
  closeBracket(parser, '}', opening);
  return { kind: 'indexing', file: parser.file, start: opening.start, end: parser.previousEnd, items, condition };
}

export function parseOptionalIndexing(parser: Parser): Indexing | undefined {
  return parser.at('{') && !parser.atNewLine() ? parseIndexing(parser) : undefined;
}

/** Whether a bracket opens two ends, as in `(0, 1]`, and not a set, as in `(A union B)`. */
function atEnds(parser: Parser): boolean {
  if (!parser.at('(')) return parser.at('[');
  const mark = parser.mark();
  let depth = 0;
  do {
    depth += bracketStep(parser.kind);
    parser.next();
  } while (depth > 0 && !parser.at('end') && !parser.at(';') && !(depth === 1 && parser.at(',')));
  const found = depth === 1 && parser.at(',');
  parser.reset(mark);
  return found;
}

/** The set after `within` or `ordered by`, where AMPL lets an interval go without its keyword. */
export function parseContainer(parser: Parser): Expression {
  if (parser.textbook || !atEnds(parser)) return parseValue(parser);
  const { start } = parser;
  const ends = parseEnds(parser);
  return { kind: 'infinite-set', ...parser.spanFrom(start), members: 'real', ends };
}

/** `[a, b]`, `(a, b]` or `interval (a, b]`, after `in`. */
export function parseInterval(parser: Parser): Interval | undefined {
  if (!atEnds(parser) && (parser.context.declared.has('interval') || !parser.acceptWord('interval'))) return undefined;
  return parseEnds(parser);
}

function parseEnds(parser: Parser): Interval {
  const lowerIsStrict = parser.at('(');
  if (!lowerIsStrict && !parser.at('[')) unexpected(parser, "'['");
  const opening = openBracket(parser);
  const lower = parseValue(parser);
  if (!parser.accept(',')) unexpected(parser, "','");
  const upper = parseValue(parser);
  const upperIsStrict = parser.at(')');
  closeBracket(parser, upperIsStrict ? ')' : ']', opening);
  return { lower, upper, lowerIsStrict, upperIsStrict };
}

/** `Reals`, `Integers`, `ASCII`, `interval [a, b]` or `integer [a, b)`, with the scanner just past the word. */
export function parseInfiniteSet(parser: Parser, word: string, start: number): Expression | undefined {
  if (word.length < 5) return undefined;
  const hasEnds = (word === 'interval' || word === 'integer') && (parser.at('[') || parser.at('('));
  const isNamed = word === 'Reals' || word === 'Integers' || word === 'ASCII';
  if ((!hasEnds && !isNamed) || parser.context.declared.has(word)) return undefined;
  const ends = hasEnds ? parseEnds(parser) : undefined;
  const members = word === 'ASCII' ? 'any' : word === 'Reals' || word === 'interval' ? 'real' : 'integer';
  return { kind: 'infinite-set', file: parser.file, start, end: parser.previousEnd, members, ends };
}
