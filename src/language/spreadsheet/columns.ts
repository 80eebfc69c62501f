// Turns the columns of tables into params.

import { basename } from 'node:path';
import { KIND_NAMES } from '../checks/declare';
import { COMMON_KEYWORDS } from '../parser/keywords';
import type { Reporter } from '../reporter';
import type { Span } from '../source';
import type { Declaration, Expression, ParamDeclaration, Statement } from '../syntax';
import { isDeclaration } from '../walk';
import { longName, nameOfHeading } from './names';
import { quoted, type TableFault } from '../../tables/rows';
import type { Table } from '../../tables/table';

export interface Column {
  heading: string;
  /** Without its folder. */
  fileName: string;
  rowCount: number;
  /** The fault is an error only if the problem reads the column. */
  values: Float64Array | ColumnFault;
  /** The same for a column of text, where it names groups. */
  labels(): string[] | ColumnFault | undefined;
  source: TableSource;
  position: number;
}

export interface ColumnFault {
  code: string;
  message: string;
  span: Span;
}

/** What the columns of one table share. */
export interface TableSource {
  table: Table;
  file: number;
  path: string;
  sheet?: string;
  /** Of `skip missing`. */
  skipping?: Span;
}

export type ColumnDeclaration = ParamDeclaration & { column: Column };

export function isColumn(statement: Statement): statement is ColumnDeclaration {
  return statement.kind === 'param' && statement.column !== undefined;
}

/** A declared name hides a keyword, which a heading that nobody uses must not do. */
export function startsStatements(name: string): boolean {
  return COMMON_KEYWORDS.includes(name) || /^(?:min|max|m(?:in|ax)imi[sz]e|st|start|display|printf?)$/i.test(name);
}

export function declareColumns(source: TableSource): ColumnDeclaration[] {
  const {
    table: { columns, rowCount },
    file,
    path,
  } = source;
  const spanned = <Values extends Float64Array | string[] | undefined>(
    found: Values | TableFault,
  ): Values | ColumnFault =>
    found && 'code' in found
      ? { code: found.code, message: found.message, span: { file, start: found.start, end: found.end } }
      : found;
  return columns.flatMap(({ heading, numbers, labels }, index) => {
    if (heading.text === '' && 'code' in numbers) return [];
    const span = { file, start: heading.start, end: heading.end };
    const number = (value: number): Expression => ({ kind: 'number', value, ...span });
    const set: Expression = { kind: 'range', from: number(1), to: number(rowCount), ...span };
    return {
      kind: 'param',
      name: { name: nameOfHeading(heading.text, index), ...span },
      indexing: { kind: 'indexing', items: [{ set, ...span }], ...span },
      conditions: [],
      column: {
        heading: heading.text,
        fileName: basename(path),
        rowCount,
        values: spanned(numbers),
        labels: () => spanned(labels()),
        source,
        position: index,
      },
      ...span,
    };
  });
}

export function describeColumn({ heading, fileName, source: { sheet } }: Column): string {
  return `the column ${heading ? `${quoted(heading)} ` : ''}of ${sheet === undefined ? '' : `the sheet ${quoted(sheet)} of `}${fileName}`;
}

const LONG_NAMES: ((column: Column) => string | undefined)[] = [
  ({ heading }) => longName(heading),
  ({ heading, fileName }) => longName(`${fileName.replace(/\.\w+$/, '')} ${nameOfHeading(heading, 0)}`),
  ({ heading, source }) => longName(`${source.sheet ?? ''} ${nameOfHeading(heading, 0)}`),
];

/** Columns that share a name get longer ones where they can, and the shared name is an error to use. */
function tellApart(alike: ColumnDeclaration[], taken: Set<string>): ColumnDeclaration[] {
  const [first, second] = alike;
  const { name } = first.name;
  const names = LONG_NAMES.map((nameOf) => alike.flatMap(({ column }) => nameOf(column) ?? [])).find(
    (list) => new Set(list).size === alike.length && list.every((each) => each === name || !taken.has(each)),
  );
  const renamed = (names ?? []).map((each, index) => ({ ...alike[index], name: { ...alike[index].name, name: each } }));
  for (const each of names ?? []) taken.add(each);
  if (names?.includes(name)) return renamed;
  const advice = names ? `Write ${names.slice(0, 5).join(' or ')}.` : 'Change one of the headings.';
  const message = `'${name}' could be ${describeColumn(first.column)} or ${describeColumn(second.column)}. ${advice}`;
  const values = { code: 'duplicate-heading', message, span: second.name };
  return [{ ...first, column: { ...first.column, values, labels: () => values } }, ...renamed];
}

/** Leaves each name to one declaration, and reports a column whose name the problem declares too. */
export function settleColumns(statements: Statement[], reporter: Reporter): Statement[] {
  const byName = new Map<string, ColumnDeclaration[]>();
  for (const column of statements.filter(isColumn)) {
    if (!byName.get(column.name.name)?.push(column)) byName.set(column.name.name, [column]);
  }
  if (byName.size === 0) return statements;
  const declared = new Map<string, Declaration>();
  for (const each of statements)
    if (isDeclaration(each) && !isColumn(each as Statement)) declared.set(each.name.name, each);
  const taken = new Set([...byName.keys(), ...declared.keys()]);
  return statements.flatMap((statement): Statement[] => {
    if (!isColumn(statement)) return [statement];
    const { name } = statement.name;
    const alike = byName.get(name) ?? [];
    const rival = declared.get(name);
    if (rival) {
      const message = `'${name}' is ${describeColumn(statement.column)}, so it cannot be declared as ${KIND_NAMES[rival.kind]} too. Rename one of them.`;
      reporter.error('column-clash', message, rival.name);
      return [];
    }
    if (alike.length === 1) return [statement];
    return statement === alike[0] ? tellApart(alike, taken) : [];
  });
}
