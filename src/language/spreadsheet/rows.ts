// What can be said of a table's rows once it is known which columns the problem uses.

import { quoted } from '../../tables/rows';
import { totalledColumns } from '../../tables/totals';
import type { Reporter } from '../reporter';
import type { Declaration } from '../syntax';
import { declareColumns, isColumn, type ColumnDeclaration, type TableSource } from './columns';

function skipMissing(
  source: TableSource,
  all: ColumnDeclaration[],
  used: ColumnDeclaration[],
  reporter: Reporter,
): void {
  const { table, file, skipping } = source;
  const complete = skipping && table.completeIn(used.map(({ column }) => column.position));
  if (!skipping || !complete) return;
  if ('code' in complete)
    return reporter.error(complete.code, complete.message, { file, start: complete.start, end: complete.end });
  if (complete.rowCount === 0)
    return reporter.error('no-numbers', 'Every row lacks a value in a column that is used.', skipping);
  const count = table.rowCount - complete.rowCount;
  if (count === 0) return;
  const message = `${count} of the ${table.rowCount} rows of ${used[0].column.fileName} ${count === 1 ? 'is' : 'are'} left out for a missing value.`;
  reporter.report('information', 'rows-skipped', message, skipping);
  source.table = complete;
  const shorter = new Map(declareColumns(source).map((each) => [each.column.position, each]));
  for (const declaration of all) {
    const { values, position } = declaration.column;
    const { column, indexing } = shorter.get(position) ?? declaration;
    if (!('code' in values && values.code === 'duplicate-heading')) Object.assign(declaration, { column, indexing });
  }
}

function warnOfTotals({ table, file }: TableSource, used: ColumnDeclaration[], reporter: Reporter): void {
  const totalled = totalledColumns(table.columns.map(({ numbers }) => ('code' in numbers ? undefined : numbers)));
  const { column } = used.find((each) => totalled.includes(each.column.position)) ?? {};
  if (!column) return;
  const { start, end } = table.cellAt(table.rowCount - 1, column.position);
  const message = `The last value of ${quoted(column.heading)} is the sum of those above it, and is read as data. If its row holds totals, delete that row.`;
  reporter.warn('row-of-totals', message, { file, start, end });
}

/** Leaves out the rows that `skip missing` is about, and warns of a row of totals. */
export function settleRows(
  declarations: Map<string, Declaration>,
  isUsed: (declaration: Declaration) => boolean,
  reporter: Reporter,
): void {
  const columns = [...declarations.values()].filter(isColumn);
  for (const source of new Set(columns.map(({ column }) => column.source))) {
    const all = columns.filter(({ column }) => column.source === source);
    const used = all.filter(isUsed);
    if (used.length === 0) continue;
    skipMissing(source, all, used, reporter);
    warnOfTotals(source, used, reporter);
  }
}
