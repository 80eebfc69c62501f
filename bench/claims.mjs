// Runs many problems of the tests' seeded families, and counts the false claims and the answers reached.
// Usage, after a build: node bench/claims.mjs COUNT [FAMILY...]
import { solve } from '../dist/api.js';
import { loadSource } from './support.mjs';

const { CLAIM_FAMILIES } = loadSource('../test/claims/families');
const [count, ...chosen] = process.argv.slice(2);

for (const family of chosen.length > 0 ? chosen : Object.keys(CLAIM_FAMILIES)) {
  const tally = { problems: Number(count), reached: 0, proved: 0, falseClaims: 0 };
  for (let seed = 1; seed <= tally.problems; seed++) {
    const { text, options, request, fault, isReached } = CLAIM_FAMILIES[family](seed);
    const result = await solve(
      { file: { name: 'problem.optim', text } },
      { options: { timeLimit: 5, ...options }, ...request },
    );
    const wrong = result.status === 'invalid' ? result.message : fault(result);
    if (wrong || !isReached(result)) console.log(`${family} ${seed}: ${wrong ? `FALSE, ${wrong}` : result.message}`);
    tally.reached += Number(!wrong && isReached(result));
    tally.proved += Number(result.global?.proved === true);
    tally.falseClaims += Number(Boolean(wrong));
  }
  console.log(family, JSON.stringify(tally));
}
