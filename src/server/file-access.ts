import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeFile } from '../api/files';
import { respellPath } from '../api/respell';
import type { FileSystem } from '../language';
import {
  decodeSource,
  isWorkbookFile,
  LOST_LETTER,
  MAX_FILE_LENGTH,
  MAX_TABLE_LENGTH,
  mayBeTable,
  UnreadableFile,
} from '../language/files';
import { isInside } from '../language/paths';
import { realPathOf } from './file-identity';
import { restoreLetters } from './lost-letters';

export interface FileAccess {
  trusted: boolean;
  workspaceFolders: string[];
}

/** Gives the path with its links followed. Even looking at a network path can leak a login, so the spelling is tested first. */
function confine(path: string, folders: string[]): string | undefined {
  const realFolders = folders.map(realPathOf);
  const refusal = 'it lies outside the workspace, which is not trusted';
  if (![...folders, ...realFolders].some((folder) => isInside(path, folder))) throw new UnreadableFile(refusal);
  const real = realPathOf(path);
  if (real !== undefined && !realFolders.some((folder) => isInside(real, folder))) throw new UnreadableFile(refusal);
  return real;
}

function readBytes(path: string): Uint8Array | undefined {
  try {
    const stats = statSync(path);
    // A pipe or a device might never end.
    if (!stats.isFile()) throw new UnreadableFile('it is not an ordinary file');
    const limit = mayBeTable(path) || isWorkbookFile(path) ? MAX_TABLE_LENGTH : MAX_FILE_LENGTH;
    // UTF-16 takes two bytes for a character.
    if (stats.size > 2 * limit + 2) {
      throw new UnreadableFile(`it is past the limit of ${limit.toLocaleString('en-US')} characters`);
    }
    return readFileSync(path);
  } catch (thrown) {
    if (thrown instanceof UnreadableFile) throw thrown;
    return undefined;
  }
}

/**
 * A `readFile` for `analyze`, `check` and `solve`. It prefers an editor's unsaved text, gives undefined
 * for a missing file, and throws an `UnreadableFile` for one that it refuses, which they report.
 * In an untrusted workspace it reads nothing outside the folders, through symbolic links either.
 */
export function createFileReader(
  { trusted, workspaceFolders }: FileAccess,
  unsavedText: (path: string) => string | undefined = () => undefined,
): (path: string) => string | undefined {
  return (written) => {
    // Only a buffer that has no path gives a relative one.
    const path = resolve(workspaceFolders[0] ?? '', written);
    const allowed = trusted ? path : confine(path, workspaceFolders);
    const buffer = unsavedText(path);
    if (buffer !== undefined && !(mayBeTable(path) && buffer.includes(LOST_LETTER))) return buffer;
    const bytes = allowed === undefined ? undefined : readBytes(allowed);
    if (!bytes) return buffer;
    return buffer === undefined
      ? isWorkbookFile(path)
        ? decodeFile(path, bytes)
        : decodeSource(bytes)
      : restoreLetters(buffer, bytes);
  };
}

/** Where else the files of the problem in `entry` may be. An untrusted workspace lists no folder outside itself. */
export function surroundingsOf({ trusted, workspaceFolders }: FileAccess, entry: string): Omit<FileSystem, 'readFile'> {
  const admit = (folder: string): string | undefined => {
    const path = resolve(workspaceFolders[0] ?? '', folder);
    try {
      return trusted ? path : confine(path, workspaceFolders);
    } catch {
      return undefined;
    }
  };
  return {
    respell: (path) => respellPath(path, admit),
    folders: workspaceFolders.filter((folder) => isInside(entry, folder)),
  };
}
