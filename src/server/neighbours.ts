import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isDataFile, MODEL_EXTENSION } from '../language';

const MAX_SEARCHED = 40;
const MAX_SEARCHED_BYTES = 200_000;

function mentions(path: string, word: string, read: (path: string) => string | undefined): boolean {
  try {
    return statSync(path).size <= MAX_SEARCHED_BYTES && read(path)?.toLowerCase().includes(word.toLowerCase()) === true;
  } catch {
    return false;
  }
}

/** The files in the same folder that may read this one: its model, or a script that names it. */
export function findPossibleReaders(path: string, read: (path: string) => string | undefined): string[] {
  if (!isAbsolute(path)) return [];
  let names: string[];
  try {
    names = readdirSync(dirname(path));
  } catch {
    return [];
  }
  const own = basename(path);
  const stemOf = (name: string): string => name.replace(/\.\w+$/, '').toLowerCase();
  const isModel = (name: string): boolean => MODEL_EXTENSION.test(name) && name !== own;
  const inFolder = (name: string): string => join(dirname(path), name);
  const namesakes = isDataFile(own) ? names.filter((name) => isModel(name) && stemOf(name) === stemOf(own)) : [];
  const others = [...names.filter((name) => /\.run$/i.test(name) && name !== own), ...names.filter(isModel)]
    .slice(0, MAX_SEARCHED)
    .filter((name) => mentions(inFolder(name), own, read));
  return [...new Set([...namesakes, ...others])].map(inFolder);
}
