// Holds the estimates and standard errors of seeded likelihoods against SciPy's.
// Usage, after a build: node bench/likelihoods.mjs COUNT PYTHON, where that Python has SciPy.

import { join } from 'node:path';
import { solve } from '../dist/api.js';
import { timed } from './support.mjs';

const [count, python] = process.argv.slice(2);
const tally = { problems: Number(count), agreed: 0, falseClaims: 0 };
for (const [seed, { text, values, errors }] of timed(
  python,
  [join(import.meta.dirname, 'likelihoods.py'), count],
  600,
).result.entries()) {
  const { variables, message } = await solve(text, { options: { search: 'local' } });
  const isGiven = variables.every(({ standardError }) => standardError !== undefined);
  const agrees = variables.every(
    ({ value, standardError }, j) =>
      Math.max(Math.abs(value - values[j]), Math.abs(standardError - errors[j])) <= 1e-3 * errors[j],
  );
  if (!agrees) console.log(`${seed}: ${isGiven ? 'FALSE' : message}`);
  tally.agreed += Number(agrees);
  tally.falseClaims += Number(isGiven && !agrees);
}
console.log(JSON.stringify(tally));
