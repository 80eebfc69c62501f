import type { HeapShare } from '../search/starts/heap-share';

const SEPARATE_HEAP_MEGABYTES = 4096;
/** Electron keeps all of a process's threads in 4 GB, and aborts when that is spent. The rest is the extension host's. */
const SHARED_HEAP_MEGABYTES = 3072;
/** Enough for a small problem, however many are running. */
const MIN_HEAP_MEGABYTES = 96;

export interface Allowance extends HeapShare {
  heapMegabytes: number;
}

/** A new thread's heap. Under Electron it takes half of what the others leave, and its helpers a sixth. */
export function allowanceBeside(others: Allowance[]): Allowance {
  if (!process.versions.electron) return { heapMegabytes: SEPARATE_HEAP_MEGABYTES };
  const taken = others.reduce((sum, other) => sum + other.heapMegabytes + (other.helperHeapMegabytes ?? 0), 0);
  const free = Math.max(0, SHARED_HEAP_MEGABYTES - taken);
  return {
    heapMegabytes: Math.max(MIN_HEAP_MEGABYTES, Math.floor(free / 2)),
    helperHeapMegabytes: Math.floor(free / 6),
  };
}
