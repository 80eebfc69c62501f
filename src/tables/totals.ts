/** With fewer rows above it, a last one is their sum too often by chance. */
const MIN_SUMMED = 3;
/** Totals are often rounded, but a looser test would match by chance. */
const CLOSE = 1e-6;

function endsInTotal(values: Float64Array): boolean {
  const above = values.subarray(0, -1);
  const last = values[above.length];
  const isSum = Math.abs(above.reduce((sum, value) => sum + value, 0) - last) <= CLOSE * Math.abs(last);
  return isSum && last !== 0 && above.filter(Boolean).length >= MIN_SUMMED;
}

/** The columns whose last value is the sum of those above, if at least half of those with numbers throughout are. */
export function totalledColumns(columns: (Float64Array | undefined)[]): number[] {
  const totalled = columns.flatMap((values, column) => (values && endsInTotal(values) ? [column] : []));
  return 2 * totalled.length >= columns.filter(Boolean).length ? totalled : [];
}
