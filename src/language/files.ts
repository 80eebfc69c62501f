import type { Dialect } from './source';

/** Of one file, in characters. */
export const MAX_FILE_LENGTH = 32_000_000;

export const MAX_TABLE_LENGTH = 100_000_000;

/** A `readFile` throws this to say why it gives no text. The reason follows "cannot be read: ". */
export class UnreadableFile extends Error {}

export function dialectOf(fileName: string): Dialect {
  return /\.(?:mod|dat|run|ampl)$/i.test(fileName) ? 'ampl' : 'textbook';
}

/** An editor's language decides where the extension does not, as for `.inc` or an untitled buffer. */
export function dialectOfDocument(fileName: string, languageId: string): Dialect {
  return languageId === 'ampl' && !/\.optim$/i.test(fileName) ? 'ampl' : dialectOf(fileName);
}

/** The extension of a file that takes its data from the `.dat` of the same name. */
export const MODEL_EXTENSION = /\.(?:mod|ampl|optim)$/i;

/** A file that holds an expanded problem, as programs write them for each other. */
export type Format = 'nl' | 'mps' | 'lp';

export const MAX_FORMAT_LENGTH = 500_000_000;

export function formatOf(fileName: string): Format | undefined {
  const extension = /\.(nl|mps|qps|lp)(?:\.gz)?$/i.exec(fileName)?.[1].toLowerCase();
  return extension === 'qps' ? 'mps' : (extension as Format | undefined);
}

export function isDataFile(fileName: string): boolean {
  return /\.dat$/i.test(fileName);
}

export function isTableFile(fileName: string): boolean {
  return /\.(?:csv|tsv)$/i.test(fileName);
}

export function isWorkbookFile(fileName: string): boolean {
  return /\.xls[xm]$/i.test(fileName);
}

/** A `.txt` or `.tab` file is a table if its text shows it. */
export function mayBeTable(fileName: string): boolean {
  return isTableFile(fileName) || /\.(?:txt|tab)$/i.test(fileName);
}

function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, ASCII characters show as zeros in every other byte.
  const length = Math.min(bytes.length, 4096);
  const zeros = [0, 0];
  for (let index = 0; index < length; index++) if (bytes[index] === 0) zeros[index % 2]++;
  if (zeros[1] > length / 8 && zeros[1] > 4 * zeros[0]) return 'utf-16le';
  return zeros[0] > length / 8 && zeros[0] > 4 * zeros[1] ? 'utf-16be' : undefined;
}

/** What a wrong decoding leaves of a letter. */
export const LOST_LETTER = '\ufffd';

// Some versions of Node decode Windows-1252 as Latin-1, which differs in this range.
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. */
export function decodeSource(bytes: Uint8Array): string {
  const encoding = utf16Encoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const text = new TextDecoder('windows-1252').decode(bytes.subarray(hasMark ? 3 : 0));
    return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_FROM_0X80[character.charCodeAt(0) - 0x80]);
  }
}
