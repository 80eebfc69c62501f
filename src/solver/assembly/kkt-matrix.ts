import { Ints, Out, Reals } from '../../engine/assembly/spans';

/**
 * The lower triangle of [H, Jᵀ; J, D] by columns, and where each entry of J stands in it. Each column begins with that
 * of H. `columnStart` must be 0.
 */
export function layOutKkt(
  n: i32,
  m: i32,
  hessianStart: Ints,
  hessianRow: Ints,
  rowStart: Ints,
  columnIndex: Ints,
  columnStart: Out<Ints>,
  rowIndex: Out<Ints>,
  jacobianPlaces: Out<Ints>,
): void {
  // Each entry is its column's end at first, and falls to its start as the column is filled.
  for (let k = rowStart[0], end = rowStart[m]; k < end; k++) columnStart[columnIndex[k]] += 1;
  for (let j = 0, total = 0; j <= n + m; j++) {
    total += columnStart[j] + (j < n ? hessianStart[j + 1] - hessianStart[j] : i32(j < n + m));
    columnStart[j] = total;
  }
  for (let i = m - 1; i >= 0; i--) {
    prepend(columnStart, rowIndex, n + i, n + i);
    for (let k = rowStart[i + 1] - 1; k >= rowStart[i]; k--)
      jacobianPlaces[k] = prepend(columnStart, rowIndex, columnIndex[k], n + i);
  }
  for (let j = 0; j < n; j++)
    for (let k = hessianStart[j + 1] - 1; k >= hessianStart[j]; k--) prepend(columnStart, rowIndex, j, hessianRow[k]);
}

function prepend(columnStart: Ints, rowIndex: Ints, column: i32, row: i32): i32 {
  const place = columnStart[column] - 1;
  columnStart[column] = place;
  rowIndex[place] = row;
  return place;
}

/** `values` begins with the Hessian's own, which are spread out to their columns. */
export function spreadHessian(
  n: i32,
  hessianStart: Ints,
  columnStart: Ints,
  values: Out<Reals>,
  diagonal: Out<Reals>,
): void {
  for (let j = n - 1; j >= 0; j--) {
    const first = hessianStart[j];
    const column = values.from(columnStart[j] - first);
    // Infinite curvature, as of |x|^1.5 at 0, is left out; the line search makes up for it.
    for (let k = hessianStart[j + 1] - 1; k >= first; k--) column[k] = isFinite(values[k]) ? values[k] : 0;
    diagonal[j] = column[first];
  }
}

/** Writes H's diagonal + Σ + shift·metric, and then −D. */
export function placeDiagonal(
  n: i32,
  m: i32,
  columnStart: Ints,
  ofHessian: Reals,
  diagonal: Reals,
  shift: f64,
  hasMetric: bool,
  metric: Reals,
  values: Out<Reals>,
): void {
  for (let j = 0; j < n; j++)
    values[columnStart[j]] = ofHessian[j] + diagonal[j] + (hasMetric ? shift * metric[j] : shift);
  for (let i = n; i < n + m; i++) values[columnStart[i]] = -diagonal[i];
}
