import { realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';

/** With links followed, and in the letter case of the disk. Undefined for a missing file. */
export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** The same for every spelling of one file's path. It looks at the disk, so the path must be one that may be read. */
export function identityOf(path: string, platform = process.platform): string {
  const real = isAbsolute(path) ? realPathOf(path) : undefined;
  if (platform === 'win32') return (real ?? path).replaceAll('/', '\\').toLowerCase();
  // A Mac's disk may tell cases apart, so they are folded only where it cannot be asked.
  return real ?? (platform === 'darwin' ? path.normalize().toLowerCase() : path);
}

/** Finds the text that an editor holds for a file, under whichever spelling of its path. */
export function textFinder(texts: Map<string, string>): (path: string) => string | undefined {
  return (path) => {
    if (texts.size === 0 || texts.has(path)) return texts.get(path);
    const identity = identityOf(path);
    return [...texts].find(([name]) => identityOf(name) === identity)?.[1];
  };
}
