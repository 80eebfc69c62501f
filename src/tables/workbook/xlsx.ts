// Unpacks an .xlsx file into the text of sheets.ts.

import { posix } from 'node:path';
import { FAULT_MARK, SHEET_MARK } from '../sheets';
import { readCells, readDateStyles, readStrings, type Shared } from './cells';
import { loadZip } from './packages';
import { visitElements, type Attributes } from './xml';

const [MAX_ROWS, MAX_COLUMNS] = [1_048_576, 16_384];

class TooLarge extends Error {}

/** Counts what a file unpacks to. */
class Allowance {
  constructor(private left: number) {}

  spend(size: number): void {
    if (!((this.left -= size) >= 0)) throw new TooLarge();
  }
}

/** Gives the XML of a part. Only those that are asked for are unpacked. */
function partsOf(bytes: Uint8Array, allowance: Allowance): (path: string) => string {
  return (path) => {
    const [part] = Object.values(
      loadZip().unzipSync(bytes, {
        filter({ name, size, originalSize }) {
          if (name.toLowerCase() !== path.toLowerCase()) return false;
          allowance.spend(Math.max(size, originalSize));
          return true;
        },
      }),
    );
    if (!part) throw new Error(`${path} is missing`);
    return new TextDecoder('utf-8', { fatal: true }).decode(part);
  };
}

function linksOf(path: string, read: (path: string) => string): { id?: string; kind: string; path: string }[] {
  const folder = posix.dirname(`/${path}`);
  const links: ReturnType<typeof linksOf> = [];
  visitElements(
    read(posix.join(folder, '_rels', `${posix.basename(path)}.rels`).slice(1)),
    (_, { Id, Type, Target }) => {
      if (Type && Target)
        links.push({ id: Id, kind: posix.basename(Type), path: posix.resolve(folder, Target).slice(1) });
    },
  );
  return links;
}

const oneLine = (text: string): string => text.replace(/(?:_x000[9AD]_|\p{Cc})+/giu, ' ');

/** Line k is row k, and every row is as wide as the widest, as when a sheet is saved as CSV. */
function sheetText(rows: ReturnType<typeof readCells>, allowance: Allowance): string {
  let width = 0;
  for (const cells of rows.values()) for (const column of cells.keys()) width = Math.max(width, column + 1);
  const lines: string[] = [];
  for (const [row, cells] of rows) {
    if (!(row >= 1 && row <= MAX_ROWS && width <= MAX_COLUMNS)) throw new Error('a cell lies outside the sheet');
    const line = new Array<string>(width);
    for (const [column, text] of cells) {
      allowance.spend(text.length);
      line[column] = /[",]/.test(text) ? `"${oneLine(text).replaceAll('"', '""')}"` : oneLine(text);
    }
    allowance.spend(width);
    lines[row - 1] = line.join();
  }
  allowance.spend(lines.length);
  return `${lines.join('\n')}\n`;
}

function sheetsText(bytes: Uint8Array, limit: number): string {
  const read = partsOf(bytes, new Allowance(limit));
  const path = linksOf('', read).find(({ kind }) => kind === 'officeDocument')?.path ?? '';
  const links = linksOf(path, read);
  const sheets: Attributes[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  visitElements(read(path), (name, attributes) => {
    if (name === 'sheet') sheets.push(attributes);
    if (/^(?:1|true)$/.test(attributes.date1904 ?? '')) epoch = Date.UTC(1904, 0, 1);
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map((wanted) => links.find(({ kind }) => kind === wanted));
  const shared: Shared = {
    strings: strings ? readStrings(read(strings.path)) : [],
    isDate: styles ? readDateStyles(read(styles.path)) : [],
    epoch,
  };
  const isHidden = ({ state = 'visible' }: Attributes): number => Number(state !== 'visible');
  const allowance = new Allowance(limit);
  const texts = sheets
    .sort((a, b) => isHidden(a) - isHidden(b))
    .flatMap(({ id, name = '' }) => {
      const link = links.find((each) => each.id === id);
      if (!link) throw new Error('a sheet is missing');
      return link.kind === 'worksheet'
        ? `${SHEET_MARK}${oneLine(name)}\n${sheetText(readCells(read(link.path), shared), allowance)}`
        : [];
    });
  if (texts.length === 0) throw new Error('it has no sheet');
  return texts.join('');
}

/** `limit` is on the XML that is unpacked, and again on the text. */
export function workbookText(bytes: Uint8Array, limit: number): string {
  try {
    return sheetsText(bytes, limit);
  } catch (error) {
    return error instanceof TooLarge
      ? `${FAULT_MARK}it unpacks to more than the limit of ${limit.toLocaleString('en-US')} characters`
      : `${FAULT_MARK}it is damaged, locked by a password, or in another format`;
  }
}
