import { describe, expect, it } from 'vitest';
import { MAX_FILE_LENGTH } from '../../src/language';
import { analyze } from '../../src/notation';
import { faultsOf, messagesOf, MOD, OPTIM } from './support';

describe('recovery', () => {
  it('marks every fault of a textbook file, and nothing else', () => {
    const text = [
      'var x, y',
      'minimize (x - 1^2 + y',
      'subject to',
      '  x + z <= 1',
      '  x * * y >= 0',
      '  sqr(y) <= 2',
      '  x + y',
      'start x = 1',
    ];
    expect(faultsOf(text.join('\n'))).toEqual([
      'unclosed-bracket: (',
      'unknown-name: z',
      'unexpected-token: *',
      'unknown-function: sqr',
      'missing-relation: x + y',
    ]);
  });

  it('marks every fault of an AMPL file, and nothing else', () => {
    const text = [
      'param n := 3',
      'var x {1..n};',
      'minimize f: 2x[1];',
      's.t. a: x[1] + n[2] <= 1;',
      's.t. b: x[1] < m;',
      'var x;',
    ];
    expect(faultsOf(text.join('\n'), MOD)).toEqual([
      'missing-semicolon: 3',
      'missing-operator: x',
      'subscript-count: n[2]',
      'strict-inequality: <',
      'unknown-name: m',
      'duplicate-name: x',
    ]);
  });

  it.each([
    ['minimze x^2', OPTIM, 'unknown-keyword: minimze'],
    ['min x\nx =< 1', OPTIM, 'unexpected-token: =<'],
    ['min x @ 2', OPTIM, 'unexpected-character: @'],
    ['min x >= 2', OPTIM, 'relation-in-objective: >='],
    ['min atan2(x)', OPTIM, 'argument-count: atan2(x)'],
    ['var x {1..2}\nmin x[1, 2]', OPTIM, 'subscript-count: x[1, 2]'],
    ['min x\n/* open', OPTIM, 'unclosed-comment: /*'],
    ['var x; minimize f: x + p; param p;', MOD, 'used-before-declaration: p'],
    ['var x; minimize x^2;', MOD, 'missing-name: x'],
    ['var x; minimize f: x; s.t. c: x ≤ 1;', MOD, 'unexpected-character: ≤'],
    ['var x; minimize f: x; x := 1;', MOD, 'unknown-keyword: x'],
    ['var x; minimize f: x; drop x;', MOD, 'wrong-kind: x'],
    ['# nothing', OPTIM, 'nothing-to-solve: '],
  ])('%j', (text, name, fault) => {
    expect(faultsOf(text, name)).toEqual([fault]);
  });

  it('explains a dummy index that is used past its sum', () => {
    expect(messagesOf('var x {1..2}\nmin sum {i in 1..2} x[i] + i')).toContain('put its terms in brackets');
  });
});

describe('decimal commas', () => {
  it.each([
    ['min 0,5 x', OPTIM],
    ['min x + 0,5', OPTIM],
    ['min x\nx <= 0,5', OPTIM],
    ['min x\n0,5 <= x', OPTIM],
    ['min x\nx <= 0,5 y <= 2', OPTIM],
    ['min (0,5) x', OPTIM],
    ['min max(x, 0,5)', OPTIM],
    ['var x >= 0,5\nmin x', OPTIM],
    ['param a = 0,5\nmin a x', OPTIM],
    ['min x\nstart x = 0,5', OPTIM],
    ['set S = {0,5, 2}\nmin x', OPTIM],
    ['var x := 0,5; minimize f: x;', MOD],
    ['var x; minimize f: 0,5*x;', MOD],
    ['var x; minimize f: x; let x := 0,5;', MOD],
    ['param p {1..2}; var x; minimize f: x; data; param p := 1 0,5 2 3;', MOD],
  ])('%j is never read in silence', (text, name) => {
    expect(faultsOf(text, name)).toContain('decimal-comma: 0,5');
  });

  it.each(['1.200,5', '1,200.5'])('warns of %s in data', (number) => {
    expect(faultsOf(`set S; var x; minimize f: x; data; set S := ${number};`, MOD)).toEqual([
      `grouped-digits: ${number}`,
    ]);
  });

  it('leaves subscripts and lists alone', () => {
    expect(faultsOf('set S; var x {1..2, 1..2}; minimize f: x[1,2]; data; set S := 1,2,3;', MOD)).toEqual([]);
  });
});

describe('what AMPL has and is not supported', () => {
  it.each([
    ['function g;', 'Imported functions'],
    ['s.t. c: alldiff {i in 1..2} x;', 'alldiff'],
    ['s.t. c: x <= 1, suffix k 1;', "'suffix'"],
    ['var y symbolic in {1};', 'Symbolic variables'],
    ['var y in [0, 1] union {3};', 'Unions of intervals'],
    ['option *col*;', 'Patterns'],
    ['load gsl.dll;', "'load'"],
    ['read x;', "'read'"],
    ['let x := _nlogcons;', '_nlogcons'],
  ])('%s is an error that names it', (statement, construct) => {
    const text = `var x; minimize f: x; ${statement}`;
    expect(faultsOf(text, MOD).map((fault) => fault.split(':')[0])).toEqual(['unsupported']);
    expect(messagesOf(text, MOD)).toContain(construct);
  });

  it('warns of what is never run', () => {
    const text = "var x; minimize f: x; shell 'ls'; display x > out.txt; solve; display x; solve;";
    expect(faultsOf(text, MOD)).toEqual(['never-run: shell', 'never-run: >']);
  });
});

describe('limits', () => {
  it.each([
    ['brackets', `min ${'('.repeat(100_000)}x${')'.repeat(100_000)}`],
    ['signs', `min ${'-'.repeat(100_000)}x`],
    ['powers', `min x${'^x'.repeat(100_000)}`],
    ['blocks', `min x\n${'repeat { '.repeat(100_000)}`],
  ])('refuses deeply nested %s', (_, text) => {
    expect(messagesOf(text)).toContain('limit of 300 levels');
  });

  it('takes a sum of 100,000 terms', () => {
    expect(faultsOf(`min x${' + x'.repeat(100_000)}`)).toEqual([]);
  });

  it('refuses a file past the limit without reading it', () => {
    const { diagnostics } = analyze({ name: OPTIM, text: '@'.repeat(MAX_FILE_LENGTH + 1) });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      'This file is too long: the limit is 32,000,000 characters.',
    ]);
  });
});
