// Reads the rows under the headings.

import { filledWidth, isComment, MISSING, type Layout } from './layout';
import { isNumber, Reading, type Readings } from './numbers';
import { forEachRow, placeOfRow, quoted, SPACES, type Row, type TableFault } from './rows';

const MAX_ROWS = 5_000_000;
const MAX_CELLS = 20_000_000;

const SUMMARY = /^(?:(?:grand |sub-?)?totals?|sum|mean|average|summe|gesamt|mittelwert|moyenne):?$/i;

/** Why a row cannot be matched with the headings, or is not one of the data. */
function describeRow({ cells, hasOpenQuote }: Row, { header, separator }: Layout): string | undefined {
  if (hasOpenQuote)
    return 'A quote in this row is not closed at the end of its cell. A quote inside a cell is written twice.';
  const headings = header.cells.length;
  const isLong = cells.length > headings && filledWidth(cells) > filledWidth(header.cells);
  if (isLong || (separator === SPACES && cells.length < headings)) {
    const advice = separator === ',' ? ' A cell with a comma in it needs quotes.' : '';
    return `This row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, but the row of headings has ${headings}.${advice}`;
  }
  const label = cells[0] || (cells.find(Boolean) ?? '');
  return SUMMARY.test(label)
    ? `The row ${quoted(label)} would be read as data. Delete it, or put '# ' before it.`
    : undefined;
}

/** A line such as `Source: …` under the table. A row that only lacks its values keeps its separators and is short. */
function isFootnote({ cells }: Row, { header, separator }: Layout): boolean {
  if (separator !== SPACES && filledWidth(cells) > 2) return false;
  if (!/^[*(`\p{L}]/u.test(cells[0]) || MISSING.test(cells[0]) || cells.some(isNumber)) return false;
  const isSentence = /:|\S\s+\S+\s+\S/.test(separator === SPACES ? cells.join(' ') : cells[0]);
  return isSentence || (cells.length === 1 && header.cells.length > 1);
}

export function readBody(
  text: string,
  layout: Layout,
  isLeftOut?: (cells: string[]) => boolean,
): { starts: number[]; readings: Readings[] } | TableFault {
  const { header, separator, bodyStart } = layout;
  const readings = header.cells.map(() => ({ point: new Reading('.'), comma: new Reading(',') }));
  const starts: number[] = [];
  const maxRows = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / readings.length));
  let fault: TableFault | undefined;
  const add = (row: Row): boolean => {
    if (isLeftOut?.(row.cells) && !describeRow(row, layout)) return true;
    const isPastLimit = starts.push(row.start) > maxRows;
    const message = isPastLimit
      ? `This table is too long: the limit is ${MAX_ROWS.toLocaleString('en-US')} rows and ${MAX_CELLS.toLocaleString('en-US')} cells.`
      : describeRow(row, layout);
    if (message) fault ??= { code: isPastLimit ? 'limit' : 'table-row', message, ...placeOfRow(text, row) };
    for (let index = 0; index < readings.length; index++) {
      readings[index].point.add(row.cells[index] ?? '');
      readings[index].comma.add(row.cells[index] ?? '');
    }
    return !fault;
  };
  // These count as rows only if values follow them.
  const notes: Row[] = [];
  forEachRow(text, { start: bodyStart, end: text.length }, separator, (row) => {
    if (row.hasOpenQuote) return add(row);
    if (isComment(row)) return true;
    if (isFootnote(row, layout) && notes.length < maxRows) return notes.push(row) > 0;
    return (notes.length === 0 || notes.splice(0).every(add)) && add(row);
  });
  return fault ?? { starts, readings };
}
