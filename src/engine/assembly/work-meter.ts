import { checkpoint } from './host';

/** In inner-loop steps: a fraction of a millisecond. */
const INTERVAL = 100_000;

let left = INTERVAL;

/** Calls the checkpoint by work done, so that tiny fronts share a call and a large one makes many. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- only a method can be marked inline in valid TypeScript
export class Work {
  @inline static spend(steps: i32): void {
    left -= steps;
    if (left <= 0) pause();
  }
}

function pause(): void {
  left = INTERVAL;
  checkpoint();
}
