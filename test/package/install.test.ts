import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createMessageConnection, type PublishDiagnosticsParams } from 'vscode-languageserver/node';
import { launch } from '../../scripts/launch.mjs';
import { commitProjectTo, run } from './support';

const scratch = mkdtempSync(join(tmpdir(), 'multiplier-install-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function packedTarball(): string {
  run('.', 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, `multiplier-${JSON.parse(run('.', 'npm', 'pkg', 'get', 'version'))}.tgz`);
}

function gitAddress(): string {
  const repository = join(scratch, 'repository');
  commitProjectTo(repository);
  return `git+${pathToFileURL(repository)}`;
}

// A custom φ needs the mathjs bundle, and several workers need theirs.
const PROBLEM = 'var x, y\nminimize x + y\nsubject to x^2 + y^2 <= 2\noption phi = a + 2a^3\noption starts = 4';

const PROGRAM = `import { solve, type Result } from 'multiplier';
const result: Result = await solve({ file: { name: 'disc.optim', text: ${JSON.stringify(PROBLEM)} } });
// @ts-expect-error The types are real ones: a status is no number.
const wrong: number = result.status;
console.log(String(result.objective));
`;

describe.each([
  ['npm pack', packedTarball],
  ['a git URL', gitAddress],
])('installed from %s', (name, source) => {
  const project = join(scratch, name);
  const bin = (command: string) => join(project, 'node_modules/.bin', command);
  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{}');
    run(project, 'npm', 'install', source());
  });

  test('the command solves', () => {
    writeFileSync(join(project, 'disc.optim'), PROBLEM);
    const result = JSON.parse(run(project, bin('multiplier'), 'solve', 'disc.optim', '--json', '--workers', '2'));
    expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(-2, 6) });
  });

  test('the library imports, with its types', () => {
    writeFileSync(join(project, 'use.mts'), PROGRAM);
    run(
      project,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--lib',
      'es2022,webworker',
      '--skipDefaultLibCheck',
      'use.mts',
    );
    expect(Number(run(project, process.execPath, 'use.mjs'))).toBeCloseTo(-2, 6);
  });

  test('the language server answers on stdio', async () => {
    const server = spawn(...launch(bin('multiplier-language-server'), ['--stdio'], { cwd: project }));
    const closed = once(server, 'close');
    // On Windows a kill would end only the shell, and the server would keep its folder locked.
    onTestFinished(async () => {
      server.stdin.end();
      await closed;
    });
    const connection = createMessageConnection(server.stdout, server.stdin);
    const published = new Promise<PublishDiagnosticsParams>((resolve) =>
      connection.onNotification('textDocument/publishDiagnostics', resolve),
    );
    connection.listen();
    await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
    const uri = pathToFileURL(join(project, 'typo.optim')).href;
    const textDocument = { uri, languageId: 'optim', version: 1, text: 'var width\nminimize widht^2' };
    await connection.sendNotification('textDocument/didOpen', { textDocument });
    expect((await published).diagnostics).toContainEqual(expect.objectContaining({ code: 'unknown-name' }));
  });
});
