// Prints the table of φ1 to φ4 under both methods, on the Hock-Schittkowski models of a folder.
// Usage, after a build: node bench/phi.mjs FOLDER
import { readSourceFile, solve } from '../dist/api.js';
import { FEASIBLE, listModels } from './support.mjs';

const PHIS = ['phi1', 'phi2', 'phi3', 'phi4'];
const models = listModels(process.argv[2], '^hs\\d{3}$');

async function run({ file }, options) {
  const input = { file: { name: file, text: readSourceFile(file) } };
  const { status, violation, history } = await solve(input, {
    options: { ...options, timeLimit: 10, search: 'local' },
  });
  const steps = history.reduce((sum, { innerSteps }) => sum + innerSteps, 0);
  return { solved: status === 'optimal' && violation <= FEASIBLE, iterations: history.length - 1, steps };
}

console.log(
  '| Method | φ | Solved | Solved by all four | Iterations | Newton steps | Fewer, more iterations than φ1 |',
);
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const method of ['safeguarded', 'paper']) {
  const table = [];
  for (const model of models) {
    table.push([]);
    for (const phi of PHIS) table.at(-1).push(await run(model, { method, phi }));
  }
  const common = table.filter((runs) => runs.every(({ solved }) => solved));
  PHIS.forEach((phi, p) => {
    const geometricMean = (key) =>
      Math.exp(common.reduce((sum, runs) => sum + Math.log(Math.max(1, runs[p][key])), 0) / common.length).toFixed(1);
    const differing = (sign) => common.filter((runs) => sign * (runs[p].iterations - runs[0].iterations) > 0).length;
    const solved = table.filter((runs) => runs[p].solved).length;
    const versus = p === 0 ? '' : `${differing(-1)}, ${differing(1)}`;
    const cells = [method, phi, solved, common.length, geometricMean('iterations'), geometricMean('steps'), versus];
    console.log(`| ${cells.join(' | ')} |`);
  });
}
