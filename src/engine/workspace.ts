import { MAX_BYTES, NO_TASK, type Span } from './instance';
import { MODULE_BASE64 } from './module.generated';
import { Passes } from './passes.generated';

/** The numeric passes, and arrays in their memory. */
export class Workspace extends Passes {
  constructor(maxBytes: number) {
    super(MODULE_BASE64, maxBytes);
  }

  numbers(length: number): Float64Array {
    const address = this.newZeros(8 * length) >>> 0;
    return new Float64Array(this.bufferTo(address + 8 * length), address, length);
  }

  indices(length: number): Int32Array {
    const address = this.newZeros(4 * length) >>> 0;
    return new Int32Array(this.bufferTo(address + 4 * length), address, length);
  }

  bytes(length: number): Uint8Array {
    return this.bytesAt(this.newZeros(length), length);
  }

  signs(length: number): Int8Array {
    const { buffer, byteOffset } = this.bytes(length);
    return new Int8Array(buffer, byteOffset, length);
  }

  copyOf<T extends Span>(array: T): T {
    const copy = this.viewAt(array, this.newRoom(array.byteLength) >>> 0);
    copy.set(array);
    return copy;
  }

  /** The array if it is in this memory, or else a copy that is. */
  resident<T extends Span>(array: T): T {
    return this.holds(array) ? array : this.copyOf(array);
  }

  /** Views of the arrays that the passes allocate. */
  numbersAt(address: number): Float64Array {
    const bytes = this.sizeAt(address);
    return new Float64Array(this.bufferTo((address >>> 0) + bytes), address >>> 0, bytes / 8);
  }

  indicesAt(address: number): Int32Array {
    const bytes = this.sizeAt(address);
    return new Int32Array(this.bufferTo((address >>> 0) + bytes), address >>> 0, bytes / 4);
  }

  bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.bufferTo((address >>> 0) + length), address >>> 0, length);
  }
}

const KEPT_BYTES = 2 ** 27;
/** What a limit on address space may leave room for. */
const SMALLER_LIMITS = [2 ** 30, 2 ** 28];

let current: Workspace | undefined;
let depth = 0;

function newWorkspace([limit, ...smaller]: number[] = [MAX_BYTES, ...SMALLER_LIMITS]): Workspace {
  try {
    return new Workspace(limit);
  } catch (error) {
    if (smaller.length === 0) throw error;
    return newWorkspace(smaller);
  }
}

/** The thread's workspace. What is allocated in it lasts until the innermost `inWorkspace` ends. */
export function workspace(): Workspace {
  return (current ??= newWorkspace());
}

/** Frees all that `work` allocates, so no view of that may outlive it. Used memory is much faster to write than new. */
export function inWorkspace<T>(work: (space: Workspace) => T): T {
  const space = workspace();
  const top = space.topOfMemory();
  const { task } = space;
  depth++;
  try {
    return work(space);
  } finally {
    space.freeFrom(top);
    space.task = --depth === 0 ? NO_TASK : task;
  }
}

/** Lets a large workspace go, since a memory cannot shrink. */
export function releaseWorkspace(): void {
  if (depth === 0 && current && current.size > KEPT_BYTES) current = undefined;
}
