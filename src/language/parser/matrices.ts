import { count } from '../checks/messages';
import type { Expression } from '../syntax';
import { closeBracket, openBracket, warnOfDecimalComma } from './expect';
import { parseExpression, parseValue } from './expressions';
import { atClearStatement } from './keywords';
import type { Parser } from './parser';
import { bracketStep } from './tokens';

/** Whether the row that starts here has a comma of its own. Without one, spaces part its entries. */
function rowHasComma(parser: Parser): boolean {
  const mark = parser.mark();
  let depth = 0;
  do {
    depth += bracketStep(parser.kind);
    parser.next();
  } while (
    depth >= 0 &&
    !parser.at('end') &&
    !parser.at(';') &&
    !(depth === 0 && (parser.at(',') || parser.lineBreak))
  );
  const found = depth === 0 && parser.at(',');
  parser.reset(mark);
  return found;
}

function atEndOfMatrix(parser: Parser): boolean {
  return parser.at(']') || parser.at('end') || atClearStatement(parser);
}

/** Adds to `doubts` the comma of a row that could be one number. */
function parseRow(parser: Parser, doubts: number[]): Expression[] {
  parser.row = { brackets: parser.brackets, isSpaced: !rowHasComma(parser) };
  const entries: Expression[] = [];
  let [tightComma, hasSpacedComma] = [-1, false];
  for (;;) {
    entries.push(parseValue(parser));
    if (parser.atTightComma()) tightComma = parser.start;
    else hasSpacedComma ||= parser.at(',') && parser.source[parser.end] === ' ';
    const goesOn = parser.accept(',') || (!parser.lineBreak && parser.atNewEntry());
    if (!goesOn || parser.at(';') || atEndOfMatrix(parser)) break;
  }
  if (tightComma >= 0 && hasSpacedComma) warnOfDecimalComma(parser, tightComma);
  const isWhole = (entry: Expression): boolean => /^-?\d+$/.test(parser.source.slice(entry.start, entry.end));
  if (tightComma >= 0 && entries.length === 2 && entries.every(isWhole)) doubts.push(tightComma);
  return entries;
}

/** `[1, 2; 3, 4]`, `[1 2; 3 4]` or `[[1, 2], [3, 4]]`. A line break with no comma before it ends a row too. */
export function parseMatrix(parser: Parser): Expression {
  const outer = parser.row;
  const opening = openBracket(parser);
  parser.matrices++;
  let rows: Expression[][] = [];
  const doubts: number[] = [];
  do rows.push(parseRow(parser, doubts));
  while ((parser.accept(';') || parser.lineBreak) && !atEndOfMatrix(parser));
  closeBracket(parser, ']', opening);
  parser.matrices--;
  parser.row = outer;
  // In `[1,2;3,4]`, no space sets the semicolon apart from the commas.
  const isSpaced = rows.length > 1 && /;[ \t]/.test(parser.source.slice(rows[0][0].start, rows[1][0].start));
  if (isSpaced && doubts.length > 0 && doubts.length === rows.filter(({ length }) => length > 1).length)
    warnOfDecimalComma(parser, doubts[0]);
  // Textbooks group with square brackets too.
  if (rows.length === 1 && rows[0].length === 1 && rows[0][0].kind === 'chain') return rows[0][0];
  const listIn = (entry: Expression): Expression[] =>
    entry.kind === 'matrix' && entry.rows.length === 1 ? entry.rows[0] : [];
  if (rows.every((row) => row.every((entry) => listIn(entry).length > 0))) rows = rows.flat().map(listIn);
  const ragged = rows.find((row) => row.length !== rows[0].length);
  if (ragged) {
    const message = `This row has ${count(ragged.length, 'number')}, but the first has ${rows[0].length}.`;
    parser.context.error('shape-mismatch', message, parser.span(ragged[0].start, ragged[ragged.length - 1].end));
  }
  return { kind: 'matrix', ...parser.spanFrom(opening.start), rows };
}

/** A subscript of a textbook file may also be `:` or `a:b`. */
export function parseSubscript(parser: Parser): Expression {
  if (parser.accept(':')) return { kind: 'whole-axis', ...parser.previousSpan() };
  const from = parseExpression(parser);
  if (!parser.accept(':')) return from;
  const to = parseValue(parser);
  return { kind: 'range', ...parser.spanFrom(from.start), from, to };
}
