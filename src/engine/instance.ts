import { NO_ADDRESS_SPACE, TooLargeError } from './too-large';

// TypeScript declares WebAssembly only with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => { buffer: SharedArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
  RuntimeError: ErrorConstructor;
};

export type Span = Uint8Array | Int8Array | Int32Array | Float64Array;

/** Long work: what it calls every few milliseconds, which may throw, and what it says if it does not fit. */
export interface Task {
  checkpoint?: () => void;
  tooLarge: string;
}

export const NO_TASK: Task = {
  tooLarge: 'The problem is too large: it needs more memory than the solver may use (4 GiB).',
};

/** What the layers' assembly/host.ts declare. Each layer adds its own before it calls for them. */
export const HOST: Record<string, (...numbers: number[]) => number> = {};

/** Starts a thread that instantiates the module on this memory and calls `help`. False if it cannot. */
export type HelperStarter = (module: object, memory: object) => boolean;

let helperStarter: HelperStarter | undefined;

export function setHelperStarter(starter: HelperStarter | undefined): void {
  helperStarter = starter;
}

const PAGE_BYTES = 65536;
const FIRST_PAGES = 4;
export const MAX_BYTES = 2 ** 32;

/** Under a limit on address space, all of `maxBytes` counts against it. */
function newMemory(maxBytes: number): { buffer: SharedArrayBuffer } {
  const maximum = Math.min(FIRST_PAGES + Math.ceil(maxBytes / PAGE_BYTES), MAX_BYTES / PAGE_BYTES);
  try {
    // Growing an unshared memory detaches its buffer, after which V8 checks for that on every typed array access.
    return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared: true });
  } catch {
    throw new TooLargeError(NO_ADDRESS_SPACE);
  }
}

let module: object | undefined;

/**
 * The module, with a memory of its own that is collected with it. An array in that memory crosses as its address. Any
 * other is copied in for the call, and back if it is written, so where an array lives decides only the speed.
 */
export class Instance {
  task = NO_TASK;
  protected readonly exports: Record<string, (...numbers: number[]) => number>;
  private readonly memory: { buffer: SharedArrayBuffer };
  /** The memory has a new buffer each time that it grows, and the old ones stay valid. The latest is first. */
  private readonly buffers: ArrayBufferLike[];
  private readonly written: [array: Span, address: number][] = [];
  /** Where the copies for the present call begin. */
  private copiesAt = 0;
  /** The whole memory. */
  private reals?: Float64Array;

  constructor(base64: string, maxBytes: number) {
    const compiled = (module ??= new WebAssembly.Module(Buffer.from(base64, 'base64')));
    this.memory = newMemory(maxBytes);
    this.buffers = [this.memory.buffer];
    const refuseAsTooLarge = (): never => {
      throw new TooLargeError(this.task.tooLarge);
    };
    const startHelper = (): boolean => helperStarter?.(compiled, this.memory) ?? false;
    const sleepWhile = (address: number, value: number): boolean =>
      Atomics.wait(new Int32Array(this.buffers[0], address, 1), 0, value) !== 'timed-out';
    const own: Record<string, unknown> = {
      checkpoint: () => this.task.checkpoint?.(),
      refuseAsTooLarge,
      startHelper,
      sleepWhile,
    };
    const host = new Proxy(own, {
      get: (_, name: string) => own[name] ?? HOST[name] ?? ((...numbers: number[]) => HOST[name](...numbers)),
    });
    const env = { memory: this.memory, abort: refuseAsTooLarge };
    this.exports = new WebAssembly.Instance(compiled, { host, env }).exports as Instance['exports'];
  }

  get size(): number {
    return this.memory.buffer.byteLength;
  }

  /** A buffer that reaches this far. */
  protected bufferTo(end: number): ArrayBufferLike {
    if (end > this.buffers[0].byteLength) this.buffers.unshift(this.memory.buffer);
    return this.buffers[0];
  }

  protected viewAt<T extends Span>(like: T, address: number): T {
    const View = like.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => T;
    return new View(this.bufferTo(address + like.byteLength), address, like.length);
  }

  protected read(array: Span): number {
    return this.holds(array) ? array.byteOffset : this.copyIn(array);
  }

  protected write(array: Span): number {
    if (this.holds(array)) return array.byteOffset;
    const address = this.copyIn(array);
    this.written.push([array, address]);
    return address;
  }

  /** Ends a call. One that was given a copy must have allocated nothing that it needs again. */
  protected settle(): void {
    if (this.copiesAt === 0) return;
    for (let pair = this.written.pop(); pair; pair = this.written.pop()) pair[0].set(this.viewAt(...pair));
    this.exports.freeFrom(this.copiesAt);
    this.copiesAt = 0;
  }

  /** The allocator traps when the memory cannot grow. */
  protected explain(thrown: unknown): unknown {
    return thrown instanceof WebAssembly.RuntimeError && /unreachable/.test(thrown.message)
      ? new TooLargeError(this.task.tooLarge)
      : thrown;
  }

  /** Asking a small array for its buffer makes V8 allocate one, so the offset is asked first. */
  protected holds(array: Span): boolean {
    return array.byteOffset > 0 && this.buffers.includes(array.buffer);
  }

  private copyIn(array: Span): number {
    this.copiesAt ||= this.exports.topOfMemory();
    const address = this.exports.newRoom(array.byteLength) >>> 0;
    const buffer = this.bufferTo(address + array.byteLength);
    if (!(array instanceof Float64Array)) this.viewAt(array, address).set(array);
    else (this.reals?.buffer === buffer ? this.reals : (this.reals = new Float64Array(buffer))).set(array, address / 8);
    return address;
  }
}
