import type { ResourceLimits } from 'node:worker_threads';

const MIN_HELPER_MEGABYTES = 64;

/** The `workerData` of a thread whose process has one heap for all its threads. */
export interface HeapShare {
  /** What the threads that take its extra starts may use together. */
  helperHeapMegabytes?: number;
}

/** The limits of each helper that can be afforded. One reads the problem anew, so it needs twice what is in use here. */
export function helperLimits(
  wanted: number,
  share: HeapShare | null | undefined,
  usedMegabytes: number,
): ResourceLimits[] {
  const total = share?.helperHeapMegabytes;
  if (total === undefined) return Array.from({ length: wanted }, () => ({}));
  const count = Math.min(wanted, Math.floor(total / Math.max(MIN_HELPER_MEGABYTES, 2 * usedMegabytes)));
  return Array.from({ length: count }, () => ({ maxOldGenerationSizeMb: Math.floor(total / count) }));
}
