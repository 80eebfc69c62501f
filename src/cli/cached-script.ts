import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export const cachePathOf = (bundle: string): string => bundle.replace(/\.js$/, '.cache');

/** A CommonJS bundle in ASCII, with the bytecode that the build saved for it. Another version of Node.js compiles afresh. */
export class CachedScript {
  readonly script: Script;

  constructor(private readonly path: string) {
    const cache = cachePathOf(path);
    this.script = new Script(`(function (require, __dirname) {${readFileSync(path, 'latin1')}\n})`, {
      filename: path,
      cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
    });
  }

  run(require: NodeJS.Require): void {
    this.script.runInThisContext()(require, dirname(this.path));
  }
}
