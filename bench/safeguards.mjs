// Switches each safeguard off in turn, and counts what is lost. docs/benchmarks.md has the figures.
// Usage: node bench/safeguards.mjs FOLDER [--tier small|large] [--only SAFEGUARDS] [--models REGEX] [--seconds 2] [--seeds 100]
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { FEASIBLE, listModels } from './support.mjs';

const ROOT = join(import.meta.dirname, '..');
const inMethod = (file) => `solver/safeguarded/${file}`;

/** For each safeguard: a file, and a text in it with what replaces it. */
// prettier-ignore
const SWITCHES = {
  scaling: [inMethod('scaled-problem'), '    point.x.set(x);', 'return;'],
  rescaling: [inMethod('runaway'), 'return isOffScale &&', 'return false &&'],
  'start search': ['solver/start', 'of SEARCH_RADII', 'of []'],
  'first multipliers': [inMethod('first-estimates'), 'maxNorm(estimate) <= MAX_ESTIMATE', 'false'],
  'first penalty': [inMethod('attempt'), 'if (opening.adaptsPenalty)', 'if (false)'],
  relenting: [inMethod('attempt'), '!this.schedule.relent()', 'true'],
  'barrier floor': [inMethod('schedule'), 'state.z.length > 0 ? BARRIER_PER_GAP', 'false ? BARRIER_PER_GAP'],
  recentering: [inMethod('subproblem'), 'mayJam &&', 'false &&'],
  filter: [inMethod('line-search'), 'halvings <= FILTER_HALVINGS &&', 'false &&'],
  corrections: [inMethod('line-search'), 'if (r.length === 0) return false', 'return false'],
  damping: [inMethod('damping'), 'halvings >= MANY_HALVINGS ||', 'false &&'],
  centring: [inMethod('centring'), 'step.crossings < CROWD', 'true'],
  lift: [inMethod('barrier-lift'), 'isCut &&', 'false &&'],
  'relative shift': [inMethod('damping'), 'this.indefiniteSteps <= INDEFINITE_STEPS', 'true'],
  drift: [inMethod('damping'), 'if (maxNorm(dx) <= size)', 'if (true)'],
  steadying: [inMethod('newton-step'), 'if (this.rowsMayConflict)', 'if (false)'],
  lengthening: [inMethod('line-search'), 'length === 1 &&', 'false &&'],
  'fit step': [inMethod('subproblem'), 'if (state.problem.isFit)', 'if (false)'],
  saddles: [inMethod('attempt'), 'if (mayBeSaddle &&', 'if (false &&'],
  'gain test': [inMethod('attempt'), '&& this.isStillGaining()', '&& false'],
  'barrier gain': [inMethod('attempt'), 'heldUp > 1 ?', 'false ?'],
  polish: [inMethod('attempt'), 'polish(state, this.system)', 'undefined'],
  'polish reach': [inMethod('polish'), '<= reach', '<= Infinity'],
  ray: [inMethod('runaway'), '!referee.isFarOut(x)', 'true'],
  restoration: ['descent/course', "!trace.wasFeasible || outcome.reason === 'subproblem-unbounded'", 'false'],
  'first scale': ['scale/first-guess', 'return isOrdinary ?', 'return true ?'],
  resizing: ['descent/settling', 'if (!isMisjudged(', 'if (true || !isMisjudged('],
  logarithms: ['descent/settling', 'if (!logarithms)', 'if (true)'],
  'second try': ['descent/settling', '() => restarted(course, first.frame', '() => undefined && restarted(course, first.frame'],
  'other units': ['descent/settling', 'const other = isInconclusive(', 'const other = false && isInconclusive('],
  crawl: [inMethod('attempt'), 'this.crawls >= MAX_CRAWLS', 'false'],
  corner: ['descent/corner', 'inwards.size === 0', 'true'],
  walk: ['descent/plateau', 'variables.length === 0', 'true'],
  'faint slopes': ['referee/faint-slopes', 'if (suspects.length === 0) return;', 'return;'],
  'masked slopes': ['referee/kkt-check', 'masked > tolerance', 'false'],
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(['tier', 'only', 'models', 'seconds', 'seeds'].map((name) => [name, { type: 'string' }])),
});
const models = listModels(positionals[0], options.models).filter(({ tier }) => tier === (options.tier ?? 'small'));

