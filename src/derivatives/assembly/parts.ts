import { keepOnly } from '../../engine/assembly/memory';
import { Part } from '../tokens';

/** The address of each part of the latest decomposition. */
const PARTS = heap.alloc(4 * (Part.ShapeTokens + 1));

export function handOver<T>(part: Part, array: StaticArray<T>): void {
  store<usize>(PARTS + 4 * part, changetype<usize>(array));
}

export function addressOf(part: Part): usize {
  return load<usize>(PARTS + 4 * part);
}

export function partOf<T>(part: Part): StaticArray<T> {
  return changetype<StaticArray<T>>(addressOf(part));
}

export function keepOnlyParts(top: usize): void {
  keepOnly(top, PARTS, Part.Slots);
}
