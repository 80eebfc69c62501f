// Runs the mocha suite in test/extension inside VS Code: the desktop one where it can be had, else code-server.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { launchBrowser, startCodeServer } from './code-server.mjs';
import { shellWord } from './launch.mjs';
import { ROOT, runOrExit } from './run.mjs';

const VERSION = '1.100.3';
const TIMEOUT_MILLISECONDS = 240_000;
const SUITE = join(ROOT, 'test-output/extension-suite.js');

/** MULTIPLIER_TEST_EDITOR may be `desktop` or `code-server`. Otherwise the desktop one is tried if there is a screen. */
async function findDesktop() {
  const wanted = process.env.MULTIPLIER_TEST_EDITOR;
  const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (wanted ? wanted !== 'desktop' : !hasScreen) return undefined;
  try {
    return await downloadAndUnzipVSCode(VERSION);
  } catch (error) {
    if (wanted || process.platform !== 'linux') throw error;
    console.log(`VS Code could not be downloaded (${error.message}), so code-server is used.`);
    return undefined;
  }
}

function runOnDesktop(vscodeExecutablePath, workspace, profile) {
  // On Windows test-electron hands its arguments to the shell unquoted.
  const places = [`--user-data-dir=${shellWord(profile)}`, `--extensions-dir=${shellWord(join(profile, 'ext'))}`];
  return runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: shellWord(ROOT),
    extensionTestsPath: shellWord(SUITE),
    launchArgs: [shellWord(workspace), ...places, '--disable-extensions', '--disable-workspace-trust'],
  });
}

async function runInCodeServer(workspace) {
  const server = await startCodeServer();
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    let finish;
    const exitCode = new Promise((resolve, reject) => {
      finish = resolve;
      setTimeout(() => reject(new Error('The suite gave no result in time.')), TIMEOUT_MILLISECONDS).unref();
    });
    // The two hooks that VS Code's own browser tests use.
    await page.exposeFunction('codeAutomationLog', (_, values) => console.log(...values));
    await page.exposeFunction('codeAutomationExit', finish);
    const url = new URL(server.address);
    const paths = { extensionDevelopmentPath: ROOT, extensionTestsPath: SUITE };
    const payload = Object.entries(paths).map(([key, path]) => [key, `vscode-remote://${url.host}${encodeURI(path)}`]);
    url.search = new URLSearchParams({ folder: workspace, payload: JSON.stringify(payload) });
    await page.goto(url.href);
    return await exitCode;
  } finally {
    await browser.close();
    await server.stop();
  }
}

runOrExit('npm', 'run', '--silent', 'build');
await build({
  entryPoints: [join(ROOT, 'test/extension/suite.ts')],
  outfile: SUITE,
  bundle: true,
  platform: 'node',
  external: ['vscode', 'mocha'],
  supported: { 'dynamic-import': false },
});
const workspace = mkdtempSync(join(tmpdir(), 'multiplier-'));
// Kept short, since it holds a Unix socket.
const profile = mkdtempSync(join(tmpdir(), 'vs-'));
try {
  cpSync(join(ROOT, 'examples'), workspace, { recursive: true });
  const desktop = await findDesktop();
  process.exitCode = await (desktop ? runOnDesktop(desktop, workspace, profile) : runInCodeServer(workspace));
} finally {
  // Windows keeps a folder locked for a moment after its last user has ended.
  for (const folder of [workspace, profile]) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
