// A large front's columns are updated block by block, by this thread and by a helper on the same memory. Each block is
// computed alike by either, so the result does not depend on whether the helper has come.
import { sleepWhile, startHelper } from './host';
import { updateBlock } from './kernels';

/** Columns updated in one kernel call. A multiple of the tile. */
export const BLOCK_WIDTH = 64;
/** With fewer rows, handing a block over takes about as long as updating it. */
const SHARED_ROWS = 160;
/** Multiplications that take as long as a thread does to start. */
const WORTH_A_THREAD = 4e8;
/** The other thread is seldom long, and waking it costs more than so many looks. */
const SPINS = 200_000;

/** The arguments of `updateBlock` for the first block, and where each thread has its room for packing. */
// prettier-ignore
@unmanaged export class Update {
  unclaimed: i32;
  unfinished: i32;
  hasHelper: i32;
  blocks: i32;
  target: usize;
  left: usize;
  right: usize;
  stride: usize;
  depth: i32;
  rows: i32;
  packed: usize;
  packedByHelper: usize;
}

/** Each instance allocates alike as it starts, so both have it at one address. Static data would be reset by the helper. */
const ADDRESS = heap.alloc(offsetof<Update>());
const UNCLAIMED = ADDRESS + offsetof<Update>('unclaimed');
const UNFINISHED = ADDRESS + offsetof<Update>('unfinished');
const HAS_HELPER = ADDRESS + offsetof<Update>('hasHelper');

export const UPDATE = changetype<Update>(ADDRESS);

let workAlone: f64 = 0;

function updateNumbered(block: i32, packed: usize): void {
  const first = block * BLOCK_WIDTH;
  const rows = UPDATE.rows - first;
  const down = usize(first) << 3;
  const target = UPDATE.target + usize(first) * UPDATE.stride + down;
  updateBlock(
    target,
    UPDATE.left + down,
    UPDATE.right + down,
    UPDATE.stride,
    UPDATE.depth,
    rows,
    min(rows, BLOCK_WIDTH),
    packed,
  );
}

function takeBlocks(isHelper: bool): void {
  for (let left = atomic.load<i32>(UNCLAIMED); left > 0; left = atomic.load<i32>(UNCLAIMED)) {
    if (atomic.cmpxchg<i32>(UNCLAIMED, left, left - 1) !== left) continue;
    updateNumbered(UPDATE.blocks - left, isHelper ? UPDATE.packedByHelper : UPDATE.packed);
    if (atomic.sub<i32>(UNFINISHED, 1) === 1 && isHelper) atomic.notify(UNFINISHED, 1);
  }
}

/** False if the word still has this value when the time is up. */
function awaitChange(address: usize, value: i32): bool {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<i32>(address) !== value) return true;
  return sleepWhile(address, value);
}

/** Carries out UPDATE. */
export function runUpdate(): void {
  if (UPDATE.rows >= SHARED_ROWS && atomic.load<i32>(HAS_HELPER) !== 0) {
    atomic.store<i32>(UNFINISHED, UPDATE.blocks);
    atomic.store<i32>(UNCLAIMED, UPDATE.blocks);
    atomic.notify(UNCLAIMED, 1);
    takeBlocks(false);
    for (let left = atomic.load<i32>(UNFINISHED); left > 0; left = atomic.load<i32>(UNFINISHED))
      awaitChange(UNFINISHED, left);
    return;
  }
  for (let block = 0; block < UPDATE.blocks; block++) updateNumbered(block, UPDATE.packed);
  if (UPDATE.rows < SHARED_ROWS) return;
  workAlone += (f64(UPDATE.rows) * UPDATE.blocks * BLOCK_WIDTH * UPDATE.depth) / 2;
  if (workAlone < WORTH_A_THREAD) return;
  workAlone = 0;
  atomic.store<i32>(HAS_HELPER, i32(startHelper()));
}

/** The helper's whole life. It ends once there has been nothing to do for a while. */
export function help(): void {
  while (awaitChange(UNCLAIMED, 0)) takeBlocks(true);
  atomic.store<i32>(HAS_HELPER, 0);
}
