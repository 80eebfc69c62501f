import { Ints } from '../../engine/assembly/spans';

/** The lower triangle by columns. */
export class SymmetricPattern {
  constructor(
    readonly size: i32,
    readonly columnStart: Ints,
    readonly rowIndex: Ints,
  ) {}

  get entries(): i32 {
    return this.columnStart[this.size];
  }
}
