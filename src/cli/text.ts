import { digitsApart, tabular } from '../digits';
import type { ConstraintResult, Range, Result, VariableResult } from '../api';
import { besideForm, exactFormsFor } from '../result/exact-form';
import { KKT_HEADINGS, kktCells } from '../result/kkt-table';
import { hasPrices } from '../result/prices';
import { shownResult } from '../result/shown';
import { betterOptimum, canSearchFurther, isAboutSearch, listedOptima } from '../result/standing';
import { outlineOf } from '../result/trajectories';
import { priceUnit, withUnit } from '../result/units';

/** A search may meet hundreds of optima. */
const MAX_SEARCHED_OPTIMA = 20;

/** A user's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '\ufffd');
}

export function formatNumber(value: number | null | undefined, digits = 9): string {
  if (value === undefined) return '';
  if (value === null) return 'undefined';
  return tabular(value, digits);
}

const intervalText = (ends: [number, number]): string =>
  ends.map((end) => formatNumber(end, digitsApart(ends, 6))).join(' to ');

const rangeText = (ends?: Range): string =>
  ends?.map((end, k) => (end === null ? `${k === 0 ? '-' : ''}Infinity` : formatNumber(end, 7))).join(' to ') ?? '';

/** The first columns are flush left and the others flush right. A column that is all empty is left out. */
function table(header: string[], rows: string[][], flushLeft = 1): string[] {
  if (rows.length === 0) return [];
  const widths = header.map((title, column) =>
    rows.some((row) => row[column] !== '')
      ? rows.reduce((width, row) => Math.max(width, row[column].length), title.length)
      : 0,
  );
  const line = (row: string[]): string =>
    row
      .flatMap((cell, column) =>
        widths[column] === 0 ? [] : column < flushLeft ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  ')
      .trimEnd();
  return ['', line(header), ...rows.map(line)];
}

/** What the search adds to the verdict, and the flag that stands for the panel's buttons. */
function searchLines(result: Result): string[] {
  const lines = result.notes.filter(isAboutSearch).map(({ message }) => message);
  if (betterOptimum(result) && !result.global?.isUnbounded)
    lines.push('Use --search global to get the better optimum.');
  else if (result.search === 'auto' && canSearchFurther(result)) lines.push('Use --search global to search further.');
  return lines;
}

function optimaLines(result: Result): string[] {
  const optima = listedOptima(result);
  const shown = result.global ? optima.slice(0, MAX_SEARCHED_OPTIMA) : optima;
  const rows = shown.map(({ objective, starts }, k) => [String(k + 1), formatNumber(objective), String(starts)]);
  const rest = optima.length > shown.length ? [`and ${optima.length - shown.length} more, which --json lists`] : [];
  return [...table(['local optimum', 'objective', 'starts'], rows), ...rest];
}

function trajectoryLines({ trajectories = [] }: Result): string[] {
  const rows = trajectories.map((trajectory) => [
    trajectory.name,
    ...outlineOf(trajectory).map((value) => withUnit(formatNumber(value, 7), trajectory.unit)),
  ]);
  return table(['function', 'at the start', 'at the end', 'least', 'greatest'], rows);
}

function kktLines({ kktPoints = [], kktPointsMessage, variables }: Result): string[] {
  if (kktPointsMessage === undefined) return [];
  const names = variables.map(({ name }) => name);
  const rows = kktPoints.flatMap((point) => {
    const cells = kktCells(point, names, formatNumber);
    const height = Math.max(...cells.map((lines) => lines.length));
    return Array.from({ length: height }, (_, k) => cells.map((lines) => lines[k] ?? ''));
  });
  const headings = KKT_HEADINGS.map((heading) => heading.toLowerCase());
  return ['', kktPointsMessage, ...table(headings, rows, headings.length)];
}

export function formatResult(exact: Result): string {
  const result = shownResult(exact);
  const lines = [`${result.status}: ${result.message}`];
  if (result.sense === undefined) return printable(lines[0]);
  const formOf = exactFormsFor(result);
  const withForm = (value: number | null | undefined, digits?: number): string =>
    besideForm(formatNumber(value, digits), formOf(value));
  const pricesOf = (row: ConstraintResult | VariableResult): string[] =>
    hasPrices(result)
      ? [withForm(row.multiplier), withUnit(formatNumber(row.shadowPrice), priceUnit(result.objectiveUnit, row.unit))]
      : ['', ''];
  if (result.sense !== 'feasibility')
    lines.push(`objective: ${withUnit(withForm(result.objective, 10), result.objectiveUnit)}`);
  lines.push(
    `violation ${formatNumber(result.violation, 2)}, stationarity ${formatNumber(result.stationarity, 2)}, ` +
      `complementarity ${formatNumber(result.complementarity, 2)}, ${Math.max(0, result.history.length - 1)} iterations`,
  );
  const variables = table(
    ['variable', 'value', 'standard error', '95% interval', 'bound', 'multiplier', 'shadow price', 'range of its cost'],
    result.variables.map((row) => [
      row.name,
      withUnit(withForm(row.value), row.unit),
      formatNumber(row.standardError, 4),
      row.interval ? intervalText(row.interval) : '',
      row.held ? 'held' : (row.bound ?? ''),
      ...pricesOf(row),
      rangeText(row.costRange),
    ]),
  );
  const constraints = table(
    [
      'constraint',
      'value',
      'active',
      'multiplier',
      'shadow price',
      'side that holds',
      'range of its side',
      'dual multiplier',
    ],
    result.constraints.map((row, i) => [
      row.name,
      withUnit(formatNumber(row.value), row.unit),
      row.side ?? (row.active ? 'yes' : 'no'),
      ...pricesOf(row),
      row.holds ?? '',
      rangeText(row.range),
      formatNumber(result.duality?.multipliers[i], 6),
    ]),
  );
  const notes = result.notes.filter((note) => !isAboutSearch(note)).map(({ message }) => message);
  const paragraphs = [notes, searchLines(result)].flatMap((texts) => (texts.length > 0 ? ['', ...texts] : []));
  return [
    ...lines,
    ...variables,
    ...trajectoryLines(result),
    ...constraints,
    ...optimaLines(result),
    ...paragraphs,
    ...kktLines(result),
  ]
    .map(printable)
    .join('\n');
}
