// Reads CSV and its kin into headings and columns. It knows nothing of the language.

import { readBody } from './body';
import { isMissingLabel, isMissingNumber, isText } from './labels';
import { findLayout, MISSING, type IsMentioned, type Layout } from './layout';
import { chooseReading, isNumber, marksInUse, Reading, symbolOf } from './numbers';
import { evenOut, forEachRow, placeOfRow, placesOfCells, quoted, type Place, type Row, type TableFault } from './rows';
import { describePlace, UNSAVED_FORMULA, type Sheet } from './sheets';

const MAX_COLUMNS = 16_384;

export interface Cell extends Place {
  text: string;
}

export interface TableColumn {
  heading: Cell;
  /** One for each row, or why there are none. */
  numbers: Float64Array | TableFault;
  /** If it is a column of text: the same for its cells. */
  labels(): string[] | TableFault | undefined;
}

export interface Table {
  columns: TableColumn[];
  rowCount: number;
  /** Both count from 0. */
  cellAt(row: number, column: number): Cell;
  /** Without the rows that lack a value in any of these columns. */
  completeIn(columns: number[]): Table | TableFault;
}

const SKIP_ADVICE = "Fill it in, or write 'skip missing' after the file's name on the data line.";

function describeCell(cell: string, first: string, isAmbiguous: boolean): [code: string, complaint: string] {
  const has = `has ${quoted(cell)}`;
  if (isAmbiguous) {
    const [whole, decimal] = [cell.replace(/[.,]/, ''), cell.replace(/\d{3}(?=\D*$)/, '$&0')];
    return [
      'ambiguous-number',
      `${has}, whose mark may part thousands or decimals. Write ${whole} or ${decimal}, and the like below it.`,
    ];
  }
  if (cell === '') return ['empty-cell', `has an empty cell. ${SKIP_ADVICE}`];
  if (isMissingNumber(cell)) return ['empty-cell', `${has}, a missing value. ${SKIP_ADVICE}`];
  if (MISSING.test(cell))
    return ['error-cell', `${has}, an error of the spreadsheet. Mend its formula, or empty the cell.`];
  if (cell === UNSAVED_FORMULA)
    return ['error-cell', 'has a formula with no saved value. Open the workbook in a spreadsheet, and save it.'];
  if (/^\d+([-/.:])\d+(?:\1\d|$)/.test(cell) && !isNumber(cell))
    return ['not-a-number', `${has}, a date or a time. Give it as a number, such as the days since the first.`];
  if (!isNumber(cell)) return ['not-a-number', `${has}, which is not a number.`];
  if (symbolOf(cell) !== symbolOf(first))
    return [
      'not-a-number',
      `${has} below ${quoted(first)}. Give every cell the same percent or currency sign, or none.`,
    ];
  if (Math.abs(Number(cell.replace(',', '.'))) === Infinity) return ['not-a-number', `${has}, which is too large.`];
  return [
    'ambiguous-number',
    `${has}, but the cells above it have the other decimal mark. Use points or commas throughout.`,
  ];
}

/** With a `sheet`, the text is a workbook's. */
export function readTable(written: string, isMentioned: IsMentioned = () => false, sheet?: Sheet): Table | TableFault {
  const text = evenOut(sheet ? written.slice(sheet.start, sheet.end) : written);
  const placed: Placer = (found, column) => {
    if (!sheet) return found;
    const moved = { ...found, start: sheet.start + found.start, end: sheet.start + found.end };
    return 'message' in found
      ? { ...moved, message: `In ${describePlace(text, sheet, found.start, column)}: ${String(found.message)}` }
      : moved;
  };
  const layout = layoutOf(text, isMentioned, sheet && ',');
  return 'code' in layout ? placed(layout) : tableOf(text, layout, placed);
}

/** Moves a cell or a fault from the table's own text to the file's. */
type Placer = <Found extends Place>(found: Found, column?: number) => Found;

