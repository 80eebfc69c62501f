import { Bounder, type Incumbent } from '../../bounds/bounder';
import type { Interval } from '../../bounds/intervals/interval';
import { splitPoint } from '../../bounds/splitting';
import { Tape } from '../../bounds/tape';
import type { GraphProblem } from '../../derivatives/problem';
import { allocate, BoxQueue, queueMemory, type QueueMemory } from './box-queue';

/** All that the threads of one tree share. */
export interface TreeMemory {
  queue: QueueMemory;
  incumbent: Incumbent;
  /** Where the rows' terms have their usual size. */
  typical: Float64Array;
}

/** Is shown a point of each box that stays open, and may lower the cutoff. */
export type Finder = (point: Float64Array, isLastChance: boolean) => void;

export function treeMemory(problem: GraphProblem, typical: Float64Array, bytes: number, threads = 1): TreeMemory {
  const numbers = (count: number): Float64Array => new Float64Array(allocate(8 * count, threads > 1));
  const incumbent = {
    cutoff: numbers(1).fill(Infinity),
    x: numbers(typical.length),
    weights: numbers(problem.rows.length + 1),
  };
  incumbent.x.set(typical);
  incumbent.weights[0] = 1;
  return { queue: queueMemory(typical.length, bytes, threads), incumbent, typical };
}

/** Branch and bound. Every feasible point below the cutoff, or one as good, lies in a box of the queue. */
export class Tree {
  readonly queue: BoxQueue;
  /** How many boxes this thread has examined. */
  boxes = 0;
  private readonly tape: Tape;
  private readonly bounder: Bounder;
  private readonly cutoff: Float64Array;

  /** Thread 0 plants the whole problem's box. */
  constructor(problem: GraphProblem, { queue, incumbent, typical }: TreeMemory, thread = 0) {
    this.tape = new Tape(problem, typical);
    this.bounder = new Bounder(this.tape, incumbent);
    this.queue = new BoxQueue(queue, this.tape, thread);
    this.cutoff = incumbent.cutoff;
    if (thread === 0) this.queue.put(-Infinity, 0);
  }

  get work(): number {
    return this.tape.work;
  }

  /** No feasible point is below this. */
  get bound(): number {
    return Math.min(this.cutoff[0], this.queue.lowest());
  }

  /** Whether there is nothing more to do: the gap is closed, the boxes left cannot be split, or memory is full. */
  get isFinished(): boolean {
    return this.queue.isStopped || !this.queue.isAlive(this.cutoff[0]);
  }

  /** Rules out or splits one box. False if none was waiting. */
  step(finder?: Finder): boolean {
    const { queue, bounder, tape } = this;
    if (queue.isStopped || !queue.take(this.cutoff[0])) return false;
    this.boxes++;
    if (!bounder.contract(queue.bound)) {
      queue.release();
      return true;
    }
    const bound = bounder.value.lo;
    const j = bounder.chooseSplit();
    const isSplit = j >= 0 && this.split(tape.box[j], bound);
    if (j >= 0 && !isSplit) queue.stop();
    queue.release(isSplit ? Infinity : bound);
    finder?.(bounder.point, j < 0);
    return true;
  }

  private split(range: Interval, bound: number): boolean {
    const { queue } = this;
    const { lo, hi } = range;
    const middle = splitPoint(range);
    range.set(lo, middle);
    if (!queue.put(bound, queue.depth + 1)) return false;
    range.set(middle, hi);
    return queue.put(bound, queue.depth + 1);
  }
}
