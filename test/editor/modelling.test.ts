import { expect, test } from 'vitest';
import { useWindow } from './window';

const window = useWindow({ 'wire.optim': '', 'cart.optim': '', '.vscode/settings.json': '{}' });

async function typeAndSolve(name, text) {
  await window.open(name);
  await window.page.keyboard.type(text, { delay: 15 });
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
