// Bundles each entry point into dist/. Arguments, if any, name the ones to build.
import { execFileSync } from 'node:child_process';
import { copyFile, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { buildAssembly } from './build-assembly.mjs';
import { writeNotices } from './notices.mjs';

const { resolve } = createRequire(import.meta.url);

// These are bundles of their own, loaded on demand, so that most runs never pay for them.
const lazyBundles = {
  name: 'lazy-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: /^mathjs$/ }, ({ kind }) =>
      kind === 'require-call' ? { path: './units.js', external: true } : undefined,
    );
    bundler.onResolve(
      { filter: /^(highs|re2js|fflate|saxen)$|\/(mathjs|language-client|exports|report)$/ },
      ({ kind, path }) =>
        kind === 'dynamic-import' || kind === 'require-call'
          ? { path: `./${basename(path)}.js`, external: true }
          : undefined,
    );
  },
};

// The extension's package has room for one copy of the WebAssembly.
const sharedModule = {
  name: 'shared-module',
  setup(bundler) {
    bundler.onResolve({ filter: /\/module\.generated$/ }, () => ({ path: './passes.js', external: true }));
  },
};

// KaTeX offers each font in three formats, and the editor needs one. No formula is set in the families left out.
const onlyWoff2 = {
  name: 'only-woff2',
  setup(bundler) {
    bundler.onLoad({ filter: /katex\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8'))
        .replace(/@font-face\s*\{[^}]*KaTeX_(?:Fraktur|SansSerif|Script|Typewriter)[^}]*\}/g, '')
        .replace(/,\s*url\([^)]+\.(?:woff|ttf)\)\s*format\([^)]+\)/g, ''),
      loader: 'css',
    }));
  },
};

const node = {
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  supported: { 'dynamic-import': false },
  plugins: [lazyBundles],
};
const program = { ...node, banner: { js: '#!/usr/bin/env node' } };
const inEditor = { ...node, external: ['vscode'] };

const TARGETS = {
  api: { ...node, entryPoints: ['src/api/index.ts'] },
  cli: { ...program, entryPoints: ['src/cli/launcher.ts'] },
  'as-ipopt': { ...program, entryPoints: ['src/cli/as-ipopt.ts'] },
  command: { ...node, entryPoints: ['src/cli/main.ts'] },
  'cache-writer': { ...node, entryPoints: ['src/cli/cache-writer.ts'] },
  report: { ...node, entryPoints: ['src/webview/report.tsx'] },
  mathjs: { ...node, entryPoints: ['src/solver/mathjs.ts'], mainFields: ['module', 'main'] },
  units: { ...node, entryPoints: ['src/language/units/mathjs-units.ts'], mainFields: ['module', 'main'] },
  highs: { ...node, entryPoints: [resolve('highs')] },
  re2js: { ...node, entryPoints: [resolve('re2js')] },
  fflate: { ...node, entryPoints: [resolve('fflate')] },
  saxen: { ...node, entryPoints: [resolve('saxen')] },
  passes: { ...node, entryPoints: ['src/engine/module.generated.ts'] },
  server: { ...program, plugins: [lazyBundles, sharedModule], entryPoints: ['src/server/main.ts'] },
  worker: { ...node, plugins: [lazyBundles, sharedModule], entryPoints: ['src/worker/main.ts'] },
  extension: { ...inEditor, entryPoints: ['src/extension/main.ts'] },
  'language-client': { ...inEditor, entryPoints: ['src/extension/language-client.ts'] },
  exports: { ...inEditor, entryPoints: ['src/extension/exports.ts'] },
  webview: { platform: 'browser', format: 'iife', target: 'es2022', entryPoints: ['src/webview/main.tsx'] },
  panel: {
    entryPoints: ['media/panel.css'],
    outfile: 'dist/panel.css',
    loader: { '.woff2': 'file' },
    assetNames: 'fonts/[name]',
    plugins: [onlyWoff2],
  },
};

const WARM_UP = ['paper-4.optim', 'hanging-chain.optim', 'enzyme-fit.optim', 'portfolio.mod'].map(
  (name) => `examples/${name}`,
);

await buildAssembly();
const chosen = process.argv.slice(2);
if (chosen.includes('cli')) chosen.push('command', 'cache-writer');
const buildsCommand = chosen.length === 0 || chosen.includes('command');
// V8 would take stale bytecode for any bundle of the same length.
if (buildsCommand) await rm('dist/command.cache', { force: true });
const builds = await Promise.all(
  (chosen.length > 0 ? chosen : Object.keys(TARGETS)).map((name) =>
    build({
      bundle: true,
      minify: !process.env.DEBUG,
      metafile: true,
      logLevel: 'warning',
      outfile: `dist/${name}.js`,
      ...TARGETS[name],
    }),
  ),
);
// Its loader looks for this beside itself.
await copyFile(resolve('highs/runtime'), 'dist/highs.wasm');
if (buildsCommand) {
  // ASCII loads several times faster, and esbuild leaves other characters in regular expressions.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  await writeFile('dist/command.js', (await readFile('dist/command.js', 'utf8')).replace(/[^\0-~]/g, escaped));
  execFileSync(process.execPath, ['dist/cache-writer.js', ...WARM_UP], { stdio: ['ignore', 'ignore', 'inherit'] });
}
if (chosen.length === 0) await writeNotices(builds.map(({ metafile }) => metafile));
