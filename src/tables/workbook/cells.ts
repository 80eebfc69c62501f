// The cells of a sheet, as the text that a CSV file would have.

import { UNSAVED_FORMULA } from '../sheets';
import { visitElements, type Attributes } from './xml';

/** What all the sheets of a workbook refer to. */
export interface Shared {
  strings: string[];
  /** By style. */
  isDate: boolean[];
  /** The day that dates count from, in milliseconds. */
  epoch: number;
}

const DAY = 86_400_000;
/** The number formats that need no definition, and are dates or times. */
const BUILT_IN_DATES = /^(?:1[4-9]|2[0-2]|2[7-9]|3[0-6]|4[5-7]|5[0-8]|7[1-9]|8[01])$/;

/** `rPh` holds the pronunciation of a text. */
const isWords = (name: string, around: string[]): boolean => name === 't' && around.at(-1) !== 'rPh';

export function readStrings(xml: string): string[] {
  const strings: string[] = [];
  let words = '';
  visitElements(xml, (name, _, text, around) => {
    if (isWords(name, around)) words += text;
    if (name !== 'si') return;
    strings.push(words);
    words = '';
  });
  return strings;
}

export function readDateStyles(xml: string): boolean[] {
  const codes = new Map<string | undefined, string | undefined>();
  const formats: string[] = [];
  visitElements(xml, (name, { numFmtId = '0', formatCode }, _, around) => {
    if (around.at(-1) === 'numFmts') codes.set(numFmtId, formatCode);
    if (name === 'xf' && around.at(-1) === 'cellXfs') formats.push(numFmtId);
  });
  return formats.map((id) => {
    const placeholders = codes.get(id)?.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
    return placeholders === undefined ? BUILT_IN_DATES.test(id) : /[dmyhs]/i.test(placeholders);
  });
}

function dateText(days: number, epoch: number): string {
  const [day = 'a date', time] = new Date(epoch + Math.round(days * DAY)).toJSON()?.split(/[T.]/) ?? [];
  return days < 1 && time ? time : Number.isInteger(days) || !time ? day : `${day} ${time}`;
}

function cellText({ t: type = 'n', s: style }: Attributes, value: string, shared: Shared): string {
  if (type === 's') return shared.strings[Number(value)] ?? '#REF!';
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || value.trim() === '') return value;
  if (shared.isDate[Number(style ?? 0)]) return dateText(Number(value), shared.epoch);
  // 1.234 could be taken for a number with its thousands marked.
  return String(Number(value)).replace(/\.\d{3}$/, '$&0');
}

/** `C7` gives 2. */
function columnOf(address: string): number {
  return [...address.replace(/\d+$/, '')].reduce((total, letter) => 26 * total + parseInt(letter, 36) - 9, 0) - 1;
}

/** By row number, from 1, and then by column. Empty cells are absent. */
export function readCells(xml: string, shared: Shared): Map<number, Map<number, string>> {
  const rows = new Map<number, Map<number, string>>();
  let cells = new Map<number, string>();
  let [row, column, value, hasFormula] = [0, -1, '', false];
  visitElements(xml, (name, attributes, text, around) => {
    if (name === 'v' || isWords(name, around)) value += text;
    else if (name === 'f') hasFormula = true;
    else if (name === 'c') {
      column = attributes.r ? columnOf(attributes.r) : column + 1;
      const isUnsaved = hasFormula && value === '' && attributes.t !== 'str';
      const shown = isUnsaved ? UNSAVED_FORMULA : value && cellText(attributes, value, shared);
      if (shown) cells.set(column, shown);
      [value, hasFormula] = ['', false];
    } else if (name === 'row' && around.at(-1) === 'sheetData') {
      row = Number(attributes.r ?? row + 1);
      if (cells.size > 0) rows.set(row, cells);
      [cells, column] = [new Map(), -1];
    }
  });
  return rows;
}
