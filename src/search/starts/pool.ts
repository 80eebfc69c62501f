import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { SolveOptions } from '../ready-problem';
import type { Run } from '../runner';
import { wasInterrupted } from '../side-solve';
import { helperLimits } from './heap-share';
import { NEXT_START, STOP, takeStarts, type FinishedStart, type StartJob } from './protocol';

const POLL_MILLISECONDS = 5;

async function startWorkers(job: StartJob<unknown>, { workers, starts }: SolveOptions): Promise<Worker[]> {
  // Only a build has the worker's bundle; from source, this thread takes every start.
  const script = join(__dirname, 'start-worker.js');
  if (!existsSync(script)) return [];
  const [os, threads] = await Promise.all([import('node:os'), import('node:worker_threads')]);
  const count = Math.min(workers || os.availableParallelism(), starts) - 1;
  const limits = helperLimits(count, threads.workerData, process.memoryUsage().heapUsed / 2 ** 20);
  return limits.map((resourceLimits) => new threads.Worker(script, { workerData: job, resourceLimits }));
}

/**
 * The runs from each start, in order. This thread takes part, so a short job never waits for a worker
 * to boot. After an interruption the later starts are missing.
 */
export async function runStarts(
  job: Omit<StartJob<unknown>, 'counters'>,
  options: SolveOptions,
  runStart: (index: number) => Run,
  shouldStop?: () => boolean,
): Promise<Run[]> {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  counters[NEXT_START] = 1;
  const runs = new Map<number, Run>();
  const workers = await startWorkers({ ...job, counters }, options);
  let alive = workers.length;
  for (const worker of workers) {
    worker.on('message', ({ index, run }: FinishedStart) => runs.set(index, run));
    // The start that a dead worker held is run again below, where an error can be reported.
    worker.on('error', () => undefined).on('exit', () => alive--);
  }
  try {
    const first = runStart(0);
    runs.set(0, first);
    if (!wasInterrupted(first))
      for (const { index, run } of takeStarts(counters, options.starts, runStart)) runs.set(index, run);
    const taken = Math.min(options.starts, Atomics.exchange(counters, NEXT_START, options.starts));
    while (runs.size < taken && alive > 0) {
      if (shouldStop?.()) Atomics.store(counters, STOP, 1);
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
    return Array.from({ length: taken }, (_, index) => runs.get(index) ?? runStart(index));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
