// What a person is shown. JSON and CSV do not pass through here, and keep every digit.

import type { LocalOptimum, Noisy, Result } from './result';

/** The row with 0 in each field that it lists as rounding noise. */
export function withoutNoise<Row extends Noisy<string>>(row: Row): Row {
  return row.noise ? { ...row, ...Object.fromEntries(row.noise.map((field) => [field, 0])) } : row;
}

function shownOptimum(optimum: LocalOptimum): LocalOptimum {
  const values = [...optimum.values];
  for (const j of optimum.noisyValues ?? []) values[j] = 0;
  return { ...withoutNoise(optimum), values };
}

/** The result with 0 for all its rounding noise. */
export function shownResult(result: Result): Result {
  return {
    ...withoutNoise(result),
    variables: result.variables.map(withoutNoise),
    constraints: result.constraints.map(withoutNoise),
    history: result.history.map(withoutNoise),
    optima: result.optima?.map(shownOptimum),
  };
}
