import { expect, test } from 'vitest';
import { CONFLICT, RUGGED } from './problems';
import { useWindow } from './window';

const window = useWindow({
  'wells.optim': 'var x, y\nminimize (x^2 - 1)^2 + y^2 + x/4\nsubject to ring: x^2 + y^2 <= 4\nstart x = 1.5, y = 1\n',
  'rugged.optim': RUGGED,
  'cubic.optim': 'var x\nminimize x^3 - 3x\nstart x = 2\n',
  'split.optim': `var x {1..40} binary
var over {1..5} >= 0
var under {1..5} >= 0
param a {i in 1..5, j in 1..40} = floor(50 + 49 sin(i * j^2))
minimize sum {i in 1..5} (over[i] + under[i])
half {i in 1..5}: sum {j in 1..40} a[i, j] * x[j] + under[i] - over[i] = floor(sum {j in 1..40} a[i, j] / 2)
`,
  'whole.optim': 'var n integer >= 1\nvar x\nminimize 4(n - 2.7)^2 + (x - n)^2\ncap: x <= 2.5\n',
  'apart.optim': `${CONFLICT}option search = local\n`,
});

const button = (name: string) => window.panel.getByRole('button', { name });

/** The headline's icon, and the status bar's. */
async function icons(): Promise<(string | undefined)[]> {
  const inPanel = await window.panel.locator('#verdict h1 .icon').getAttribute('class');
  const inBar = await window.statusItem('multiplier.status').locator('.codicon').getAttribute('class');
  return [inPanel?.replace('icon ', ''), /codicon-(\S+)/.exec(inBar ?? '')?.[1]];
}

test('a better optimum than the start’s is announced and marked', async () => {
  expect(await window.solve('wells.optim')).toMatch(
    /^Not the best\s+objective 0\.24.*a better one exists: -0\.25\d+, which is proved global.*on line 2 is not known to be convex/s,
  );
  await expect.poll(icons).toEqual(['caution', 'warning']);
  expect((await window.rows('Local optima')).map(([number]) => number)).toEqual(['1', '2 (answer)']);
  await window.screenshot('search-better');
  const fold = await window.unfold('landscape');
  await expect
    .poll(async () => (await window.charts('#landscape'))[0])
    .toMatch(/Marked: \(0\.96\d+, 0\), \(-1\.03, 0\)$/);
  await fold.locator('canvas').scrollIntoViewIfNeeded();
  await window.screenshot('search-landscape');
  await fold.locator('summary').click();
});

test('one click takes it, and only then is there a green tick', async () => {
  expect(await window.verdictAfter(() => button('Take the Better Optimum').click())).toMatch(
    /^Optimal\s+objective -0\.25.*global minimum, proved by branch and bound/s,
  );
  expect(await window.editorText()).toMatch(/start x = -1\.0\d+, y = 0/);
  await expect.poll(icons).toEqual(['good', 'check']);
  expect(await window.panel.locator('#search-actions').count()).toBe(0);
  await window.screenshot('search-proved');
});

test('an unproved answer gives its gap, and a further search can be watched and cancelled', async () => {
  expect(await window.solve('rugged.optim')).toMatch(/^Best found.*leaves a gap of [\d.]+%.*used up its budget/s);
  await expect.poll(icons).toEqual(['neutral', 'info']);
  await window.screenshot('search-unproved');
  const verdict = await window.verdictAfter(async () => {
    await button('Search Further').click();
    await window.panel.locator('#verdict[data-searching] + #search canvas').first().waitFor();
    await expect
      .poll(async () => (await window.charts('#search'))[0])
      .toMatch(/^Best value and bound: best, .*; bound, /);
    expect((await window.rows('Variables'))[0][0]).toContain('12');
    await window.screenshot('search-running');
    await button('Cancel').click();
  });
  expect(verdict).toMatch(/^Best found\s+objective -\d.*The search was cancelled/s);
  await window.screenshot('search-cancelled');
});

test('a direction without limit is announced, and the command follows it', async () => {
  expect(await window.solve('cubic.optim')).toMatch(/^Not the best\s+objective -2\s.*falls without limit elsewhere/s);
  await window.screenshot('search-runaway');
  expect(await window.verdictAfter(() => window.command('Search Further'))).toMatch(/^Unbounded/);
});

test('a problem is called infeasible only once that is proved', async () => {
  expect(await window.solve('apart.optim')).toMatch(/^No feasible point found.*As far as the search can tell/s);
  await window.screenshot('search-none-found');
  const verdict = await window.verdictAfter(() => button('Search Further').click());
  expect(verdict).toMatch(/^Infeasible\s+No feasible point exists.*traces to inside and beyond/s);
  await window.screenshot('search-infeasible');
});

test('an integer problem is proved, and a long one can be watched and cancelled', async () => {
  expect(await window.solve('whole.optim')).toMatch(/^Optimal\s+objective 0\.61.*proved by HiGHS.*variable held/s);
  expect((await window.rows('Variables'))[0].slice(0, 3)).toEqual(['n', 'held', '3']);
  await window.screenshot('integers-proved');
  const solved = window.solve('split.optim');
  await window.panel.getByText(/Choosing the discrete values: [\d,]{3,} boxes, best \d/).waitFor();
  expect((await window.charts('#search'))[0]).toMatch(/^Best value and bound: best, .*; bound, /);
  await window.screenshot('integers-running');
  await button('Cancel').click();
  expect(await solved).toMatch(/^Cancelled\s+objective \d.*feasible, but not known to be optimal/s);
  await window.screenshot('integers-cancelled');
});
