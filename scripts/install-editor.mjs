import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './run.mjs';

export const EDITOR_HOME = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'multiplier-editor');

/** Installs code-server if it is missing, and rejects if that fails. */
export async function installEditor() {
  if (process.platform === 'win32') throw new Error('code-server does not run on Windows. Use Linux, or WSL.');
  const script = join(ROOT, 'scripts/setup-editor.sh');
  const [code] = await once(spawn('bash', [script, EDITOR_HOME], { stdio: ['ignore', 'ignore', 'inherit'] }), 'exit');
  if (code !== 0) throw new Error('The editor that the tests need could not be installed.');
}
