import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtinsOf } from '../../src/language';

const GRAMMARS = ['optim', 'ampl'].map((name) => `syntaxes/${name}.tmLanguage.json`);

it.each([
  ['textbook.optim', []],
  ['model.mod', []],
  ['beside-other.mod', ['test/syntaxes/other-ampl.tmLanguage.json']],
])('gives %s the scopes that it asserts', (file, others) => {
  const tool = 'node_modules/vscode-tmgrammar-test/dist/unit.js';
  const grammars = [...others, ...GRAMMARS].flatMap((grammar) => ['--grammar', grammar]);
  const { status, stdout, stderr } = spawnSync(process.execPath, [tool, ...grammars, `test/syntaxes/${file}`], {
    encoding: 'utf8',
  });
  expect(status, stdout + stderr).toBe(0);
});

it('colours every built-in function', () => {
  const { repository } = JSON.parse(readFileSync(GRAMMARS[0], 'utf8'));
  const rules = [repository.expressions, repository['textbook-expressions']]
    .flatMap(({ patterns }) => patterns)
    .filter(({ name }) => name === 'support.function.optim')
    .map(({ match }) => new RegExp(`^(?:${match})`, 'u'));
  const missing = [...builtinsOf('textbook').functions.keys()].filter(
    (name) => !rules.some((rule) => rule.test(`${name}(`)),
  );
  expect(missing).toEqual([]);
});
