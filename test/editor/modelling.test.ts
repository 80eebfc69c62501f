import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useWindow } from './window';

const window = useWindow({
  'wire.optim': '',
  'cart.optim': '',
  '.vscode/settings.json': '{}',
  'plan.optim': readFileSync('test/cases/duality/ranges.optim'),
  'runs.xlsx': readFileSync('test/api/workbooks/libreoffice.xlsx'),
  'groups.optim':
    'data "runs.xlsx"\nvar top {strain}\nvar half >= 0\nminimize sum((top[strain] .* dose/(half + dose) - rate).^2)\n',
});

async function typeAndSolve(name, text) {
  await window.open(name);
  await window.page.keyboard.type(text, { delay: 5 });
  return window.verdictAfter(() => window.pressSolve());
}

test('a problem with units, a function and an either-or is typed and solved', async () => {
  const verdict = await typeAndSolve(
    'wire.optim',
    `area(d) = pi*d^2/4
var d >= 1 mm
minimize 7850 kg/m^3 * area(d) * 2 m to g
stress: 5 kN / area(d) <= 250 MPa
stock: d <= 4 mm or d >= 6 mm
`,
  );
  expect(verdict).toMatch(/^Optimal\s+objective 443\.907\d* g/);
  expect(await window.rows('Variables')).toEqual([['d', '6', 'mm']]);
  expect((await window.rows('Constraints'))[1]).toEqual(expect.arrayContaining(['d >= 6 mm', 'g/mm']));
  await expect.poll(() => window.editorText()).toContain('d = 6 mm');
  await window.screenshot('units');
});

test('a differential equation is typed and solved, and its functions are the first charts', async () => {
  window.write('.vscode/settings.json', JSON.stringify({ 'workbench.colorTheme': 'Default Dark Modern' }));
  const verdict = await typeAndSolve(
    'cart.optim',
    `var T >= 0
var x(t), v(t), u(t) for t in [0, T]
minimize T
x' = v, v' = u
force: -1 <= u <= 1
v <= 1.5
x(0) = 0, v(0) = 0, x(T) = 6, v(T) = 0
`,
  );
  expect(Number(/objective (\S+)/.exec(verdict)[1])).toBeCloseTo(5.5, 3);
  expect(verdict).toContain('estimated relative error');
  const charts = await window.charts('main');
  expect(charts.slice(0, 5).map((chart) => chart.split(':')[0])).toEqual([
    'x',
    'v',
    'u',
    'Costate of x',
    'Costate of v',
  ]);
  expect(charts[1]).toContain('limit 1.5');
  await window.screenshot('dynamics');
  const fold = await window.unfold('kkt');
  await fold.getByText('Transversality').scrollIntoViewIfNeeded();
  expect(await fold.locator('.katex-error').count()).toBe(0);
  await window.screenshot('dynamics-kkt');
  await fold.locator('summary').click();
});

test('a fitted equation is drawn through its data', async () => {
  await window.solve('kinetics-fit.optim');
  expect((await window.charts('#trajectories'))[1]).toMatch(/^B \(mol\/L\): B observed, 10 points/);
  await window.screenshot('kinetics');
});

test('the slider for c closes the duality gap', async () => {
  await window.solve('duality-gap.optim');
  const fold = await window.unfold('duality');
  const said = () => fold.locator('#augmented-gap').innerText();
  await expect.poll(said).toMatch(/leaves a gap of 0\.2/);
  expect(await fold.innerText()).toContain('dual value is -0.5, which leaves a gap of 0.25. Both are proved');
  await fold.getByRole('table').scrollIntoViewIfNeeded();
  await window.screenshot('duality-open');
  window.write('.vscode/settings.json', '{}');
  for (let stop = 0; stop < 5; stop++) await fold.getByRole('slider').press('ArrowRight');
  await expect.poll(said).toContain('closes the gap');
  await fold.getByLabel('Function').first().selectOption('phi4');
  await expect.poll(said).toContain('φ4, the augmented Lagrangian closes the gap');
  await window.screenshot('duality-closed');
  await fold.locator('summary').click();
});

test('a linear problem has its ranges', async () => {
  await window.solve('plan.optim');
  await (await window.unfold('ranges')).getByRole('table').last().scrollIntoViewIfNeeded();
  expect(await window.rows('Ranges of the costs')).toEqual([
    ['x', '2', '0', '3', '0', '7.5'],
    ['y', '6', '0', '5', '2', '∞'],
  ]);
  await window.screenshot('ranges');
});

test("a workbook's missing value is skipped by the quick fix, and its groups are drawn", async () => {
  await window.open('groups.optim');
  await window.editor.locator('.squiggly-error').first().waitFor();
  await window.goTo(1, 3);
  await window.page.keyboard.press('Control+.');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: 'Skip the rows' }).waitFor();
  await window.page.keyboard.press('Enter');
  await expect.poll(() => window.editorText()).toContain('skip missing');
  expect(await window.verdictAfter(() => window.pressSolve())).toContain('1 of the 8 rows');
  expect((await window.charts('#fit'))[0]).toMatch(/wild, 3 points.*mutant, 4 points.*mutant, fitted/);
  await window.screenshot('groups');
});
