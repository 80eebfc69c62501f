import { count } from '../../language/checks/messages';
import { describeColumn, type ColumnDeclaration } from '../../language/spreadsheet/columns';
import type { Analysis } from '../analysis';
import { codeBlock, plainText } from '../markdown';
import { isAbridged } from '../tables';

const SHOWN_VALUES = 5;

export function describeTableColumn({ program, expansion }: Analysis, { name, column }: ColumnDeclaration): string[] {
  const { values, rowCount } = column;
  const size = isAbridged(program.files[name.file]) ? expansion?.sizes?.get(name.name) : rowCount;
  const rows = size === undefined ? `at least ${count(rowCount, 'row')}` : count(size, 'row');
  const found = column.labels() ?? values;
  const first = 'code' in found ? [] : [...found.slice(0, SHOWN_VALUES)].map((value) => JSON.stringify(value));
  const shown = 'code' in found ? '' : ` = [${first.join(', ')}${rowCount > SHOWN_VALUES ? ', …' : ''}]`;
  const facts = `${describeColumn(column).replace('t', 'T')}, with ${rows}.`;
  return [codeBlock(`param ${name.name}${shown}`), plainText(facts), 'code' in found ? plainText(found.message) : ''];
}
