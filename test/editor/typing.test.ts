import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { whileHeld } from './held-process';
import { useWindow } from './window';

const KEY_MILLISECONDS = 40;
/** Long enough for the list of completions to open. */
const LINE_END_MILLISECONDS = 400;

const FILES = ['can.optim', 'bare.optim', 'box.mod', 'brackets.optim', 'vectors.optim', 'tab.optim'];
const window = useWindow({
  ...Object.fromEntries(FILES.map((name) => [name, ''])),
  'late.optim': 'var radius\nminimize radius^2\n',
});

/** Types as a person does, who leaves the indentation to the editor, and gives the saved text. */
async function type(name, text) {
  const { page } = window;
  await window.open(name);
  await window.editor.locator('.view-lines').click();
  for (const line of text.trimEnd().split('\n')) {
    await page.keyboard.type(line.trimStart(), { delay: KEY_MILLISECONDS });
    await page.waitForTimeout(LINE_END_MILLISECONDS);
    // A change of language between a bracket and its partner would double the second.
    if (name.endsWith('.mod')) await expect.poll(() => window.statusText('editor.mode')).toContain('AMPL');
    await page.keyboard.press('Enter');
  }
  await page.keyboard.press('Control+s');
  await window.editor.locator('.tab.active:not(.dirty)').waitFor();
  return readFileSync(`${window.folder}/${name}`, 'utf8').replace(/ +$/, '');
}

const solve = () => window.verdictAfter(() => window.page.keyboard.press('Control+Enter'));

test("the README's example can be typed and solved", async () => {
  const [, example] = /## A problem\s+```\w*\n([^`]+)```/.exec(readFileSync('README.md', 'utf8'));
  expect(await type('can.optim', example)).toBe(example);
  expect(await solve()).toMatch(/objective 277\.54/);
  await window.screenshot('typed');
});

test('so can a problem with no var line, whose lines end in the first letters of functions', async () => {
  const problem = 'minimize (x - 3)^2 + |s - 1| + a\nsubject to\n  x <= a\n  0 <= s\noption phi = phi2\n';
  expect(await type('bare.optim', problem)).toBe(problem);
  expect(await solve()).toMatch(/objective 2\.75\s/);
});

test('so can an AMPL model', async () => {
  const model = `option solver multiplier;
set S := {'a', "b"};
var x {S} >= 0, := 1;
maximize area: prod {s in S} x[s];
# the farmer's fence
subject to fence: x['a'] + 2*x["b"] <= sum {s in S}
6;
`;
  expect(await type('box.mod', model)).toBe(model);
  expect(await solve()).toMatch(/objective 18\s/);
});

test('a bracket that closes on a later line is not doubled', async () => {
  const problem = "# Fermat's point\nvar x, y\nminimize sqrt((x - 3)^2 +\n(y - |-4|)^2 + 1)\n";
  expect((await type('brackets.optim', problem)).replace(/^ +/gm, '')).toBe(problem);
  expect(await solve()).toMatch(/objective 1\s/);
});

test('so can vectors', async () => {
  const problem = "param A = [2 1; 1 3]\nvar x {1..2}\nminimize x'*A*x + ||x - [1, 1]||^2\nsum(x.^2) = 1\n";
  expect(await type('vectors.optim', problem)).toBe(problem);
  expect(await solve()).toMatch(/objective 3\.\d+/);
  await window.screenshot('typed vectors');
});

test('Tab accepts a completion', async () => {
  await type('tab.optim', 'var radius');
  await window.page.keyboard.type('minimize rad', { delay: KEY_MILLISECONDS });
  await window.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'radius' }).waitFor();
  await window.page.keyboard.press('Tab');
  await expect.poll(() => window.editorText()).toContain('minimize radius');
});

test.each([
  ['maximize rad', 'server'],
  ['2*abs(rad', 'server'],
  ['minimize rad', 'extension host'],
  ['radius<=2rad', 'extension host'],
])('the list opens after %j though the %s answers late', async (text, held) => {
  const { page } = window;
  await window.open('late.optim');
  await window.editor.locator('.codelens-decoration').getByText('Solve').waitFor();
  await page.keyboard.press('Control+End');
  await page.keyboard.press('Enter');
  await whileHeld(window, held, async () => {
    await page.keyboard.type(text.slice(0, 3), { delay: KEY_MILLISECONDS });
    await page.waitForTimeout(LINE_END_MILLISECONDS);
    await page.keyboard.type(text.slice(3), { delay: KEY_MILLISECONDS });
    await page.waitForTimeout(LINE_END_MILLISECONDS);
  });
  // The editor's own list of the file's words has no such icon.
  const row = page.locator('.suggest-widget.visible .monaco-list-row.focused', { hasText: 'radius' });
  await row.locator('.codicon-symbol-variable').waitFor();
  await page.keyboard.type(' ');
  await page.locator('.suggest-widget.visible').waitFor({ state: 'hidden' });
});

test('a backslash opens the list of Greek letters', async () => {
  await window.page.keyboard.type(' + \\lamb', { delay: KEY_MILLISECONDS });
  await window.page.locator('.suggest-widget.visible .monaco-list-row.focused', { hasText: 'lambda' }).waitFor();
  await window.page.keyboard.press('Tab');
  await expect.poll(() => window.editorText()).toContain('+ λ');
});
