import { listFiles, PackageManager } from '@vscode/vsce';
import { readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { EXTENSION_PAGE, extensionPage } from '../../scripts/extension-page.mjs';
import { DEFAULT_OPTIONS, OPTION_NAMES } from '../../src/api/options';

const { contributes } = manifest;

// Whether an objective is a likelihood belongs to its problem.
test.each(OPTION_NAMES.filter((name) => name !== 'likelihood'))(
  'the option %s has a described setting with the same default',
  (name) => {
    const setting = contributes.configuration.properties[`multiplier.${name}`];
    expect(setting.markdownDescription).toMatch(/\w+ .*\.$/);
    // JSON has neither infinity nor undefined.
    expect(setting.default).toBe(JSON.parse(JSON.stringify(DEFAULT_OPTIONS[name] ?? null)));
  },
);

test('the .vsix holds what the extension loads, and nothing else', async () => {
  writeFileSync(EXTENSION_PAGE, extensionPage());
  const files = await listFiles({ packageManager: PackageManager.None, readmePath: EXTENSION_PAGE });
  const bundles = [
    'extension',
    'language-client',
    'exports',
    'server',
    'worker',
    'mathjs',
    're2js',
    'units',
    'fflate',
    'saxen',
    'passes',
    'highs',
    'webview',
  ];
  const named = [
    manifest.icon,
    ...contributes.grammars.map(({ path }) => path),
    ...contributes.languages.map(({ configuration }) => configuration),
    ...contributes.walkthroughs[0].steps.map(({ media }) => media.markdown),
  ];
  const expected = [
    ...['package.json', EXTENSION_PAGE, 'dist/panel.css', 'dist/highs.wasm', 'dist/THIRD-PARTY-NOTICES.txt'],
    ...bundles.map((name) => `dist/${name}.js`),
    ...named.map((path) => path.replace('./', '')),
    ...['examples', 'dist/fonts'].flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`)),
  ];
  expect(files.toSorted()).toEqual(expected.toSorted());
});
