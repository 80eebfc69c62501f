import Papa from 'papaparse';
import type {
  ConstraintResult,
  Duality,
  KktConditions,
  Landscape,
  Range,
  Ranges,
  Result,
  Sweep,
  Trajectory,
  VariableResult,
} from '../api';
import { standingOf } from '../result/standing';
import type { ComparedRun, StudyOutcomes } from './protocol';
import { boundOf, stateOf } from './tables/columns';

const FIELDS = ['kind', 'name', 'value', 'state', 'multiplier', 'shadow price'];
const FIT_FIELDS = ['standard error', '95% interval from', '95% interval to'];
/** Each of these is there only if a row has it. */
const OCCASIONAL_FIELDS = ['at', 'and at', 'unit', 'holds', 'range from', 'range to'];

/** A row, by its fields. */
type Row = Record<string, string | number | null | undefined>;

function pricedRow(kind: string, row: VariableResult | ConstraintResult, state?: string): Row {
  return {
    kind,
    name: row.name,
    value: row.value,
    state,
    multiplier: row.multiplier,
    'shadow price': row.shadowPrice,
    unit: row.unit,
  };
}

function answerRows(result: Result): Row[] {
  const { status, sense, objective, variables, constraints } = result;
  const state = status === 'optimal' && standingOf(result) === 'beaten' ? 'not the best' : status;
  return [
    { kind: 'objective', name: sense, value: objective, state, unit: result.objectiveUnit },
    ...variables.map((row) => ({
      ...pricedRow('variable', row, boundOf(row)),
      [FIT_FIELDS[0]]: row.standardError,
      [FIT_FIELDS[1]]: row.interval?.[0],
      [FIT_FIELDS[2]]: row.interval?.[1],
    })),
    ...constraints.map((row) => ({ ...pricedRow('constraint', row, stateOf(row, result)), holds: row.holds })),
  ];
}

function trajectoryRows({ name, kind, t, values, costate, unit }: Trajectory): Row[] {
  return t.map((at, k) => ({
    kind: 'function',
    name,
    value: values[k],
    state: kind,
    'shadow price': costate?.[k],
    unit,
    at,
  }));
}

function dualityRows({ dualValue, gap, multipliers, proved }: Duality, { constraints }: Result): Row[] {
  const [kind, state] = ['duality', proved ? 'proved' : 'unproved'];
  return [
    { kind, name: 'dual value', value: dualValue, state },
    { kind, name: 'gap', value: gap, state },
    ...multipliers.map((multiplier, i) => ({ kind, name: constraints[i].name, multiplier })),
  ];
}

/** An empty end is no limit. */
function rangeRows({ constraints, variables }: Result | Ranges): Row[] {
  const rowOf = (kind: string, name: string, range?: Range): Row[] =>
    range ? [{ kind, name, 'range from': range[0], 'range to': range[1] }] : [];
  return [
    ...constraints.flatMap(({ name, range }) => rowOf('constant side', name, range)),
    ...variables.flatMap(({ name, costRange }) => rowOf('cost', name, costRange)),
  ];
}

function sweepRows({ name, names, points }: Sweep): Row[] {
  const kind = `sensitivity to ${name}`;
  return points.flatMap(({ at, status, objective, values }) => [
    { kind, name: 'objective', value: objective, state: status, at },
    ...values.map((value, j) => ({ kind, name: names[j], value, at })),
  ]);
}

function comparisonRows({ phi, status, objective, history }: ComparedRun): Row[] {
  const kind = `φ = ${phi}`;
  const fields = ['objective', 'maxG', 'penalty', 'kktResidual'] as const;
  const steps = history.flatMap((row) => fields.map((name) => ({ kind, name, value: row[name], at: row.k })));
  return [{ kind, name: 'objective', value: objective, state: status }, ...steps];
}

function kktRows({ solutions }: KktConditions): Row[] {
  if ('refusal' in solutions) return [];
  const kind = 'KKT point';
  return solutions.points.flatMap((point, k) => [
    { kind, name: 'objective', value: point.objective, state: point.kind, at: k + 1 },
    ...point.values.map((value, j) => ({ kind, name: solutions.variables[j], value, at: k + 1 })),
    ...point.active.map((name, i) => ({
      kind,
      name,
      state: 'active',
      multiplier: point.activeMultipliers[i],
      at: k + 1,
    })),
  ]);
}

function landscapeRows({ window, side, objective, maxG }: Landscape): Row[] {
  const along = ([least, most]: number[], step: number): number => least + ((most - least) * step) / (side - 1);
  return Array.from(objective, (value, entry) => ({
    kind: 'landscape',
    name: 'objective',
    value: Number.isFinite(value) ? value : null,
    state: maxG[entry] > 0 ? 'violated' : undefined,
    at: along(window[0], entry % side),
    'and at': along(window[1], Math.floor(entry / side)),
  }));
}

/** One table of the objective, the variables, the constraints, the verdict and any studies, with numbers in full. */
export function renderCsv(result: Result, studies: Partial<StudyOutcomes> = {}, cautions: string[] = []): string {
  const { sweep, comparison = [], kkt, landscape, duality = result.duality, ranges = result } = studies;
  const ofStudies = [
    ...rangeRows(ranges),
    ...(duality ? dualityRows(duality, result) : []),
    ...(sweep ? sweepRows(sweep) : []),
    ...comparison.flatMap(comparisonRows),
    ...(kkt ? kktRows(kkt) : []),
    ...(landscape ? landscapeRows(landscape) : []),
  ];
  const data: Row[] = [
    ...(result.sense === undefined ? [] : answerRows(result)),
    { kind: 'verdict', name: result.message, state: result.sense === undefined ? result.status : standingOf(result) },
    ...cautions.map((name) => ({ kind: 'caution', name })),
    ...(result.trajectories ?? []).flatMap(trajectoryRows),
    ...ofStudies,
  ];
  const used = OCCASIONAL_FIELDS.filter((field) => data.some((row) => row[field] !== undefined));
  const fields = [...FIELDS, ...(result.fit ? FIT_FIELDS : []), ...used];
  // A spreadsheet would run a name that looks like a formula, and without the mark Excel misreads Greek names.
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\r\n`;
}
