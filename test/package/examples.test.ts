import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSourceFile, run, type Result } from '../../src/api';

const textOf = (name: string) => readFileSync(`examples/${name}`, 'utf8');
const solved = (name: string) =>
  run({ file: { name: `examples/${name}`, text: textOf(name) }, readFile: readSourceFile });
const valueOf = ({ variables }: Result, name: string) => variables.find((row) => row.name === name)?.value ?? NaN;

test.each(readdirSync('examples').filter((name) => !name.endsWith('.csv')))(
  '%s has a title, no warning, and an optimum with unique multipliers',
  async (name) => {
    expect(textOf(name)).toMatch(/^# [\w ]+: \w/);
    const result = await solved(name);
    expect(result).toMatchObject({ status: 'optimal', diagnostics: [], qualification: result.mesh ? null : 'LICQ' });
  },
);

test.each([
  ['paper-1.optim', 0.3004190265],
  ['paper-2.optim', 0.3004190265],
  ['paper-3.optim', -44],
  ['paper-4.optim', 680.6300573744],
  ['tin-can.optim', 2 * Math.PI * 3.5 ** 2 + (2 * 355) / 3.5],
])('%s has the optimum %d', async (name, objective) => {
  expect((await solved(name)).objective).toBeCloseTo(objective, 6);
});

test('the cooling fit recovers the constants that its readings were made from', async () => {
  const result = await solved('cooling-fit.optim');
  for (const [name, value] of Object.entries({ room: 21, excess: 68, rate: 0.045 }))
    expect(valueOf(result, name) / value).toBeCloseTo(1, 1);
});

test('both roads in use take the time that is the shadow price of the demand', async () => {
  const result = await solved('traffic.optim');
  const price = result.constraints[0].shadowPrice ?? NaN;
  expect(10 * (1 + 0.15 * (valueOf(result, 'motorway') / 2) ** 4)).toBeCloseTo(price, 5);
  expect(15 * (1 + 0.15 * (valueOf(result, 'high_street') / 1.5) ** 4)).toBeCloseTo(price, 5);
});

test('the ammonia mixture obeys the law of mass action', async () => {
  const result = await solved('ammonia.optim');
  const [N2, H2, NH3] = ['N2', 'H2', 'NH3'].map((name) => (200 * valueOf(result, name)) / valueOf(result, 'total'));
  expect(Math.log(NH3 ** 2 / (N2 * H2 ** 3))).toBeCloseTo(-2 * 4.67, 5);
});