async function sourceWithout(safeguard) {
  const [file, text, replacement] = SWITCHES[safeguard] ?? [];
  const switchOff = ({ path }) => {
    const source = readFileSync(path, 'utf8');
    if (!source.includes(text)) throw new Error(`The switch for ${safeguard} no longer fits the source.`);
    return { contents: source.replace(text, replacement), loader: 'ts' };
  };
  const outfile = join(ROOT, 'test-output', `without ${safeguard} ${process.pid}.cjs`);
  await build({
    stdin: {
      contents:
        "export * from './src/api'; export * from './test/solver/families'; export * from './test/claims/families';",
      resolveDir: ROOT,
    },
    plugins: file
      ? [{ name: 'off', setup: (bundler) => bundler.onLoad({ filter: RegExp(`${file}.ts$`) }, switchOff) }]
      : [],
    ...{ outfile, bundle: true, external: ['highs'], platform: 'node', logLevel: 'error' },
  });
  return createRequire(import.meta.url)(outfile);
}

function casesIn(root, readSourceFile) {
  return readdirSync(root).flatMap((folder) =>
    JSON.parse(readFileSync(join(root, folder, 'expected.json'), 'utf8'))
      .filter(({ args, error }) => !args && !error)
      .map(({ file, status, objective }) => {
        const path = join(root, folder, file);
        const isClose = (value) =>
          objective === undefined || Math.abs(value - objective) <= 1e-3 * (Math.abs(objective) || 1);
        const holds = (result) => [status].flat().includes(result.status) && isClose(result.objective);
        return { name: file, file: { name: path, text: readSourceFile(path) }, holds };
      }),
  );
}

function inUnits(families) {
  const judged = (make) => (seed) => {
    const { text, fault, isReached } = make(seed);
    return { text, holds: (result) => !fault(result) && isReached(result) };
  };
  return Object.fromEntries(
    ['equilibrium', 'box', 'orbit', 'circuit', 'product'].map((name) => [name, judged(families[name])]),
  );
}

/** The Newton steps of each model and seeded problem that is solved. */
async function solvedWithout(safeguard, among) {
  const { solve, readSourceFile, FAMILIES, CLAIM_FAMILIES } = await sourceWithout(safeguard);
  const isSolved = ({ status, violation }) => status === 'optimal' && violation <= FEASIBLE;
  const problems = [
    ...models.map(({ name, file }) => ({ name, file: { name: file, text: readSourceFile(file) }, holds: isSolved })),
    ...casesIn(join(ROOT, 'test/cases'), readSourceFile),
    ...Object.entries({ ...FAMILIES, ...inUnits(CLAIM_FAMILIES) }).flatMap(([family, make]) =>
      Array.from({ length: Number(options.seeds ?? 100) }, (_, seed) => make(seed)).map(({ text, holds }, seed) => ({
        name: `${family}#${seed}`,
        file: { name: 'seeded.optim', text },
        holds,
      })),
    ),
  ];
  const steps = new Map();
  for (const { name, file, holds } of problems.filter((problem) => among?.has(problem.name) ?? true)) {
    const result = await solve(
      { file, readFile: readSourceFile },
      { options: { timeLimit: Number(options.seconds ?? 2), search: 'local' } },
    );
    if (holds(result))
      steps.set(
        name,
        result.history.reduce((sum, row) => sum + row.innerSteps, 1),
      );
  }
  return steps;
}

function listed(names) {
  const counts = new Map();
  for (const name of names.map((each) => each.replace(/#\d+/, '#'))) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (
    [...counts].map(([name, count]) => (name.endsWith('#') ? `${count} ${name.slice(0, -1)}` : name)).join(', ') ||
    'none'
  );
}

const withAll = await solvedWithout('nothing');
console.log(`With all safeguards, ${withAll.size} are solved.`);
for (const safeguard of Object.keys(SWITCHES).filter((name) => RegExp(options.only ?? '').test(name))) {
  const without = await solvedWithout(safeguard, withAll);
  const onlyIn = (a, b) => listed([...a.keys()].filter((name) => !b.has(name)));
  const ratios = models.map(({ name }) => Math.log(without.get(name) / withAll.get(name))).filter(Number.isFinite);
  const steps = Math.exp(ratios.reduce((sum, ratio) => sum + ratio, 0) / ratios.length).toFixed(3);
  console.log(`${safeguard}: steps × ${steps}; lost ${onlyIn(withAll, without)}`);
}
