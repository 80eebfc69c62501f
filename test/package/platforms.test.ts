import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, win32 } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launch } from '../../scripts/launch.mjs';
import { commitProjectTo, run } from './support';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'multiplier-platforms-')));
const clone = join(scratch, 'Ann & Bo $HOME', 'my projects');
afterAll(() => rmSync(scratch, { recursive: true }));

beforeAll(() => {
  commitProjectTo(join(scratch, 'origin'));
  // The default of Git for Windows.
  run(scratch, 'git', 'clone', '--config', 'core.autocrlf=true', 'origin', clone);
});

test('a clone made as on Windows has the line ends of the repository', () => {
  const files = run(clone, 'git', 'ls-files', '--eol').trim().split('\n');
  expect(files.filter((line) => !/^i\/(\S+)\s+w\/\1\s/.test(line))).toEqual([]);
});

test('on Windows a .cmd file is started through the shell, with its paths quoted', () => {
  const folder = win32.join('C:\\Users', 'Ann & Bo', '/');
  expect(launch('npm', ['pack', '--pack-destination', folder], { cwd: folder }, 'win32')).toEqual([
    'npm pack --pack-destination "C:\\Users\\Ann & Bo\\\\"',
    [],
    { cwd: folder, shell: true },
  ]);
  expect(launch(win32.join(folder, 'multiplier'), ['solve'], {}, 'win32')[0]).toBe(
    '"C:\\Users\\Ann & Bo\\multiplier" solve',
  );
  const node = win32.join(folder, 'node.exe');
  expect(launch(node, ['a b.js'], {}, 'win32')).toEqual([node, ['a b.js'], {}]);
});

// The stand-ins for the programs are shell scripts.
describe.skipIf(process.platform === 'win32')('with stand-ins for the programs that they start', () => {
  const bin = join(scratch, 'bin');
  const log = join(scratch, 'log');
  const report = JSON.stringify({ numPassedTests: 2, numFailedTests: 0, numPendingTests: 1 });

  beforeAll(() => {
    mkdirSync(bin);
    mkdirSync(join(clone, 'test-output'));
    for (const name of ['npm', 'npx', 'node', 'code', 'bash']) {
      const script = `#!/bin/sh\nprintf '%s\\n' ${name} "$@" >>"$LOG"\necho '${report}' >test-output/report.json\n`;
      writeFileSync(join(bin, name), script, { mode: 0o755 });
    }
  });

  /** The last line printed, and every word of every command that was started. */
  function runAs(platform: string, script: string) {
    writeFileSync(log, '');
    const pretence = `data:text/javascript,Object.defineProperty(process, 'platform', { value: '${platform}' })`;
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, LOG: log };
    const { stdout, status } = spawnSync(process.execPath, ['--import', pretence, script], { cwd: clone, env });
    return { status, last: String(stdout).trim().split('\n').at(-1), words: readFileSync(log, 'utf8').split('\n') };
  }

  test('npm start gives VS Code the folder as it is spelt', () => {
    expect(runAs('linux', 'scripts/start.mjs').words).toContain(`--extensionDevelopmentPath=${clone}`);
  });

  test('npm test runs four suites on Linux', () => {
    expect(runAs('linux', 'scripts/test.mjs')).toMatchObject({ status: 0, last: '8 passed, 0 failed, 4 skipped' });
  });

  test('npm test elsewhere needs no bash, and says what it left out', () => {
    const { status, last, words } = runAs('darwin', 'scripts/test.mjs');
    expect([status, last]).toEqual([
      0,
      '6 passed, 0 failed, 3 skipped; the editor suite was skipped, as it needs Linux',
    ]);
    expect(words).not.toContain('bash');
  });
});
