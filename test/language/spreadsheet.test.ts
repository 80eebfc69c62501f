import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve } from '../../src/api';
import { analyze } from '../../src/notation';
import { nameOfHeading } from '../../src/language/spreadsheet/names';
import { readTable } from '../../src/tables/table';

function columnsOf(text: string) {
  const table = readTable(text);
  if ('code' in table) return table.message;
  const entries = table.columns.map(({ heading, numbers }, index) => [
    nameOfHeading(heading.text, index),
    'code' in numbers ? numbers.message : [...numbers],
  ]);
  return Object.fromEntries(entries);
}

const solved = (text: string, files: Record<string, string>, name = 'a.optim') =>
  solve({ file: { name, text }, readFile: (path) => files[path] });

test.each([
  'time,level\n1,41.2\n2,-2.9\n4,8',
  '\ufefftime,level\r\n1,41.2\r2,-2.9\n4,8\r\n\x1a',
  'time\tlevel\n1\t41,2\n2\t−2,9\n4\t8\n',
  'time|level\n1|4.12E+01\n2|-2.9\n4|+8\n',
  '  time   level\n  1   41.2\n  2   -2.9 \n  4   8\n',
  '# time level\n1 41.2\n2 -2.9\n4 8\n',
  '# time,level\n1,41.2\n# checked, twice\n2,-2.9\n4,8\n',
  'sep=;\ntime;level\n1;41,2\n2;-2,9\n4;8\n',
  '"time","level"\r\n"1","41,2"\r\n"2","-2,9"\r\n"4","8"\r\n',
  'time, level,\n1, "41.2",\n2, -2.9,\n4, 8,\n',
  'Tank 3;\n;\nTime (s);Level [cm]\n1;41,2\n\n2;-2,9\n;\n4;8\n;\n',
  'Operator,Ann\nRate,100\n\ntime,level\n1,41.2\n2,-2.9\n4,8\n',
  'Tank 3, drained\ntime,level\n1,41.2\n2,-2.9\n4,8\n',
  'time,level\ns,cm\n1,41.2\n2,-2.9\n4,8\n',
  'time,level\n,[furlong]\n1,41.2\n2,-2.9\n4,8\n',
  'time,level\n1,41.2\n2,-2.9\n4,8\n,\nSource: the logbook,\n',
  ',time,level\n0,1,41.2\n1,2,-2.9\n2,4,8\n',
  'note,time,level,"a\nb"\n"one; ""two"",\nthree",1,41.2\n,2,-2.9,x\nok,4,8,\n',
  'time,level\n1,$41.20\n2,-$2.90\n4,$8.00\n',
])('%j gives the clean columns', (text) => {
  expect(columnsOf(text)).toMatchObject({ time: [1, 2, 4], level: [41.2, -2.9, 8] });
});

test.each([
  ['x,y\n$1,$2\n$3,$4', [2, 4]],
  ['y\n1,5\n2,25', [1.5, 2.25]],
  ['x,y\n1,1.234\n2,2.345', [1.234, 2.345]],
  ['x;y\n1;1,234\n2;2,345', [1.234, 2.345]],
  ['x;y\n0.5;1.234\n2;2.345', [1.234, 2.345]],
  ['x,y\n0.5,"1,234"\n2,345', [1234, 345]],
  ['x,y\n1,"1,234"\n2,"12,345.5"', [1234, 12345.5]],
  ['x;y\n1;1.234,5\n2;1.000.000', [1234.5, 1e6]],
  ["x;y\n1;1\u202f234,5\n2;1'000", [1234.5, 1000]],
  ['x,y\n1,50%\n2,12.5 %', [0.5, 0.125]],
])('the y of %j is %j', (text, y) => expect(columnsOf(text).y).toEqual(y));

test.each([
  ['Time (s)', 'time'],
  ['Time', 'Time'],
  ['Flow rate, l/s', 'flow_rate'],
  ['Sepal.Length', 'sepal_length'],
  ['Höhe [m]', 'höhe'],
  ['x₁', 'x1'],
  ['in', 'in_'],
  ['E (V)', 'e_'],
  ['2019', 'column3'],
])('the heading %s gives %s', (heading, name) => expect(nameOfHeading(heading, 2)).toBe(name));

