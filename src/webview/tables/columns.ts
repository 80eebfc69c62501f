import type { ConstraintResult, HistoryRow, LocalOptimum, Range, Result, Trajectory, VariableResult } from '../../api';
import { digitsApart } from '../../digits';
import { besideForm, exactFormsFor } from '../../result/exact-form';
import { hasPrices } from '../../result/prices';
import { outlineOf } from '../../result/trajectories';
import { priceUnit } from '../../result/units';
import { formatDigits, formatNumber } from '../format';

export interface Column<Row> {
  title: string;
  /** Numbers are aligned and sorted as numbers. Undefined is an empty cell. */
  read(row: Row): string | number | null | undefined;
  isText?: boolean;
  digits?: number;
  /** For a row that may need more, however tiny its number. */
  digitsOf?(row: Row): number | undefined;
  /** The exact form to show beside a number. */
  formOf?: (value: number | null | undefined) => string | undefined;
}

export function cellText<Row>({ read, digits, digitsOf, formOf }: Column<Row>, row: Row): string {
  const value = read(row);
  const needed = digitsOf?.(row);
  if (needed && typeof value === 'number') return formatDigits(value, needed);
  return typeof value === 'string' ? value : besideForm(formatNumber(value, digits), formOf?.(value));
}

/** The solver's feasibility tolerance. Less than this is rounding, not a violation. */
const VIOLATED_ABOVE = 1e-6;

export function stateOf({ value, kind, active, side }: ConstraintResult, { status }: Result): string {
  const excess = kind === 'equality' ? Math.abs(value ?? 0) : (value ?? 0);
  if (value === null) return 'undefined';
  if (status !== 'optimal' && excess > VIOLATED_ABOVE) return 'violated';
  return side ? `at ${side}` : active ? 'active' : 'slack';
}

const UNIT: Column<{ unit?: string }> = { title: 'Unit', isText: true, read: (row) => row.unit };

function rangeColumn<Row>(title: string, rangeOf: (row: Row) => Range | undefined): Column<Row> {
  const endText = (end: number | null, k: number): string => (end === null ? ['−∞', '∞'][k] : formatNumber(end));
  return { title, read: (row) => rangeOf(row)?.map(endText).join(' to ') };
}

function withoutEmpty<Row>(columns: Column<Row>[], rows: Row[]): Column<Row>[] {
  return columns.filter(({ read }) => rows.some((row) => read(row) !== undefined));
}

const priceColumns = (result: Result): Column<ConstraintResult | VariableResult>[] => [
  { title: 'Multiplier', digits: 6, formOf: exactFormsFor(result), read: (row) => row.multiplier },
  { title: 'Shadow price', digits: 6, read: (row) => row.shadowPrice },
  {
    title: 'In',
    isText: true,
    read: (row) => (row.shadowPrice === undefined ? undefined : priceUnit(result.objectiveUnit, row.unit)),
  },
];

export function constraintColumns(result: Result): Column<ConstraintResult>[] {
  const columns: Column<ConstraintResult>[] = [
    { title: 'Name', isText: true, read: (row) => row.name },
    { title: 'Side that holds', isText: true, read: (row) => row.holds },
    { title: 'State', isText: true, read: (row) => stateOf(row, result) },
    { title: 'Value', digits: 4, read: (row) => row.value },
    UNIT,
    ...(hasPrices(result) ? priceColumns(result) : []),
    rangeColumn('Range of its side', (row) => row.range),
  ];
  return withoutEmpty(columns, result.constraints);
}

export function trajectoryColumns({ trajectories = [] }: Result): Column<Trajectory>[] {
  const outline = ['Start', 'End', 'Least', 'Greatest'].map((title, k) => ({
    title,
    digits: 6,
    read: (row: Trajectory) => outlineOf(row)[k],
  }));
  const columns: Column<Trajectory>[] = [
    { title: 'Name', isText: true, read: (row) => row.name },
    { title: 'Kind', isText: true, read: (row) => row.kind },
    ...outline,
    UNIT,
  ];
  return withoutEmpty(columns, trajectories);
}

export function boundOf({ bound, defined, held }: VariableResult): string | undefined {
  if (defined) return 'defined';
  if (held) return 'held';
  return bound === 'lower' || bound === 'upper' ? `at ${bound}` : bound;
}

const ofInterval = ({ interval }: VariableResult): number | undefined => interval && digitsApart(interval, 5);

export function variableColumns(result: Result): Column<VariableResult>[] {
  const columns: Column<VariableResult>[] = [
    { title: 'Name', isText: true, read: (row) => row.name },
    { title: 'State', isText: true, read: boundOf },
    { title: 'Value', digits: 8, formOf: exactFormsFor(result), read: (row) => row.value },
    UNIT,
    { title: 'Standard error', digits: 4, read: (row) => row.standardError },
    { title: '95% from', digitsOf: ofInterval, read: (row) => row.interval?.[0] },
    { title: 'to', digitsOf: ofInterval, read: (row) => row.interval?.[1] },
    ...(hasPrices(result) ? priceColumns(result) : []),
    rangeColumn('Range of its cost', (row) => row.costRange),
  ];
  return withoutEmpty(columns, result.variables);
}

export const HISTORY_COLUMNS: Column<HistoryRow>[] = [
  { title: 'k', read: ({ k, restart }) => (restart ? `restart\u00a0${k}` : k) },
  { title: 'c', digits: 4, read: (row) => row.penalty },
  { title: 'f', digits: 9, read: (row) => row.objective },
  { title: 'max g', digits: 3, read: (row) => row.maxG },
  { title: 'KKT residual', digits: 2, read: (row) => row.kktResidual },
  { title: 'Inner steps', read: (row) => row.innerSteps },
];

const MAX_OPTIMUM_VARIABLES = 4;

export function optimumColumns({ variables, optima = [] }: Result): Column<LocalOptimum>[] {
  const shown = variables.slice(0, Math.min(MAX_OPTIMUM_VARIABLES, optima[0]?.values.length ?? 0));
  return [
    { title: 'No.', isText: true, read: (row) => `${optima.indexOf(row) + 1}${row.isAnswer ? ' (answer)' : ''}` },
    { title: 'Objective', digits: 9, read: (row) => row.objective },
    { title: 'Starts', read: (row) => row.starts },
    ...shown.map(({ name }, j) => ({ title: name, digits: 5, read: (row: LocalOptimum) => row.values[j] })),
  ];
}
