import { readFileSync, statSync } from 'node:fs';
import type * as Zlib from 'node:zlib';
import {
  decodeSource,
  formatOf,
  isWorkbookFile,
  MAX_FORMAT_LENGTH,
  MAX_TABLE_LENGTH,
  UnreadableFile,
} from '../language/files';
import { workbookText } from '../tables/workbook/xlsx';

const TOO_LONG = `it is past the limit of ${MAX_FORMAT_LENGTH / 1e6} MB`;

function unpacked(bytes: Uint8Array): Uint8Array {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it takes as long as a small solve
  const { gunzipSync } = require('node:zlib') as typeof Zlib;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FORMAT_LENGTH });
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw new UnreadableFile(isTooLarge ? TOO_LONG : 'its gzip stream is damaged or cut off');
  }
}

let lastWorkbook: { bytes: Uint8Array; text: string } | undefined;

/** An editor reads a problem's files again at every key. */
function decodeWorkbook(bytes: Uint8Array): string {
  if (!lastWorkbook || Buffer.compare(lastWorkbook.bytes, bytes) !== 0) {
    lastWorkbook = { bytes, text: workbookText(bytes, MAX_TABLE_LENGTH) };
  }
  return lastWorkbook.text;
}

/** The text of any file that a problem may be. It is unpacked, and a binary .nl file has a character for each byte. */
export function decodeFile(path: string, bytes: Uint8Array): string {
  if (isWorkbookFile(path)) return decodeWorkbook(bytes);
  const format = formatOf(path);
  if (!format) return decodeSource(bytes);
  if (bytes.length > MAX_FORMAT_LENGTH) throw new UnreadableFile(TOO_LONG);
  const plain = bytes[0] === 0x1f && bytes[1] === 0x8b ? unpacked(bytes) : bytes;
  const isBinary = format === 'nl' && 'bz'.includes(String.fromCharCode(plain[0]));
  return isBinary ? Buffer.from(plain.buffer, plain.byteOffset, plain.length).toString('latin1') : decodeSource(plain);
}

/** Throws the file system's error if the file cannot be read. */
export function readSourceFileOrThrow(path: string): string {
  return decodeFile(path, readFileSync(path));
}

/** A device or a pipe might never end. */
export function isSpecialFile(path: string): boolean {
  try {
    const stats = statSync(path);
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}

export function readSourceFile(path: string): string | undefined {
  try {
    return isSpecialFile(path) ? undefined : readSourceFileOrThrow(path);
  } catch {
    return undefined;
  }
}
