/** Gaussian elimination with row exchanges, for a small square matrix that is not symmetric. */
export class DenseLu {
  private readonly order: number[];

  /** Takes the rows over. A singular matrix gives solutions that are not finite. */
  constructor(private readonly rows: Float64Array[]) {
    const order = (this.order = [...rows.keys()]);
    for (let k = 0; k < rows.length; k++) {
      let best = k;
      for (let i = k + 1; i < rows.length; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
      [rows[k], rows[best], order[k], order[best]] = [rows[best], rows[k], order[best], order[k]];
      for (let i = k + 1; i < rows.length; i++) {
        const [row, pivot] = [rows[i], rows[k]];
        const factor = (row[k] /= pivot[k]);
        if (factor !== 0) for (let j = k + 1; j < rows.length; j++) row[j] -= factor * pivot[j];
      }
    }
  }

  solve(rightSide: Float64Array): Float64Array {
    const { rows, order } = this;
    const x = new Float64Array(rows.length);
    for (let i = 0; i < x.length; i++) {
      let sum = rightSide[order[i]];
      for (let j = 0; j < i; j++) sum -= rows[i][j] * x[j];
      x[i] = sum;
    }
    for (let i = x.length - 1; i >= 0; i--) {
      let sum = x[i];
      for (let j = i + 1; j < x.length; j++) sum -= rows[i][j] * x[j];
      x[i] = sum / rows[i][i];
    }
    return x;
  }
}
