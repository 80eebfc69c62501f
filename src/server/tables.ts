// Typing needs only a table's headings, so a long one is left to the expansion's thread.

import type { Program, SourceFile } from '../language';
import { isTableFile, isWorkbookFile, mayBeTable } from '../language/files';
import { isColumn } from '../language/spreadsheet/columns';
import { tableIn } from '../language/spreadsheet/recognize';

const MAX_LIVE_LENGTH = 100_000;
const CUT = '\n# cut from ';

/** The first rows of a long table. A last comment tells one version of the rest from another. */
export function abridge({ name, text }: SourceFile, version = 0): string {
  if (text.length <= MAX_LIVE_LENGTH || !mayBeTable(name)) return text;
  let head = text.slice(0, MAX_LIVE_LENGTH).replace(/\r(?!\n)/g, '\n');
  head = head.slice(0, head.lastIndexOf('\n') + 1);
  // A quoted cell may span lines.
  if (head.split('"').length % 2 === 0) head = head.slice(0, head.lastIndexOf('\n', head.lastIndexOf('"')) + 1);
  return tableIn({ name, text: head }) ? `${head}${CUT}${text.length}.${version}` : text;
}

export function isAbridged({ name, text }: SourceFile): boolean {
  return mayBeTable(name) && text.slice(-40).includes(CUT);
}

export function isTable({ files, written }: Program, file: number): boolean {
  return (
    file > 0 && (isTableFile(files[file].name) || isWorkbookFile(files[file].name) || written[file].some(isColumn))
  );
}