const MEAN = 'data "d.csv"\nvar a\nminimize sum {i in 1..2} (a - y[i])^2';

test.each([
  ['x,y\n1,2\n2,\n3,4', 'd.csv:3:2', /empty cell/],
  ['x,y\n1,\n2,3\n3,4', 'd.csv:2:2', /empty cell/],
  ['x,y\n1,2\n2\n3,4', 'd.csv:3:1', /empty cell/],
  ['x,y\nAl,2\nBo,3\nCy,', 'd.csv:4:3', /empty cell/],
  ['x,y\nn/a,n/a\n1,2\n3,4', 'd.csv:2:5', /missing value/],
  ['x,y\r\n"a,""b",2\r\n"c,d", NaN\r\n', 'd.csv:3:8', /'NaN', a missing value/],
  ['x,y\nAl,NA\nBo,2\nCy,4', 'd.csv:2:4', /missing value/],
  ['y,x\n,Al\n2,Bo\n3,Cy', 'd.csv:2:1', /empty cell/],
  ['x,y\n1/2/24,\n2/2/24,2\n3/2/24,4', 'd.csv:2:7', /empty cell/],
  ['x,y\n1,\n2,', 'd.csv:2:2', /empty cell/],
  ['x,y\n1,2\n2,3 cm', 'd.csv:3:3', /'3 cm', which is not a number/],
  ['x,y\n1,2\n2,0x10', 'd.csv:3:3', /not a number/],
  ['x,y\n1,2\n2,1e999', 'd.csv:3:3', /too large/],
  ['x,y\n1,2024-01-02\n2,2024-01-03', 'd.csv:2:3', /a date/],
  ['x,y\n1,2%\n2,3', 'd.csv:3:3', /same percent/],
  ['x;y\n1;2.5\n2;3,5', 'd.csv:3:3', /other decimal mark/],
  ['x;y\n1;1.234\n2;3', 'd.csv:2:3', /Write 1234 or 1.2340/],
  ['x,y\n1,"1,234"\n2,3', 'd.csv:2:3', /thousands or decimals/],
  ['x\ty\n1\t0.512\n2\t1,234', 'd.csv:3:3', /thousands or decimals/],
  ['x,y\n1,2,5\n2,3,5', 'd.csv:2:1', /3 cells, but the row of headings has 2/],
  ['x y\n1 2\n3\n4 5', 'd.csv:3:1', /1 cell/],
  ['x,y\na,2\nb,3\nTotal,5', 'd.csv:4:1', /'Total' would be read as data/],
  ['y,x\n1,a\n2,"b\n3,c', 'd.csv:3:1', /quote/],
  ['x,y\n1,2\n2,3\n\nx,y\n3,4', 'd.csv:5:3', /not a number/],
  ['1,2\n2,3', 'd.csv:1:1', /no headings/],
  ['x,y\n', 'd.csv:1:1', /no rows/],
  ['', 'd.csv:1:1', /no rows/],
  ['y,y\n1,2\n2,3', 'd.csv:1:3', /Change one of the headings/],
  ['Y (m),Y (ft)\n1,2\n2,3', 'd.csv:1:7', /Write y_m or y_ft/],
  ['a,y\n1,2\n2,3', 'a.optim:2:5', /'a' is the column 'a' of d.csv/],
  ['time,level\n1,2\n2,3', 'a.optim:3:31', /columns are: time, level/],
  ['PK\x03\x04', 'a.optim:1:6', /its sheet as CSV/],
])('%j is refused at %s', async (table, place, message) => {
  const { status, diagnostics } = await solved(MEAN, { 'd.csv': table });
  expect(status).toBe('invalid');
  expect(diagnostics.map(({ file, line, column }) => `${file}:${line}:${column}`)).toEqual([place]);
  expect(diagnostics[0].message).toMatch(message);
});

