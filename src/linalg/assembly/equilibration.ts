import { newNumbers, Numbers } from '../../engine/assembly/memory';
import { spanOf } from '../../engine/assembly/spans';
import { SymmetricPattern } from './pattern';
import { nearestPowerOfTwo } from './vectors';
import { Work } from '../../engine/assembly/work-meter';

/** Keeps the product of two scales finite. */
const SMALLEST_NORM = 1e-150;

/**
 * Finds a diagonal S that brings the largest entry of each row of S A S near 1, in two passes. Its entries are powers
 * of two, so scaling is exact and rows that cancel in A still do. Not finite values give false.
 */
export class Equilibration {
  readonly scale: Numbers;
  private readonly largest: Numbers;

  constructor(private readonly pattern: SymmetricPattern) {
    this.scale = newNumbers(pattern.size);
    this.largest = newNumbers(pattern.size);
  }

  compute(values: Numbers): bool {
    spanOf(this.largest).clear(this.largest.length);
    if (!this.balance(values)) return false;
    spanOf(this.largest).clear(this.largest.length);
    this.raise(values);
    return true;
  }

  /** One step of Ruiz's method, which treats rows alike and leaves no entry above 1. */
  private balance(values: Numbers): bool {
    const size = this.pattern.size;
    const columnStart = this.pattern.columnStart;
    const rowIndex = this.pattern.rowIndex;
    const scale = this.scale;
    const largest = this.largest;
    for (let column = 0; column < size; column++) {
      const end = columnStart[column + 1];
      let norm = largest[column];
      for (let entry = columnStart[column]; entry < end; entry++) {
        const magnitude = abs(values[entry]);
        if (!(magnitude < Infinity)) return false;
        const row = rowIndex[entry];
        if (magnitude > norm) norm = magnitude;
        if (magnitude > largest[row]) largest[row] = magnitude;
      }
      scale[column] = norm > 0 ? 1 / max(Math.sqrt(norm), SMALLEST_NORM) : 1;
      Work.spend(end - columnStart[column]);
    }
    return true;
  }

  /** Raises each scale in turn until an entry of its row reaches 1, where Ruiz's method would take many steps. */
  private raise(values: Numbers): void {
    const size = this.pattern.size;
    const columnStart = this.pattern.columnStart;
    const rowIndex = this.pattern.rowIndex;
    const scale = this.scale;
    const largest = this.largest;
    for (let column = 0; column < size; column++) {
      const end = columnStart[column + 1];
      let norm = largest[column];
      for (let entry = columnStart[column]; entry < end; entry++) {
        const row = rowIndex[entry];
        const magnitude = abs(values[entry]);
        const bound = row === column ? Math.sqrt(magnitude) : magnitude * scale[row];
        if (bound > norm) norm = bound;
      }
      const raised = norm > 0 ? 1 / max(norm, SMALLEST_NORM) : 1;
      for (let entry = columnStart[column]; entry < end; entry++) {
        const bound = abs(values[entry]) * raised;
        if (bound > largest[rowIndex[entry]]) largest[rowIndex[entry]] = bound;
      }
      scale[column] = nearestPowerOfTwo(raised);
      Work.spend(end - columnStart[column]);
    }
  }
}
