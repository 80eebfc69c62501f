// Times two shapes of problem that are hard on a sparse solver: an L1 fit, whose few columns are dense, and a portfolio
// with a dense covariance. Usage: node bench/shapes.mjs [DIST], where DIST is another build's dist folder.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { CLI, timed } from './support.mjs';

const ASSETS = 1000;
const FACTORS = 10;
const cli = join(process.argv[2] ?? dirname(CLI), 'cli.js');
const folder = mkdtempSync(join(tmpdir(), 'multiplier-bench-'));
let state = 1;
const random = () => (state = (state * 16807) % 2147483647) / 2147483647;
const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));

function report(title, text) {
  const file = join(folder, 'problem.optim');
  writeFileSync(file, text);
  const { ms, result } = timed(process.execPath, [cli, 'solve', file, '--json'], 120);
  console.log(`${title}: ${result.status}, ${result.objective}, in ${(ms / 1000).toFixed(2)} s`);
}

for (const rows of [10_000, 100_000]) {
  const lines = list(rows, (k) => `${(10 * k) / rows},${(2 + (30 * k) / rows + random() - random()).toFixed(5)}`);
  writeFileSync(join(folder, 'points.csv'), `t,y\n${lines.join('\n')}\n`);
  report(`L1 fit, ${rows} rows`, 'data "points.csv"\nvar a, b\nminimize sum(abs(a + b*t - y))\n');
}

const loads = list(ASSETS, () => list(FACTORS, () => random() - 0.4));
const covariance = (i, j) => loads[i].reduce((sum, load, k) => sum + 0.01 * load * loads[j][k], i === j ? 0.02 : 0);
report(
  `Portfolio, ${ASSETS} assets`,
  `param Q = [${list(ASSETS, (i) => list(ASSETS, (j) => covariance(i, j).toFixed(6)).join(', ')).join(';\n')}]
param mu = [${list(ASSETS, () => (0.02 + 0.1 * random()).toFixed(4)).join('; ')}]
var x {1..${ASSETS}} >= 0
minimize x' * Q * x
sum(x) = 1
mu' * x >= 0.1
`,
);
rmSync(folder, { recursive: true });
