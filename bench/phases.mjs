// Samples one cold solve of each model, and prints each phase's mean share of the time.
// Usage: node bench/phases.mjs FOLDER [PATTERN]
import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import { bundleSource, listModels, timed } from './support.mjs';

/** A sample belongs to the innermost of these functions on its stack. */
const PHASES = {
  analyze: 'parse',
  buildModel: 'expand',
  reformulate: 'reformulate',
  CompiledProblem: 'compile',
  SparseLdl: 'order and analyse',
  factorWith: 'factor',
  solveRefined: 'solve with the factors',
  solveRoughly: 'solve with the factors',
  runSolver: 'other work of the method',
  reportOn: 'check',
  leavePlateaus: 'check',
  tryConvexity: 'prove',
  resultOf: 'explain and tabulate',
  print: 'print',
  '(garbage collector)': 'collect garbage',
};

function sharesOf({ nodes, samples }) {
  const phases = new Map();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const label = ({ id, callFrame, children = [] }, outer) => {
    phases.set(id, Object.hasOwn(PHASES, callFrame.functionName) ? PHASES[callFrame.functionName] : outer);
    for (const child of children) label(byId.get(child), phases.get(id));
  };
  label(nodes[0], 'other');
  const shares = {};
  for (const id of samples) shares[phases.get(id)] = (shares[phases.get(id)] ?? 0) + 1 / samples.length;
  return shares;
}

async function sample(bundle, name) {
  const { solve } = createRequire(import.meta.url)(bundle);
  const print = (result) => Buffer.from(JSON.stringify(result));
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  const result = await solve({ file: { name, text: readFileSync(name, 'utf8') } }, { options: { timeLimit: 10 } });
  print(result);
  return { status: result.status, shares: sharesOf((await session.post('Profiler.stop')).profile) };
}

const [first, ...rest] = process.argv.slice(2);
if (first === '--sample') console.log(JSON.stringify(await sample(...rest)));
else {
  const bundle = bundleSource('api');
  const runs = listModels(first, rest[0])
    .filter(({ tier }) => tier !== 'small')
    .map(({ file }) => timed(process.execPath, [import.meta.filename, '--sample', bundle, file], 10).result)
    .filter(({ status }) => status === 'optimal');
  for (const phase of new Set([...Object.values(PHASES), 'other'])) {
    const mean = runs.reduce((sum, { shares }) => sum + (shares[phase] ?? 0), 0) / runs.length;
    console.log(`${phase}: ${(100 * mean).toFixed(0)}%`);
  }
  console.log(`${runs.length} models`);
}
