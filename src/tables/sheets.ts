// A workbook is held as text, like any other file: for each sheet a line with its name, and then its rows as CSV.

import { quoted, type Place } from './rows';

export const SHEET_MARK = '\fsheet ';
/** In place of the sheets, this and the reason why there are none. */
export const FAULT_MARK = '\funreadable: ';
export const UNSAVED_FORMULA = '=…';

export interface Sheet extends Place {
  name: string;
}

/** The first, or the one of that name. A string is a complaint, which follows the file's name. */
export function findSheet(text: string, wanted?: string): Sheet | string {
  if (text.startsWith(FAULT_MARK)) return `cannot be read: ${text.slice(FAULT_MARK.length)}.`;
  if (!text.startsWith(SHEET_MARK)) return 'is a workbook that cannot be read. Save it as .xlsx, or its sheet as CSV.';
  const sheets = [...text.matchAll(new RegExp(`${SHEET_MARK}([^\\n]*)\\n`, 'g'))].map(
    ({ 0: line, 1: name, index }, k, all) => ({
      name,
      start: index + line.length,
      end: all[k + 1]?.index ?? text.length,
    }),
  );
  const plain = (name: string): string => name.trim().toLowerCase();
  const found =
    wanted === undefined
      ? sheets[0]
      : (sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => plain(name) === plain(wanted)));
  return found ?? `has no sheet ${quoted(wanted ?? '')}. It has ${sheets.map(({ name }) => quoted(name)).join(', ')}.`;
}

const lettersOf = (column: number): string =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** Such as `cell C7 of the sheet 'May'`. `offset` counts from the sheet's start. */
export function describePlace(rows: string, { name }: Sheet, offset: number, column?: number): string {
  const row = rows.slice(0, offset).split('\n').length;
  return `${column === undefined ? 'row ' : `cell ${lettersOf(column)}`}${row} of the sheet ${quoted(name)}`;
}