test.each([
  [
    'unused columns of any kind',
    `${MEAN.replace('minimize', 'min')}\nstart a = 1`,
    { 'd.csv': 'start,y,min,z,z,pi,in\nx,1,,1,2,3\n,3,?,1,2,3' },
  ],
  ['a table that is named twice', `data "d.csv"\n${MEAN}`, { 'd.csv': 'y\n1\n3' }],
  ['a heading like a statement', MEAN, { 'd.csv': 'set point;y\n1;1\n2;3\n' }],
  ['a table in a .txt', MEAN.replace('csv', 'txt'), { 'd.txt': 'x y\n1 1\n2 3' }],
  ['statements in a .txt', `param y {1..2}\n${MEAN.replace('csv', 'txt')}`, { 'd.txt': '# x y\nparam y\n1 1\n2 3;' }],
  ['statements in a .csv', `param y {1..2}\n${MEAN}`, { 'd.csv': 'param y :=\n1, 1\n2, 3;' }],
  ['two tables', `data "b.tsv"\n${MEAN.replace('y[', 'd_y[')}`, { 'd.csv': 'y\n1\n3', 'b.tsv': 'y\n7' }],
])('%s', async (_, text, files) => {
  const { objective, diagnostics } = await solved(text, files);
  expect(diagnostics).toEqual([]);
  expect(objective).toBeCloseTo(2, 8);
});

test('an AMPL model reads a table that it names or is given', async () => {
  const [text, table] = ['var a; minimize f: sum {i in 1..2} (a - y[i])^2;', 'y\n1\n3'];
  expect((await solved(`data d.csv; ${text}`, { 'd.csv': table }, 'a.mod')).objective).toBeCloseTo(2, 8);
  const given = await solve({ file: { name: 'a.mod', text }, dataFiles: [{ name: 'd.csv', text: table }] });
  expect(given.objective).toBeCloseTo(2, 8);
});

test.each([
  ['minimize (a - time)^2', /'time' is read as a variable.*write Time/],
  ['var a\nminimize (a - e)^2', /'e' is the built-in constant.*write e_/],
  ['var a\nminimize (a - Time[1])^2\nlet Time[1] := 3', /Time is a column of d.csv/],
])('%j is flagged', async (text, message) => {
  const { diagnostics } = await solved(`data "d.csv"\n${text}`, { 'd.csv': 'Time,e\n1,2' });
  expect(diagnostics).toContainEqual(expect.objectContaining({ message: expect.stringMatching(message) }));
});

test('a cell has exactly the value of its literal', () => {
  const cells = fc.sample(fc.stringMatching(/^-?\d{1,9}\.\d{1,9}$/), { seed: 1, numRuns: 2000 });
  expect(columnsOf(['y', ...cells].join('\n')).y).toEqual(cells.map(Number));
  expect(columnsOf(['y', ...cells].join('\n').replaceAll('.', ',')).y).toEqual(cells.map(Number));
});

test('any text is read without a crash, and its spans lie inside it', () => {
  const piece = fc.constantFrom(
    ...'x y 1 2,5 1.234 , , ; " # % - Total'.split(' '),
    '\n',
    '\n',
    '\r',
    '\t',
    ' ',
    '\ufeff',
  );
  const check = (pieces: string[]) => {
    const text = pieces.join('');
    const { diagnostics, written } = analyze({ name: 'a.optim', text: MEAN }, { readFile: () => text });
    const columns = (written[1] ?? []).flatMap((each) => [each, each.column.values.span ?? each]);
    for (const { file, start, end } of [...diagnostics.map(({ span }) => span), ...columns]) {
      if (file === 1) expect(0 <= start && start <= end && end <= text.length).toBe(true);
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), check), { seed: 1, numRuns: 1000 });
});

test.each([
  ['Operator;Anna\nh;m\n1;2\n2;4\n3;6\n', 'h', 'm'],
  ['Time;Level\nh;m\n1;2\n2;4\n3;6\n', 'Time', 'Level'],
  ['site,depth,x,y\nA,NA,1,2\nB,5,2,4\nC,6,3,6\n', 'x', 'y'],
  ['site,depth,y\nA,,2\nB,5,4\nC,6,6\n', '(y/2)', 'y'],
  ['site,depth,y\nA,NA,2\nB,5,4\nC,6,6\n', '(y/2)', 'y'],
])('the headings of %j are found', async (table, x, y) => {
  const result = await solved(`data "a.csv"\nvar k\nminimize sum((k*${x} - ${y}).^2)`, { 'a.csv': table });
  expect(result).toMatchObject({ status: 'optimal', fit: { residuals: 3 } });
  expect(result.variables[0].value).toBeCloseTo(2, 6);
});
