import { Equilibration } from './equilibration';
import { accumulate } from './graph';
import { copyNumbers, copyOf, newIndices, newNumbers, Indices, Numbers } from '../../engine/assembly/memory';
import { Reals } from '../../engine/assembly/spans';
import { SymmetricPattern } from './pattern';
import { Work } from '../../engine/assembly/work-meter';

/** The equilibrated matrix in elimination order: its diagonal, and the entries below that by columns. */
export class ScaledMatrix {
  readonly diagonal: Numbers;
  readonly columnStart: Indices;
  readonly rowIndex: Indices;
  readonly values: Numbers;
  /** Where each of the caller's entries goes in `values`; -1 for the diagonal. */
  private readonly slot: Indices;
  private readonly equilibration: Equilibration;

  constructor(
    private readonly pattern: SymmetricPattern,
    private readonly position: Indices,
  ) {
    const size = pattern.size;
    this.equilibration = new Equilibration(pattern);
    this.diagonal = newNumbers(size);
    this.columnStart = newIndices(size + 1);
    this.slot = newIndices(pattern.entries);
    this.rowIndex = newIndices(pattern.entries - size);
    this.values = newNumbers(pattern.entries - size);
    this.countEntries();
    accumulate(this.columnStart);
    this.placeEntries(copyOf(this.columnStart));
  }

  /** False if a value is not finite. */
  load(source: Numbers): bool {
    if (!this.equilibration.compute(source)) return false;
    this.copyScaled(source);
    return true;
  }

  scaleRhs(rhs: Reals, scaled: Numbers): void {
    const position = this.position;
    const scale = this.equilibration.scale;
    for (let i = 0; i < position.length; i++) scaled[position[i]] = rhs[i] * scale[i];
  }

  unscaleSolution(scaled: Numbers, solution: Reals): void {
    const position = this.position;
    const scale = this.equilibration.scale;
    for (let i = 0; i < position.length; i++) solution[i] = scaled[position[i]] * scale[i];
  }

  computeResidual(rhs: Numbers, x: Numbers, residual: Numbers): void {
    const diagonal = this.diagonal;
    const columnStart = this.columnStart;
    const rowIndex = this.rowIndex;
    const values = this.values;
    copyNumbers(rhs, residual);
    for (let column = 0; column < diagonal.length; column++) {
      const own = x[column];
      let sum = diagonal[column] * own;
      for (let entry = columnStart[column], end = columnStart[column + 1]; entry < end; entry++) {
        const row = rowIndex[entry];
        sum += values[entry] * x[row];
        residual[row] -= values[entry] * own;
      }
      residual[column] -= sum;
    }
  }

  private copyScaled(source: Numbers): void {
    const size = this.pattern.size;
    const columnStart = this.pattern.columnStart;
    const rowIndex = this.pattern.rowIndex;
    const diagonal = this.diagonal;
    const values = this.values;
    const slot = this.slot;
    const position = this.position;
    const scale = this.equilibration.scale;
    for (let column = 0; column < size; column++) {
      const end = columnStart[column + 1];
      for (let entry = columnStart[column]; entry < end; entry++) {
        const value = source[entry] * scale[column] * scale[rowIndex[entry]];
        if (slot[entry] < 0) diagonal[position[column]] = value;
        else values[slot[entry]] = value;
      }
      Work.spend(end - columnStart[column]);
    }
  }

  private countEntries(): void {
    const size = this.pattern.size;
    const columnStart = this.pattern.columnStart;
    const rowIndex = this.pattern.rowIndex;
    const position = this.position;
    const count = this.columnStart;
    for (let column = 0; column < size; column++) {
      const end = columnStart[column + 1];
      for (let entry = columnStart[column]; entry < end; entry++) {
        if (rowIndex[entry] !== column) count[min(position[column], position[rowIndex[entry]]) + 1]++;
      }
      Work.spend(end - columnStart[column]);
    }
  }

  private placeEntries(next: Indices): void {
    const size = this.pattern.size;
    const columnStart = this.pattern.columnStart;
    const rowIndex = this.pattern.rowIndex;
    const position = this.position;
    const slot = this.slot;
    const placedRow = this.rowIndex;
    for (let column = 0; column < size; column++) {
      const end = columnStart[column + 1];
      const own = position[column];
      for (let entry = columnStart[column]; entry < end; entry++) {
        const other = position[rowIndex[entry]];
        slot[entry] = other === own ? -1 : next[min(own, other)]++;
        if (other !== own) placedRow[slot[entry]] = max(own, other);
      }
      Work.spend(end - columnStart[column]);
    }
  }
}
