import { existsSync, symlinkSync } from 'node:fs';

/** Makes `other` a second spelling of an existing path. A link stands in where the disk tells cases apart. */
export function respell(path: string, other: string): void {
  if (!existsSync(other)) symlinkSync(path, other);
}
