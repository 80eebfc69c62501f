import { refuseEntry } from './host';
import { copyOf, newIndices, Indices } from '../../engine/assembly/memory';
import { Ints } from '../../engine/assembly/spans';
import { SymmetricPattern } from './pattern';
import { Work } from '../../engine/assembly/work-meter';

/** The off-diagonal pattern, both triangles. */
export class Graph {
  constructor(
    readonly size: i32,
    readonly start: Indices,
    readonly neighbours: Indices,
  ) {}
}

export function buildGraph(pattern: SymmetricPattern): Graph {
  const size = pattern.size;
  const columnStart = pattern.columnStart;
  const rowIndex = pattern.rowIndex;
  const start = newIndices(size + 1);
  countNeighbours(size, columnStart, rowIndex, start);
  accumulate(start);
  const neighbours = newIndices(start[size]);
  listNeighbours(size, columnStart, rowIndex, copyOf(start), neighbours);
  return new Graph(size, start, neighbours);
}

/** Turns the length of list i, held at i + 1, into the start of list i + 1. */
export function accumulate(start: Indices): void {
  for (let i = 1; i < start.length; i++) start[i] += start[i - 1];
}

export function invert(order: Indices): Indices {
  const position = newIndices(order.length);
  for (let i = 0; i < order.length; i++) position[order[i]] = i;
  return position;
}

function countNeighbours(size: i32, columnStart: Ints, rowIndex: Ints, start: Indices): void {
  for (let column = 0; column < size; column++) {
    const end = columnStart[column + 1];
    for (let entry = columnStart[column]; entry < end; entry++) {
      const row = rowIndex[entry];
      if (row === column) continue;
      if (!(row > column && row < size)) refuseEntry(row, column);
      start[row + 1]++;
      start[column + 1]++;
    }
    Work.spend(end - columnStart[column]);
  }
}

function listNeighbours(size: i32, columnStart: Ints, rowIndex: Ints, next: Indices, neighbours: Indices): void {
  for (let column = 0; column < size; column++) {
    const end = columnStart[column + 1];
    for (let entry = columnStart[column]; entry < end; entry++) {
      const row = rowIndex[entry];
      if (row === column) continue;
      neighbours[next[row]++] = column;
      neighbours[next[column]++] = row;
    }
    Work.spend(end - columnStart[column]);
  }
}
