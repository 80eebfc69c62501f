import { parentPort, workerData } from 'node:worker_threads';
import { checkpointFor, runnerFor } from '../search/runner';
import { STOP, takeStarts, type StartJob } from '../search/starts/protocol';
import { load, type Sources } from './load';
import type { OptionLayers } from './resolve-options';

/** The problem is read again from the very texts that the first thread read. */
type Job = StartJob<Sources & { layers: OptionLayers }>;

async function work({ problem, deadline, recordsPath, counters }: Job): Promise<void> {
  const { file, dataFiles, texts, layers } = problem;
  const shouldStop = (): boolean => Atomics.load(counters, STOP) !== 0;
  const { ready } = await load({ file, dataFiles, readFile: (path) => texts.get(path) }, layers, { shouldStop });
  if (!ready) return;
  const runner = runnerFor(ready, checkpointFor(deadline, shouldStop), recordsPath);
  for (const finished of takeStarts(counters, ready.options.starts, (index) => runner.run(index)))
    parentPort?.postMessage(finished);
}

void work(workerData as Job);
