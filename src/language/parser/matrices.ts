import { count } from '../checks/messages';
import { heapMessage } from '../heap-guard';
import { nodesOf, plainValue } from '../nodes';
import type { Expression, MatrixEntry } from '../syntax';
import { closeBracket, openBracket, warnOfDecimalComma } from './expect';
import { parseExpression, parseValue } from './expressions';
import { atClearStatement } from './keywords';
import type { Parser } from './parser';
import { bracketStep } from './tokens';

const PLAIN_NUMBER = String.raw`-?(?:0|[1-9]\d{0,30})(?:\.\d+)?(?:[eE][-+]?\d\d?)?`;
/** By what parts them, a stretch of numbers that JSON can read, with another number after it. */
const RUNS = new Map([', ', ',', ' '].map((gap) => [gap, RegExp(`(?:${PLAIN_NUMBER}${gap}){16,4096}(?=-?\\d)`, 'y')]));

/** The first and last entries of a row are always nodes. */
type Row = { entries: MatrixEntry[]; first: Expression; last: Expression };

/** Takes the plain numbers that go on as the row has begun. Each is what `parseValue` would make of it. */
function takeRun(parser: Parser, last: Expression, entries: MatrixEntry[]): void {
  const gap = parser.source.slice(last.end, parser.start);
  const run = gap !== ' ' || parser.row?.isSpaced ? RUNS.get(gap) : undefined;
  if (!run || plainValue(last) === undefined) return;
  run.lastIndex = parser.start;
  if (!run.test(parser.source)) return;
  const text = parser.source.slice(parser.start, run.lastIndex - gap.length);
  const numbers = JSON.parse(`[${gap === ' ' ? text.replaceAll(' ', ',') : text}]`) as number[];
  entries.push(...numbers);
  if (parser.context.heap.isFullAfter(numbers.length)) parser.fail('limit', heapMessage());
  parser.skipTo(run.lastIndex - Number(gap !== ','));
}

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
function parseRow(parser: Parser, doubts: number[]): Row {
  parser.row = { brackets: parser.brackets, isSpaced: !rowHasComma(parser) };
  const first = parseValue(parser);
  const row: Row = { entries: [first], first, last: first };
  let [tightComma, hasSpacedComma] = [-1, false];
  for (;;) {
    if (parser.atTightComma()) tightComma = parser.start;
    else hasSpacedComma ||= parser.at(',') && parser.source[parser.end] === ' ';
    const goesOn = parser.accept(',') || (!parser.lineBreak && parser.atNewEntry());
    if (!goesOn || parser.at(';') || atEndOfMatrix(parser)) break;
    takeRun(parser, row.last, row.entries);
    row.entries.push((row.last = parseValue(parser)));
  }
  if (tightComma >= 0 && hasSpacedComma) warnOfDecimalComma(parser, tightComma);
  const isWhole = (entry: Expression): boolean => /^-?\d+$/.test(parser.source.slice(entry.start, entry.end));
  if (tightComma >= 0 && row.entries.length === 2 && [first, row.last].every(isWhole)) doubts.push(tightComma);
  return row;
}

/** `[1, 2; 3, 4]`, `[1 2; 3 4]` or `[[1, 2], [3, 4]]`. A line break with no comma before it ends a row too. */
export function parseMatrix(parser: Parser): Expression {
  const outer = parser.row;
  const opening = openBracket(parser);
  parser.matrices++;
  const written: Row[] = [];
  const doubts: number[] = [];
  do written.push(parseRow(parser, doubts));
  while ((parser.accept(';') || parser.lineBreak) && !atEndOfMatrix(parser));
  closeBracket(parser, ']', opening);
  parser.matrices--;
  parser.row = outer;
  // In `[1,2;3,4]`, no space sets the semicolon apart from the commas.
  const [top, second] = written;
  const isSpaced = second && /;[ \t]/.test(parser.source.slice(top.first.start, second.first.start));
  let rows = written.map(({ entries }) => entries);
  if (isSpaced && doubts.length > 0 && doubts.length === rows.filter(({ length }) => length > 1).length)
    warnOfDecimalComma(parser, doubts[0]);
  // Textbooks group with square brackets too.
  if (!second && top.entries.length === 1 && top.first.kind === 'chain') return top.first;
  const listIn = (entry: MatrixEntry): MatrixEntry[] =>
    typeof entry !== 'number' && entry.kind === 'matrix' && entry.rows.length === 1 ? entry.rows[0] : [];
  if (rows.every((row) => row.every((entry) => listIn(entry).length > 0))) rows = rows.flat().map(listIn);
  const ragged = rows.find((row) => row.length !== rows[0].length);
  if (ragged) {
    const message = `This row has ${count(ragged.length, 'number')}, but the first has ${rows[0].length}.`;
    const nodes = nodesOf(ragged);
    parser.context.error('shape-mismatch', message, parser.span(nodes[0].start, nodes[nodes.length - 1].end));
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
