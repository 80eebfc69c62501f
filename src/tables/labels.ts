// Columns that name groups, and cells that are missing.

import { MISSING } from './layout';
import { isNumber } from './numbers';

/** `none` and `-` may well name a group. */
export const isMissingLabel = (cell: string): boolean => /^(?:|#?N\/A|NA|NaN)$/.test(cell);

/** An error such as #DIV/0! is a fault of the sheet, and no gap in the data. */
export const isMissingNumber = (cell: string): boolean =>
  cell === '' || (MISSING.test(cell) && !/^#(?!N\/A)/i.test(cell));

/** A column of numbers with a few slips is not one of text. */
export function isText(cells: string[]): boolean {
  const numbers = cells.filter(isNumber).length;
  return cells.filter((cell) => !isMissingNumber(cell)).length > 2 * numbers;
}
