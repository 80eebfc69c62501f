import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';

/** VS Code calls this in its extension host, whichever launcher started it. */
export async function run(): Promise<void> {
  const mocha = new Mocha({ timeout: 60_000 });
  // The tests are in this bundle, so mocha has no files to load and its globals are set up here.
  mocha.suite.emit('pre-require', globalThis, 'suite', mocha);
  await import('./solving.test');
  await import('./holding-up.test');
  await import('./source-marks.test');
  await import('./files.test');
  const { passes = 0, failures = 1 } = await new Promise<Partial<Mocha.Stats>>((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats ?? {}));
  });
  writeFileSync(join(__dirname, 'report.json'), JSON.stringify({ numPassedTests: passes, numFailedTests: failures }));
  if (failures > 0) throw new Error(`${failures} of the extension's tests failed.`);
}
