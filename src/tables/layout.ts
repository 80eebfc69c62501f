// Finds a table's separator and its row of headings, from the first rows of the text.

import { isNumber } from './numbers';
import { forEachRow, SPACES, type Row } from './rows';

export interface Layout {
  separator: string;
  header: Row;
  /** The offset of the rows of values. */
  bodyStart: number;
}

/** Whether the problem that reads the table names the column under this heading. */
export type IsMentioned = (heading: string, column: number) => boolean;

/** How the first rows read with one separator. */
interface Guess {
  layout?: Layout;
  /** Whether the headings span the values. */
  fits: boolean;
  numbers: number;
}

/** The earlier wins a tie, since commas and spaces also stand inside numbers. */
const SEPARATORS = ['\t', ';', '|', ',', SPACES];
const SAMPLE_ROWS = 300;
const SAMPLE_LENGTH = 1_000_000;
/** Notes above the headings, such as `Run,3`, can look like values. */
const MAX_NUMERIC_NOTES = 5;

const UNIT =
  /^(?:[([].*[)\]]|[-=:]*|[%°$€£].{0,3}|\S{1,6}[/^²³·]\S{0,8}|[nµμumcdhkMG]?(?:[smgLlNJWVAKΩ]|Pa|Hz|mol|bar|Wh|eV|M)|sec|min|hr?|d|(?:second|minute|hour|day|year|metre|meter|degree)s?|deg ?[CF]?|rad|rpm|pp[mb]|psi|in|ft|lb|dB|USD|EUR|GBP)$/;
export const MISSING = /^(?:-+|\.|\?|n\/?a|n\.a\.|nan|null|none|#[A-Z][A-Z/0]+[!?]?)$/i;

/** `#N/A` and `#12` are cells. */
export function isComment({ cells }: Row): boolean {
  const [first] = cells;
  return first.startsWith('#') && (cells.length === 1 || /^#+(?:\s|$)/.test(first)) && !MISSING.test(first);
}

export function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

function isUnits({ cells }: Row): boolean {
  const mayBeValue = (cell: string): boolean => /^[($€£+-]*\d(?!\/[a-z])|^n\/a$/i.test(cell);
  return cells.every((cell) => UNIT.test(cell) && !mayBeValue(cell));
}

/** NumPy and gnuplot put a `#` before the headings. */
function uncommented(row: Row, text: string, separator: string): Row {
  const mark = /^\s*#+ +(?=[^\s,;|])/.exec(text.slice(row.start, row.end))?.[0];
  if (!mark) return row;
  const cells = separator === SPACES ? row.cells.slice(1) : [row.cells[0].replace(/^#+\s*/, ''), ...row.cells.slice(1)];
  return { ...row, cells, start: row.start + mark.length };
}

const isText = (cell = ''): boolean => cell !== '' && !MISSING.test(cell);

function startsWithText({ cells }: Row): boolean {
  return cells.some(isText) && !isNumber(cells.find(Boolean) ?? '');
}

/** Whether a row could head these values, which a title or a row with gaps cannot. */
function spans({ cells }: Row, values: Row): boolean {
  const last = values.cells.findLastIndex(isNumber);
  return isText(cells[last]) && (values.cells.findIndex(isNumber) === last || cells.filter(Boolean).length > 1);
}

/** Whether a row has only numbers and gaps wherever the values have numbers, and so is one of them. */
function hasGaps({ cells }: Row, values: Row): boolean {
  const under = values.cells.flatMap((cell, index) => (isNumber(cell) ? [cells[index] ?? ''] : []));
  const isGap = (cell: string): boolean => !isText(cell) || /^[<>≤≥]\s*[\d.]/.test(cell);
  return under.some(isGap) && under.every((cell) => isGap(cell) || isNumber(cell));
}

/** `h;m` may be the units of the line above it, or the headings under a note. The problem's names tell which. */
function isHeadedBy(upper: Row, lower: Row, isMentioned: IsMentioned): boolean {
  const isRead = ({ cells }: Row): boolean => cells.some(isMentioned);
  return upper.end === lower.start && isUnits(lower) && (isRead(upper) || !isRead(lower));
}

function tryLayout(text: string, start: number, separator: string, isMentioned: IsMentioned): Guess {
  const rows: Row[] = [];
  const end = Math.min(text.length, start + SAMPLE_LENGTH);
  forEachRow(text, { start, end }, separator, (row) => rows.push(row) < SAMPLE_ROWS);
  const counts = rows.map((row) => (isComment(row) ? 0 : row.cells.filter(isNumber).length));
  const numbers = counts.reduce((sum, count) => sum + count, 0);
  const sorted = counts.filter(Boolean).sort((a, b) => a - b);
  const isValues = (index: number): boolean => 2 * counts[index] > sorted[sorted.length >> 1];
  const firsts = [...rows.keys()].filter(isValues).slice(0, MAX_NUMERIC_NOTES + 1);

  let loose: Layout | undefined;
  for (const first of firsts) {
    const above = rows.filter((row, index) => index < first && !isValues(index) && startsWithText(row)).reverse();
    const plain = above.filter((row) => !isComment(row));
    const comments = above.filter(isComment).map((row) => uncommented(row, text, separator));
    const spanning = [...plain, ...comments].filter((row) => spans(row, rows[first]));
    // A row that begins as a later one does is of the same group, whatever slips it has.
    const isOfGroup = ({ cells }: Row): boolean =>
      cells.some(isNumber) && isText(cells[0]) && rows.slice(first).some((later) => later.cells[0] === cells[0]);
    const whole = spanning.filter((row) => !hasGaps(row, rows[first]) && !isOfGroup(row));
    const [nearest, next] = whole.length > 0 ? whole : spanning;
    const header = next && isHeadedBy(next, nearest, isMentioned) ? next : (nearest ?? plain[0]);
    if (!header) continue;
    const under = rows.find((row) => row.start >= header.end);
    const layout = { separator, header, bodyStart: under && isUnits(under) ? under.end : header.end };
    const fits = separator !== SPACES || header.cells.length === rows[first].cells.length;
    if (nearest) return { layout, fits, numbers };
    loose ??= layout;
  }
  return { layout: loose, fits: false, numbers };
}

/** Says what is lacking if there is no table. */
export function findLayout(text: string, isMentioned: IsMentioned, known?: string): Layout | 'numbers' | 'headings' {
  const [line = '', stated = known] = /^\s*"?sep=([^\r\n"])"?[,;\t ]*\r?\n/i.exec(text.slice(0, 200)) ?? [];
  const tries = (stated ? [stated] : SEPARATORS).map((separator) =>
    tryLayout(text, line.length, separator, isMentioned),
  );
  const fitting = tries.filter(({ fits }) => fits);
  const best = (fitting.length > 0 ? fitting : tries).reduce((best, each) =>
    each.numbers > best.numbers ? each : best,
  );
  return best.layout ?? (best.numbers > 0 ? 'headings' : 'numbers');
}
