import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

/** Each of these has an `assembly` folder, whose index.ts adds to the one module. */
const LAYERS = ['engine', 'linalg', 'graph', 'derivatives', 'reformulation', 'solver', 'referee', 'bounds'];
/** Both TypeScript and AssemblyScript read these. */
const SHARED = [
  'src/linalg/outcome.ts',
  'src/graph/op.ts',
  'src/derivatives/tokens.ts',
  'src/solver/thresholds.ts',
  'src/referee/thresholds.ts',
  'src/bounds/convexity/degree.ts',
];
const BUILDERS = ['scripts/build-assembly.mjs', 'scripts/assembly-bindings.mjs'];
const TARGET = 'src/engine/passes.generated.ts';
const MODULE = 'src/engine/module.generated.ts';
// prettier-ignore
const FLAGS = [
  '--optimizeLevel', '3', '--runtime', 'stub', '--noAssert', '--uncheckedBehavior', 'always', '--enable', 'simd,threads',
  '--importMemory', '--noExportMemory', '--sharedMemory', '--initialMemory', '4', '--maximumMemory', '65536',
  ...(process.env.DEBUG ? ['--debug'] : []),
];

const filesIn = async (folder) => (await readdir(folder)).sort().map((name) => `${folder}/${name}`);

async function digestOf(paths) {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const path of paths) hash.update(await readFile(path));
  return hash.digest('hex');
}

/** Compiles the AssemblyScript into TypeScript modules, which are bundled like any other. */
export async function buildAssembly() {
  const folders = LAYERS.map((layer) => `src/${layer}/assembly`);
  const sources = [...(await Promise.all(folders.map(filesIn))).flat(), ...SHARED, ...BUILDERS];
  const heading = `// Built by scripts/build-assembly.mjs from sources with the digest ${await digestOf(sources)}.\n`;
  // The compiler takes seconds.
  if ((await readFile(TARGET, 'utf8').catch(() => '')).startsWith(heading)) return;
  const { default: asc } = await import('assemblyscript/asc');
  const { writeBindings } = await import('./assembly-bindings.mjs');
  const entries = folders.map((folder) => `${folder}/index.ts`);
  let bytes;
  const { error } = await asc.main([...entries, '--outFile', 'module.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (bytes = contents),
  });
  if (error) throw error;
  await writeFile(MODULE, `export const MODULE_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`);
  await writeFile(TARGET, heading + writeBindings(entries));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildAssembly();
