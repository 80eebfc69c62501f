import type * as Os from 'node:os';
import type * as Threads from 'node:worker_threads';
import type { HelperStarter } from '../engine/instance';
import { NO_GUARD_FLAG } from '../engine/too-large';

const IDLE_MILLISECONDS = 500;
const SCRIPT = `const { module, memory } = require('node:worker_threads').workerData;
const idle = () => 0;
const sleepWhile = (at, value) => Atomics.wait(new Int32Array(memory.buffer, at, 1), 0, value, ${IDLE_MILLISECONDS}) !== 'timed-out';
const host = new Proxy({ sleepWhile }, { get: (own, name) => own[name] ?? idle });
new WebAssembly.Instance(module, { host, env: { memory, abort: idle } }).exports.help();`;

/* eslint-disable @typescript-eslint/no-require-imports -- few solves need these, and they are asked for in mid-factorisation */
export const startHelperThread: HelperStarter = (module, memory) => {
  // Under a limit on address space, a thread that does not fit would end the process.
  if ((require('node:os') as typeof Os).availableParallelism() < 2 || process.execArgv.includes(NO_GUARD_FLAG))
    return false;
  try {
    const { Worker } = require('node:worker_threads') as typeof Threads;
    new Worker(SCRIPT, { eval: true, execArgv: [], workerData: { module, memory } })
      .on('error', () => undefined)
      .unref();
    return true;
  } catch {
    // Node.js refuses it under --permission.
    return false;
  }
};
