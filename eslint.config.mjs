import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder may import only from those before it (docs/architecture.md).
const LAYERS = [
  'digits',
  'engine',
  'linalg',
  'tables',
  'language',
  'notation',
  'graph',
  'model',
  'script',
  'formats',
  'derivatives',
  'scale',
  'reformulation',
  'solver',
  'referee',
  'bounds',
  'descent',
  'search',
  'analysis',
  'result',
  'choices',
  'dynamics',
  'api',
  'server',
  'webview',
  'worker',
  'extension',
  'cli',
];
const NUMBERS_ONLY = ['linalg', 'solver'];
const WITHOUT_IO = [
  ...LAYERS.slice(0, LAYERS.indexOf('search')),
  'analysis',
  'result',
  'choices',
  'dynamics',
  'webview',
];

function importRule(layer, position) {
  const forbidden = [
    ...LAYERS.slice(position + 1),
    ...(NUMBERS_ONLY.includes(layer) ? ['language', 'model', 'script', 'reformulation'] : []),
  ];
  const patterns = [];
  if (forbidden.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`, message: 'Data flows one way.' });
  }
  if (layer !== 'extension') patterns.push({ regex: '^vscode$', message: 'Only src/extension imports vscode.' });
  if (WITHOUT_IO.includes(layer)) patterns.push({ regex: '^node:(?!path$|vm$)', message: 'This folder does no IO.' });
  return { files: [`src/${layer}/**/*.{ts,tsx}`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['dist', '.vscode-test', 'test-output', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  LAYERS.map(importRule),
);
