import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { run, solve } from '../../src/api';
import { decodeFile, readSourceFile } from '../../src/api/files';
import { diagnose } from '../../src/server/diagnostics';
import { quickFixes } from '../../src/server/features/quick-fixes';
import { expand } from '../../src/server/expansion/worker';
import { workbookText } from '../../src/tables/workbook/xlsx';
import { fitCharts } from '../../src/webview/charts/fit';
import { solveText } from '../problems';
import { edited, open } from '../server/support';

const solveWith = (text, files) => solve({ file: { name: 'a.optim', text }, readFile: (path) => files[path] });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const valuesOf = ({ variables }) => variables.map(({ value }) => Number(value.toPrecision(7)));

describe.each(['libreoffice', 'openpyxl'])('a workbook saved by %s', (program) => {
  const name = `test/api/workbooks/${program}.xlsx`;
  const solveSheet = (text) =>
    solveWith(text, { 'runs.xlsx': readSourceFile(name), 'runs.csv': readSourceFile('test/api/workbooks/runs.csv') });
  const FIT = '\nvar top {strain}\nvar half >= 0\nminimize sum((top[strain] .* dose/(half + dose) - rate).^2)';

  test("gives the CSV file's result", async () => {
    const [ofBook, ofText] = [
      await solveSheet(`data "runs.xlsx" skip missing${FIT}`),
      await solveSheet(`data "runs.csv" skip missing${FIT}`),
    ];
    expect([ofBook.status, ofBook.variables]).toEqual(['optimal', ofText.variables]);
  });

  test.each([
    ['data "runs.xlsx"', 'rate', /cell C6 of the sheet 'April'.*skip missing/],
    ['data "runs.xlsx" sheet "may"', 'day', /cell A2 of the sheet 'May'.*'2024-05-01', a date/],
    ['data "runs.xlsx" sheet "May" skip missing', 'ratio', /cell C3 of the sheet 'May'.*#DIV\/0!/],
    ['data "runs.xlsx" sheet "June"', 'day', /no sheet 'June'. It has 'April', 'May'/],
  ])('%s names the fault in %s', async (line, column, pattern) => {
    expect((await solveSheet(`${line}\nvar a\nminimize sum((a - ${column}).^2)`)).message).toMatch(pattern);
  });

  test('gives the saved value of a formula, if it has one, and serves two sheets at once', async () => {
    const result = await solveSheet(
      'data "runs.xlsx"\ndata "runs.xlsx" sheet "May"\nvar a\nminimize (a - sum(twice) - length(dose))^2',
    );
    if (program === 'openpyxl') expect(result.message).toMatch(/cell D2.*no saved value/);
    else expect(valuesOf(result)).toEqual([2 * (1.234 + 2 + 3.5) + 8]);
  });
});

test('a workbook that is damaged or unpacks to too much is refused', async () => {
  const packed = zipSync({ '_rels/.rels': strToU8(' '.repeat(100_000)) });
  expect(workbookText(packed, 10_000)).toMatch(/more than the limit/);
  const files = { 'a.xlsx': decodeFile('a.xlsx', packed.subarray(0, 60)) };
  expect((await solveWith('data "a.xlsx"\nvar a\nminimize a^2', files)).message).toMatch(
    /'a.xlsx' cannot be read: it is damaged/,
  );
});

const TRIAL =
  'kind,x,y,spare\nwild,1,2,\nNone,1,3,1\nwild,2,NA,1\nNone,2,6,1\n,3,1,1\nwild,4,8,1\nNone,3,9,1\nwild,5,10,1\n';

test('only the rows that lack a value in use are skipped, and each group gets its curve', async () => {
  const result = await solveWith(
    'data "t.csv" skip missing\nvar slope {kind}\nminimize sum((slope[kind] .* x - y).^2)',
    { 't.csv': TRIAL },
  );
  expect(result.diagnostics).toMatchObject([
    { code: 'rows-skipped', message: expect.stringMatching(/^2 of the 8 rows/) },
  ]);
  expect([result.variables.map(({ name }) => name), valuesOf(result)]).toEqual([
    ["slope['wild']", "slope['None']"],
    [2, 3],
  ]);
  const series = fitCharts(result)[0].series.map(({ label, colour, points }) => [
    label,
    colour,
    Math.round(points.at(-1).y),
  ]);
  expect(series).toEqual([
    ['wild', 0, 10],
    ['None', 1, 9],
    ['wild, fitted', 0, 10],
    ['None, fitted', 1, 9],
  ]);
});

test.each([
  ['minimize (a - sum {i in 1..length(y): kind[i] = "None"} y[i])^2', 18],
  ['set G = kind\nminimize (a - card(G))^2', 2],
  ['minimize (a - sum {g in kind} sum {i in 1..length(y): kind[i] = g} y[i])^2', 38],
  ['minimize (a - sum(if kind = "wild" then y else 0))^2', 20],
])('%j reads the groups', async (lines, value) => {
  expect(valuesOf(await solveWith(`data "t.csv" skip missing\nvar a\n${lines}`, { 't.csv': TRIAL }))).toEqual([value]);
});

test.each([
  ['g,y\na,1\nA,2\n', 'alike-groups'],
  ['g,y\na,1\nb,2\na,4.5\nc,7.5\n', 'row-of-totals'],
  ['g,y\nwild,1\n<b>wild</b>,2\nwild,5\n', 'alike-groups'],
  ['g,x,y\na,1,about 1\na,2,2\nb,4,4\n', 'not-a-number'],
  ['g,y\na,1\n,2\nb,4\n', 'empty-cell'],
  ['g,y\n1,1\n2,2\n2x,4\n', 'not-a-number'],
])('%j is told of', async (table, code) => {
  expect(codesOf(await solveWith('data "t.csv"\nvar m {g}\nminimize sum((m[g] - y).^2)', { 't.csv': table }))).toEqual([
    code,
  ]);
});

test.each([
  ['[1,5; 2,5]', ['decimal-comma']],
  ['[1,5;2,5]', []],
  ['[1, 5; 2, 5]', []],
])('%s has the warnings %j', async (matrix, codes) => {
  expect(codesOf(await solveText(`param A = ${matrix}\nvar x\nminimize (x - sum(A))^2`))).toEqual(codes);
});

test.each([
  ['data "t.csv"\nvar a\nminimize sum((a*x - y).^2)\n', 'data "t.csv" skip missing\n'],
  ['param t = [1, 2, 3, 5, 8]\nvar k >= 0\nmaximize sum(log(k) - k*t)', '\noption likelihood = 1\n'],
])('%j has a quick fix', async (text, added) => {
  const view = open({ '/a.optim': text, '/t.csv': TRIAL });
  const configuration = { trusted: true, workspaceFolders: [], settings: {} };
  const job = {
    file: view.analysis.entry,
    unsaved: new Map([['/t.csv', TRIAL]]),
    configuration,
    abandoned: new Int32Array(1),
  };
  view.analysis.expansion = await expand(job);
  const faults = diagnose(view.analysis).flatMap(({ name, diagnostic }) => (name === '/a.optim' ? diagnostic : []));
  expect(edited(view, quickFixes(view, faults)[0].edit)['/a.optim']).toContain(added);
});

// The values are SciPy's.
test.each([
  ['variance([1e9 + 1, 1e9 + 2, 1e9 + 6])', 7],
  ['std([1, 2, 6])', Math.sqrt(7)],
  ['cov([1, 2, 6], [3, 1, 2])', -0.5],
  ['sum(cov(columns([1, 2, 6], [3, 1, 2])))', 7],
  ['normpdf(3, 1, 2)', 0.12098536225957168],
  ['normcdf(-1.5)', 0.06680720126885807],
  ['log(normcdf(-50))', -1254.8313611394199],
  ['log(1 - normcdf(60, 10, 1))', -1254.8313611394199],
  ['log(normcdf(9))', -1.1285884059538324e-19],
  ['log(normpdf(100))', -5000.918938533205],
  ['huber(-3, 2) + huber(1, 2)', 4.5],
])('%s is %d', async (formula, value) => {
  const { output } = await run(`var x\nminimize x^2\nprint ${formula}`);
  expect(Number(output) / value).toBeCloseTo(1, 10);
});

test('a statistic follows a param that a script changes', async () => {
  const { output } = await run(
    'param v {i in 1..3} default i\nvar x\nminimize x^2\nfor {k in 1..2} {\nlet v[3] := 3k\nprint sum(v - mean(v) + std(v))\n}',
  );
  expect(output.trim().split('\n').map(Number)).toEqual([3, expect.closeTo(3 * Math.sqrt(7), 9)]);
});

test('a robust fit is proved, and is not drawn to an outlier', async () => {
  const result = await solveText('param y = [1, 2, 3, 1000]\nvar m\nminimize sum(huber(y - m, 2))');
  expect([valuesOf(result), result.global.by]).toEqual([[2.666667], 'convexity']);
});

test("a normal sample has the textbook's standard errors, in farads too", async () => {
  const text =
    'param y = [1e-12, 2e-12, 3e-12, 6e-12]\nvar m\nvar s >= 0\nmaximize sum(log(normpdf(y, m, s)))\noption likelihood = 1';
  const { variables } = await solveText(text);
  expect(variables.map(({ standardError }) => 1e12 * standardError)).toEqual(
    [4, 8].map((n) => expect.closeTo(Math.sqrt(3.5 / n), 5)),
  );
});

test.each([
  ['var a, b\nmaximize sum(log(normpdf(y, a + b)))', /do not determine/],
  ['var a, b\nmaximize sum(log(normpdf(y, a * b)))\nstart a = 1, b = 2', /do not determine/],
  ['var a\nmaximize -sum(abs(y - a))', /not smooth/],
  ['var a\nmaximize sum(log(normpdf(y, a)))\na <= 1', /constraint is active/],
])('%j has no standard errors', async (lines, reason) => {
  const { variables, notes } = await solveText(`param y = [1, 2, 3, 6, 7]\n${lines}\noption likelihood = 1`);
  expect([variables[0].standardError, notes.find(({ code }) => code === 'fit').message]).toEqual([
    undefined,
    expect.stringMatching(reason),
  ]);
});
