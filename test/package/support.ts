import { execFileSync } from 'node:child_process';
import { cpSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from '../../scripts/launch.mjs';

// Under `npm test`, this variable would point a nested npm back at the checkout.
const env = {
  ...process.env,
  npm_config_local_prefix: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

export const run = (cwd: string, program: string, ...args: string[]): string =>
  execFileSync(...launch(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }));

/** Makes a repository of the files as they stand, committed or not. */
export function commitProjectTo(repository: string): void {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files)
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile()) cpSync(file, join(repository, file));
  const git = (...args: string[]) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@invalid', ...args);
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '--message', 'Copy the project');
}
