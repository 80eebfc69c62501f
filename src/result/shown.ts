// What a person is shown. JSON and CSV do not pass through here, and keep every digit.

import type { LocalOptimum, Noisy, Result } from './result';

/** The row with 0 in each field that it lists as rounding noise. */
export function withoutNoise<Row extends Noisy<string>>(row: Row): Row {
  return row.noise ? { ...row, ...Object.fromEntries(row.noise.map((field) => [field, 0])) } : row;
}

/** The result with 0 for all its rounding noise. */
export function shownResult(result: Result): Result {
  const shown = withoutNoise(result);
  const variables = result.variables.map(withoutNoise);
  const shownOptimum = (optimum: LocalOptimum): LocalOptimum =>
    optimum.values.every((value, j) => value === result.variables[j].value)
      ? {
          ...optimum,
          objective: shown.objective,
          values: optimum.values.map((value, j) => variables[j].value ?? value),
        }
      : optimum;
  return {
    ...shown,
    variables,
    constraints: result.constraints.map(withoutNoise),
    history: result.history.map(withoutNoise),
    optima: result.optima?.map(shownOptimum),
  };
}
