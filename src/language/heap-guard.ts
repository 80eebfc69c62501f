/** Node may allow as little as 2 GB, and ends the process when that is spent. */
let maxHeapMegabytes = 1536;
/** A heap that was nearly full already is not the problem's doing. */
const MIN_GROWTH_MEGABYTES = 128;
const STEPS_BETWEEN_CHECKS = 262_144;

/** Notices a full heap in time to say so. A small problem never pays for a look. */
export class HeapGuard {
  private untilCheck = STEPS_BETWEEN_CHECKS;
  private firstSize: number | undefined;

  isFullAfter(steps: number): boolean {
    if ((this.untilCheck -= steps) > 0) return false;
    this.untilCheck = STEPS_BETWEEN_CHECKS;
    const size = process.memoryUsage().heapUsed / 2 ** 20;
    this.firstSize ??= size;
    return size > Math.max(maxHeapMegabytes, this.firstSize + MIN_GROWTH_MEGABYTES);
  }
}

/** For a thread with a small heap. Near its hard limit it would spend a minute collecting garbage. */
export function guardHeapOf(megabytes: number): void {
  maxHeapMegabytes = Math.min(maxHeapMegabytes, 0.75 * megabytes);
}

export function heapMessage(): string {
  return `This problem takes too much memory to read: the limit is ${Number((maxHeapMegabytes / 1024).toPrecision(2))} GB.`;
}
