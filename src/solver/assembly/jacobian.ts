import { Ints, Out, Reals } from '../../engine/assembly/spans';

/** Adds Jᵀy. */
export function addTransposedProduct(
  rowStart: Ints,
  columnIndex: Ints,
  jacobian: Reals,
  y: Reals,
  rowCount: i32,
  result: Out<Reals>,
): void {
  for (let row = 0; row < rowCount; row++) {
    const weight = y[row];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) result[columnIndex[k]] += jacobian[k] * weight;
  }
}

/** J times a direction. */
export function takeRowSlopes(
  rowStart: Ints,
  columnIndex: Ints,
  jacobian: Reals,
  direction: Reals,
  rowCount: i32,
  slopes: Out<Reals>,
): void {
  for (let row = 0; row < rowCount; row++) {
    let slope: f64 = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) slope += jacobian[k] * direction[columnIndex[k]];
    slopes[row] = slope;
  }
}
