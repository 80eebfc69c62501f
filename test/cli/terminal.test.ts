import { expect, test } from 'vitest';
import { formatDiagnostics } from '../../src/cli/diagnostics';
import { ProgressLine } from '../../src/cli/progress';

function caretLines(text, word) {
  const column = text.indexOf(word) + 1;
  const place = { file: 'a.optim', line: 1, column, endLine: 1, endColumn: column + word.length };
  const diagnostic = { severity: 'error', code: 'unknown-name', message: 'No.', ...place };
  return formatDiagnostics([diagnostic], new Map([['a.optim', text]]))
    .split('\n')
    .slice(1);
}

test('the caret keeps the tabs of its line', () => {
  expect(caretLines('\tmin\tyy', 'yy')).toEqual(['  1 | \tmin\tyy', '    | \t   \t^^']);
});

test('a long line is cut around the fault', () => {
  const [source, caret] = caretLines(`${'x + '.repeat(500)}yy${' + x'.repeat(500)}`, 'yy');
  expect(source.length).toBeLessThan(120);
  expect(caret.indexOf('^^')).toBe(source.indexOf('yy'));
});

test('control characters in a file do not reach the terminal', () => {
  expect(caretLines('yy \x1b[2J', 'yy')[0]).toBe('  1 | yy \ufffd[2J');
});

test('progress shows rounding noise as 0', () => {
  const written = [];
  let time = 0;
  const progress = new ProgressLine({ write: (text) => written.push(text) }, () => (time += 500));
  progress.show({ k: 3, objective: 1e-20, maxG: 4e-16, penalty: 10, noise: ['maxG'] });
  expect(written[0]).toContain('f 1e-20  max g 0  c 10');
});

test('progress appears only after a while, fits the terminal and is cleared', () => {
  const written = [];
  let time = 0;
  const progress = new ProgressLine({ columns: 31, write: (text) => written.push(text) }, () => time);
  const row = { k: 3, objective: -44, maxG: 1e-7, penalty: 1e8 };
  progress.show(row);
  progress.clear();
  expect(written).toEqual([]);
  time = 500;
  progress.show(row);
  progress.clear();
  expect(written).toEqual(['\r\x1b[Kk 3  f -44  max g 1e-7  c 1e+8', '\r\x1b[K']);
});

test('progress follows the search', () => {
  const written = [];
  let time = 0;
  const progress = new ProgressLine({ write: (text) => written.push(text) }, () => (time += 500));
  progress.showSearch({ boxes: 40, best: -2.5, bound: null });
  expect(written[0]).toContain('boxes 40  best -2.5  bound none');
});
