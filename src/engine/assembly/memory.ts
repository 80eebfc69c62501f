// Memory is handed out from the bottom up, and given back from the top down.

import { refuseAsTooLarge } from './host';

export type Bytes = StaticArray<u8>;
export type Indices = StaticArray<i32>;
export type Numbers = StaticArray<f64>;

/** The most numbers one factorisation may hold: 2 GiB, which also keeps every offset a 32-bit integer. */
export const MAX_ENTRIES = 1 << 28;
/** The allocator refuses a block of 1 GiB. */
const MAX_BLOCK: usize = 1 << 29;
const ALIGNMENT: usize = 16;

/** How far the memory had been handed out before it was last given back. */
let everUsed: usize = 0;

/** An array that is not cleared. What is never written takes no memory. */
export function newRoom(bytes: usize): usize {
  if (bytes <= MAX_BLOCK) return __new(bytes, idof<Bytes>());
  // Blocks follow one another, so an empty array can take over those after it.
  const start = __new(0, idof<Bytes>());
  if (u64(start) + bytes + MAX_BLOCK > u32.MAX_VALUE) refuseAsTooLarge();
  stepUpTo(start + bytes + ALIGNMENT);
  store<usize>(start - 4, bytes);
  return start;
}

export function newZeros(bytes: usize): usize {
  const start = newRoom(bytes);
  // Memory that was never handed out is 0 already, and takes no pages until it is written.
  if (start < everUsed || bytes > MAX_BLOCK)
    memory.fill(start, 0, bytes > MAX_BLOCK ? bytes : min(bytes, everUsed - start));
  return start;
}

/** An array's size in bytes is the word before it. */
export function sizeAt(array: usize): usize {
  return load<usize>(array - 4);
}

export function newIndices(length: i32): Indices {
  return changetype<Indices>(newZeros(usize(length) << 2));
}

export function newNumbers(length: i32): Numbers {
  if (length > MAX_ENTRIES) refuseAsTooLarge();
  return changetype<Numbers>(newZeros(usize(length) << 3));
}

export function topOfMemory(): usize {
  return heap.alloc(0);
}

/** Everything from `top` on is given out again. What lies below it stays as it is. */
export function freeFrom(top: usize): void {
  everUsed = max(everUsed, topOfMemory() + ALIGNMENT);
  heap.reset();
  stepUpTo(top);
}

/** The allocator can only be stepped up, and it writes each block's size in the word before it. */
function stepUpTo(top: usize): void {
  for (let next = heap.alloc(0) + ALIGNMENT; next < top;) {
    const step = min(top - next, MAX_BLOCK);
    const word = load<usize>(next - 4);
    heap.alloc(step - 4);
    store<usize>(next - 4, word);
    next += step;
  }
}

/** Frees everything from `top` on but these arrays, which move down. Their addresses are brought up to date. */
export function keepOnly(top: usize, arrays: usize, count: i32): void {
  freeFrom(top);
  for (let moved = top; ;) {
    let lowest: usize = 0;
    for (let at = arrays; at < arrays + 4 * count; at += 4)
      if (load<usize>(at) > moved && (lowest === 0 || load<usize>(at) < load<usize>(lowest))) lowest = at;
    if (lowest === 0) return;
    moved = load<usize>(lowest);
    const bytes = sizeAt(moved);
    const room = newRoom(bytes);
    memory.copy(room, moved, bytes);
    store<usize>(lowest, room);
  }
}

/** A length with room to spare, so that growing stays rare. */
export function withSlack(length: i32): i32 {
  return max(length, min(MAX_ENTRIES, length + (length >> 1)));
}

export function copyNumbers(source: Numbers, target: Numbers): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), usize(source.length) << 3);
}

export function grownValues(values: Numbers, length: i32): Numbers {
  const grown = newNumbers(withSlack(length));
  copyNumbers(values, grown);
  return grown;
}

export function resized(source: Indices, length: i32): Indices {
  const copy = newIndices(length);
  memory.copy(changetype<usize>(copy), changetype<usize>(source), usize(min(length, source.length)) << 2);
  return copy;
}

export function copyOf(source: Indices): Indices {
  return resized(source, source.length);
}

export function grownIndices(source: Indices, length: i32): Indices {
  return resized(source, withSlack(length));
}
