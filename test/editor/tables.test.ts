import { expect, test } from 'vitest';
import { LARGE, STEPPED_LANDING } from './problems';
import { useWindow } from './window';

const window = useWindow({
  'large.optim': LARGE,
  'landing.optim': STEPPED_LANDING,
  'markup.optim': `var x{{'<img src=a>', '<b>b</b>'}} >= 1\nminimize x['<img src=a>']^2 + x['<b>b</b>']\n`,
});

const names = async (table: string) => (await window.rows(table)).map(([name]) => name);
const button = (within: string, name: string) =>
  window.panel.locator(within).getByRole('button', { name, exact: true });

test('rows sort, filter and lead to their source line, by keyboard', async () => {
  await window.solve('paper-3.optim');
  await button('#constraints', 'Multiplier').press('Enter');
  await expect.poll(() => names('Constraints')).toEqual(['g3', 'g1', 'g2']);
  await window.page.keyboard.press('Enter');
  await expect.poll(() => names('Constraints')).toEqual(['g2', 'g1', 'g3']);
  await window.panel.getByLabel('Active only').press('Space');
  await expect.poll(() => names('Constraints')).toEqual(['g1', 'g3']);
  await button('#constraints', 'g3').press('Enter');
  await expect.poll(() => window.statusText('editor.selection')).toMatch(/^Ln 8,/);
});

test('the iterations are listed, with the paths of the multipliers', async () => {
  await window.unfold('iterations');
  const rows = await window.rows('Iterations');
  expect(rows.map(([k]) => Number(k))).toEqual([...rows.keys()]);
  expect([rows[0].slice(2, 4), rows.at(-1)?.[2]]).toEqual([['0', '-5'], '-44']);
  expect(await window.charts('#iterations')).toEqual([expect.stringMatching(/g1, .* to 1; g2, .*; g3, .* to 2$/)]);
  await window.screenshot('iterations');
});

test('an indexed variable is one row until it is opened, and can be plotted', async () => {
  await window.solve('landing.optim');
  expect(await names('Variables')).toEqual(['height', 'speed', 'thrust'].map((name) => expect.stringContaining(name)));
  await button('#variables', 'Plot height').click();
  await button('#variables', 'Plot thrust').click();
  await expect
    .poll(() => window.charts('#variables'))
    .toEqual([expect.stringMatching(/height, 101 points from 780 to /), expect.stringMatching(/thrust, 100 points/)]);
  await window.panel.locator('#variables canvas').last().scrollIntoViewIfNeeded();
  await window.screenshot('trajectory');
  await button('#variables', 'height').click();
  await expect.poll(() => names('Variables')).toContain('height[23]');
});

test('of 100,000 rows only a page is drawn, and any can be found', async () => {
  expect(await window.solve('large.optim')).toMatch(/^Optimal/);
  await button('#variables', 'x').click();
  await button('#variables', 'Plot x').click();
  const plot = window.panel.locator('#variables canvas');
  await expect
    .poll(() => plot.evaluate((canvas) => canvas.getBoundingClientRect().bottom <= innerHeight + 1))
    .toBe(true);
  await button('#variables', 'Last page').click();
  await expect.poll(() => names('Variables')).toEqual(['x[100000]']);
  await button('#variables', 'Value').click();
  await expect.poll(async () => (await window.rows('Variables')).length).toBe(25);
  expect(Number((await window.rows('Variables'))[1].at(-1))).toBeCloseTo(1, 5);
  await window.screenshot('large');
  await window.panel.getByLabel('Filter variables by name').fill('[77777]');
  await expect.poll(() => names('Variables')).toEqual([expect.any(String), 'x[77777]']);
  expect(await window.panel.locator('#trust summary').innerText()).toContain('not checked');
});

test('a name that looks like markup stays text', async () => {
  await window.solve('markup.optim');
  expect(await names('Variables')).toContain("x['<img src=a>']");
  await (await window.unfold('kkt')).locator('.katex').first().waitFor();
  expect(await window.panel.locator('img, tbody b, .katex-error').count()).toBe(0);
});
