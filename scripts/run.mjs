// Helpers for the scripts that must work before any package is installed.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launch } from './launch.mjs';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a program at the project's root and says whether it succeeded. */
export function succeeds(program, ...args) {
  const command = [program, ...args].join(' ');
  console.log(`\n> ${command}`);
  const { status, error } = spawnSync(...launch(program, args, { cwd: ROOT, stdio: 'inherit' }));
  if (status !== 0) console.error(`FAILED: ${command}${error ? ` (${error.message})` : ''}`);
  return status === 0;
}

export function runOrExit(program, ...args) {
  if (!succeeds(program, ...args)) process.exit(1);
}

export function installPackages() {
  if (!existsSync(join(ROOT, 'node_modules'))) runOrExit('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
}