function layoutOf(text: string, isMentioned: IsMentioned, separator?: string): Layout | TableFault {
  const layout = findLayout(text, isMentioned, separator);
  if (typeof layout === 'string') {
    const message =
      layout === 'numbers'
        ? separator
          ? `There are no rows of numbers under a row of headings. For another sheet, write sheet "its name" after the file's name.`
          : 'This file has no rows of numbers under a row of headings.'
        : 'This table has no headings. Add a first row that names its columns, such as time,level.';
    const start = Math.max(0, text.search(/\S/));
    return {
      code: `no-${layout}`,
      message,
      ...placeOfRow(text, { start, end: Math.max(start, text.indexOf('\n', start)) }),
    };
  }
  const { header } = layout;
  if (header.cells.length > MAX_COLUMNS) {
    const message = `This table is too wide: the limit is ${MAX_COLUMNS.toLocaleString('en-US')} columns.`;
    return { code: 'limit', message, start: header.start, end: header.start };
  }
  return layout;
}

function tableOf(
  text: string,
  layout: Layout,
  placed: Placer,
  isLeftOut?: (cells: string[]) => boolean,
): Table | TableFault {
  const { header, separator } = layout;
  const body = readBody(text, layout, isLeftOut);
  if ('code' in body) return placed(body);
  const { starts, readings } = body;

  const cellsOf = (row: Row): ((column: number) => Cell) => {
    const places = placesOfCells(text, row, separator);
    return (column) => ({ text: row.cells[column] ?? '', ...(places[column] ?? placeOfRow(text, row)) });
  };
  const readRows: ((column: number) => Cell)[] = [];
  const cellAt = (row: number, column: number): Cell => {
    if (!readRows[row]) {
      const place = { start: starts[row], end: starts[row + 1] ?? text.length };
      forEachRow(text, place, separator, (found) => !(readRows[row] = cellsOf(found)));
    }
    return readRows[row](column);
  };
  const textsOf = (column: number): string[] => {
    const texts: string[] = [];
    forEachRow(text, { start: layout.bodyStart, end: text.length }, separator, ({ start, cells }) => {
      if (start === starts[texts.length]) texts.push((cells[column] ?? '').normalize());
      return true;
    });
    return texts;
  };

  const marks = marksInUse(readings);
  const headingAt = cellsOf(header);
  const columns = readings.map((both, index): TableColumn => {
    const heading = placed(headingAt(index));
    const reading = chooseReading(both, marks, separator);
    if (reading instanceof Reading)
      return { heading, numbers: new Float64Array(reading.values), labels: () => undefined };
    const faultAt = (row: number, isAmbiguous = false): TableFault => {
      const { text: cell, ...place } = cellAt(row, index);
      const [code, complaint] = describeCell(cell, cellAt(0, index).text, isAmbiguous);
      return placed(
        { code, message: `The column ${heading.text ? quoted(heading.text) : index + 1} ${complaint}`, ...place },
        index,
      );
    };
    const labels = (): ReturnType<TableColumn['labels']> => {
      const texts = textsOf(index);
      const gap = texts.findIndex(
        (cell) => isMissingLabel(cell) || cell === UNSAVED_FORMULA || (cell[0] === '#' && MISSING.test(cell)),
      );
      return !isText(texts) ? undefined : gap < 0 ? texts : faultAt(gap);
    };
    return { heading, numbers: faultAt(reading.row, reading.isAmbiguous), labels };
  });
  const completeIn = (used: number[]): Table | TableFault => {
    const tests = used.map((column) =>
      'code' in columns[column].numbers && isText(textsOf(column)) ? isMissingLabel : isMissingNumber,
    );
    return tableOf(text, layout, placed, (cells) => used.some((column, k) => tests[k](cells[column] ?? '')));
  };
  return { columns, rowCount: starts.length, cellAt: (row, column) => placed(cellAt(row, column)), completeIn };
}
