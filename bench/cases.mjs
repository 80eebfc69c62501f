// Times the command line on each problem in some folders of cases, and lists the slowest.
// Usage, after a build: node bench/cases.mjs test/cases/modelling test/cases/dynamics

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { solveFile } from './support.mjs';

const LISTED = 5;

for (const folder of process.argv.slice(2)) {
  const runs = readdirSync(folder)
    .filter((name) => /\.(?:optim|mod)$/.test(name))
    .map((name) => ({ name, ...solveFile(join(folder, name), 60) }))
    .sort((a, b) => b.ms - a.ms);
  console.log(`${folder}: ${runs.length} problems`);
  for (const { name, ms, result } of runs.slice(0, LISTED))
    console.log(`  ${name}: ${result.status} in ${Math.round(ms)} ms`);
}
