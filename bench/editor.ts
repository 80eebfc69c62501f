// Times the installed extension in a real editor. Usage: npm run bench:editor
import { setTimeout as pause } from 'node:timers/promises';
import { max, median, range } from 'd3-array';
import type { Locator } from 'playwright-core';
import { startCodeServer } from '../scripts/code-server.mjs';
import { ENDLESS, LARGE } from '../test/editor/problems';
import { Workbench } from '../test/editor/workbench';

const ACTIVATIONS = 5;
const REPEATS = 10;
/** Lets the editor finish what the last step set off, as it does between a user's actions. */
const SETTLE_MILLISECONDS = 700;
const FINISHED = '#verdict[aria-busy="false"]';
/** The first run's result counts, although a search may still follow it. */
const DRAWN = `${FINISHED}, #verdict[data-searching]`;

const workbench = new Workbench();

async function report(name: string, repeats: number, measure: () => Promise<number>, target = Infinity) {
  const times: number[] = [];
  while (times.length < repeats) times.push(await measure());
  const [middle = NaN, worst = NaN] = [median(times), max(times)];
  const verdict = target === Infinity ? '' : ` (target ${target} ms)`;
  const figures = Object.entries({ median: middle, first: times[0], worst }).map(
    ([label, time]) => `${label} ${time.toFixed(0)} ms`,
  );
  console.log(`${name}: ${figures.join(', ')}, of ${repeats}${verdict}`);
  if (!(middle <= target)) process.exitCode = 1;
}

/** From the input event that `action` causes in `source`, to the first frame in which the panel has changed and has a result. */
async function timeToDraw(source: Locator, event: 'keydown' | 'click', action: () => Promise<void>): Promise<number> {
  await pause(SETTLE_MILLISECONDS);
  // Each promise is in a list, so that it is not awaited before the action.
  const began = await source.evaluateHandle(
    (element, type) => [
      new Promise<number>((resolve) =>
        element.addEventListener(type, ({ timeStamp }) => resolve(performance.timeOrigin + timeStamp), {
          capture: true,
          once: true,
        }),
      ),
    ],
    event,
  );
  const drawn = await workbench.panel.locator('main').evaluateHandle(
    (main, finished) => [
      new Promise<number>((resolve) => {
        const observer = new MutationObserver(() => {
          if (!main.querySelector(finished)) return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.timeOrigin + performance.now())));
        });
        observer.observe(main, {
          subtree: true,
          attributeFilter: ['data-run', 'aria-busy', 'data-searching', 'aria-sort'],
        });
      }),
    ],
    DRAWN,
  );
  await action();
  return (await drawn.evaluate(([time]) => time)) - (await began.evaluate(([time]) => time));
}

const timeClick = (button: Locator) => timeToDraw(button, 'click', () => button.click());

async function timeSolve(): Promise<number> {
  const { page, panel } = workbench;
  await workbench.goTo(1);
  const time = await timeToDraw(page.locator('html'), 'keydown', () => page.keyboard.press('Control+Enter'));
  const status = await panel.locator(`${FINISHED} h1`).innerText();
  if (!['Optimal', 'Best found', 'Not the best'].includes(status)) throw new Error(`The solve ended as ${status}.`);
  return time;
}

async function timeCancel(): Promise<number> {
  await workbench.panel.getByRole('button', { name: /^Solve/ }).click();
  await workbench.panel.getByText(/^Iteration \d/).waitFor();
  return timeClick(workbench.panel.getByRole('button', { name: 'Cancel' }));
}

async function runningExtension(name: string): Promise<Locator> {
  await workbench.command('Developer: Show Running Extensions');
  const { page } = workbench;
  return page.locator('.runtime-extensions-editor .monaco-list-row', { has: page.getByText(name, { exact: true }) });
}

/** The editor's own figure, which covers loading the code and running `activate`, in a new extension host. */
async function timeActivation(): Promise<number> {
  await workbench.command('View: Close Editor');
  await workbench.reload();
  await workbench.statusItem('multiplier.status').waitFor();
  const text = await (await runningExtension('Multiplier')).getByText(/Activation: \d+ms/).innerText();
  return Number(/\d+/.exec(text)?.[0]);
}

/** The built-in Emmet wakes on any file, and the editor counts its loading against an extension that wakes with it. */
async function disableEmmet(): Promise<void> {
  await (await runningExtension('Emmet')).click({ button: 'right' });
  await workbench.page.getByRole('menuitem', { name: 'Disable', exact: true }).hover();
  await workbench.page.keyboard.press('Enter');
}

const server = await startCodeServer({ vsix: 'multiplier.vsix' });
try {
  await workbench.launch(server.address, { 'endless.optim': ENDLESS, 'large.optim': LARGE });
  await workbench.solve('tin-can.optim');
  for (const name of range(1, 5).map((number) => `paper-${number}.optim`)) {
    await workbench.open(name);
    await report(`Solve to drawn result, ${name}`, REPEATS, timeSolve, 200);
  }
  await workbench.open('endless.optim');
  await report('Cancel to drawn best point, 300 variables', REPEATS, timeCancel, 200);

  await workbench.solve('large.optim');
  const button = (name: string) => workbench.panel.locator('#variables').getByRole('button', { name, exact: true });
  await button('x').click();
  for (const column of ['Value', 'Name'])
    await report(`Sort 100,000 rows by ${column}`, 6, () => timeClick(button(column)));

  await workbench.open('paper-3.optim');
  await runningExtension('Multiplier');
  await report('Activation, with the loading of Emmet', ACTIVATIONS, timeActivation);
  await disableEmmet();
  await report('Activation, without Emmet', ACTIVATIONS, timeActivation, 100);
} finally {
  await workbench.close();
  await server.stop();
}
