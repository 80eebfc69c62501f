// Puts the answer on a mesh in the user's terms, so that no point and no row of the transcription is seen.

import type { SolveOptions } from '../descent/ready-problem';
import { jsonNumber } from '../descent/history';
import { brief } from '../digits';
import { onConflict } from '../result/notes';
import type { ConstraintResult, HistoryRow, Note, Result, Trajectory } from '../result/result';
import { withoutNoise } from '../result/shown';
import { familyOf, priceUnit } from '../result/units';
import { describeInterruption } from '../result/verdict';
import type { Interruption } from '../solver/policy';
import { addDynamicFit } from './fit';
import { pointsOf } from './mesh';
import { MATRIX, STAGES, WEIGHTS } from './radau';
import type { Curves, System } from './system';
import type { Transcription } from './transcription';

export interface Solved {
  transcription: Transcription;
  /** Of the transcribed problem. */
  result: Result;
  x: Float64Array;
  curves: Curves;
}

/** Whether the error estimate met the tolerance, or why the refinement did not get that far. */
export type Ending = 'met' | 'unmet' | 'unsolved' | Interruption['reason'];

export interface Verdict {
  ending: Ending;
  error: number;
  tolerance: number;
  history: HistoryRow[];
  options: SolveOptions;
}

/** From the prices of the rows that join a state to its rate. */
function costateOf(prices: number[]): number[] {
  const costate = [prices.slice(0, STAGES).reduce((a, b) => a + b)];
  for (let first = 0; first < prices.length; first += STAGES)
    costate.push(
      ...WEIGHTS.map((weight, k) => MATRIX.reduce((sum, row, j) => sum + prices[first + j] * row[k], 0) / weight),
    );
  return costate;
}

function trajectoriesOf(system: System, { transcription, result, curves }: Solved): Trajectory[] {
  const { model, dynamics, levels } = system;
  const shares = pointsOf(curves.mesh);
  system.setConstants(curves.constants);
  const t = shares.map((share) => system.start + share * system.length);
  const unitOf = (name: string): string | undefined => model.units?.get(familyOf(name).replace(/'+$/, ''));
  const timeUnit = unitOf(model.variables.name(dynamics.time));
  const finite = (limit: number): number | undefined => (Number.isFinite(limit) ? limit : undefined);
  let firstRow = transcription.firstJoin;
  const own = levels.flatMap(({ index, isState, order, lower, upper }, place): Trajectory[] => {
    if (order > 0 && !isState) return [];
    const name = model.variables.name(index);
    const rows = isState ? result.constraints.slice(firstRow, (firstRow += shares.length - 1)) : [];
    const prices = rows.map(({ shadowPrice }) => (shadowPrice ?? NaN) / transcription.sizes[place]);
    const [written, per] = [unitOf(name), order > 1 ? `${timeUnit}^${order}` : timeUnit];
    const values = Array.from(curves.values[place], (value, point) =>
      point === 0 && !isState ? Math.max(lower, Math.min(upper, value)) : value,
    );
    return [
      {
        name,
        t,
        values: values.map(jsonNumber),
        kind: isState ? 'state' : 'control',
        costate: isState && result.status === 'optimal' ? costateOf(prices).map(jsonNumber) : undefined,
        unit: order > 0 && timeUnit ? priceUnit(written, per) : written,
        lower: finite(lower),
        upper: finite(upper),
      },
    ];
  });
  const { body } = model.definedVariables;
  const name = (k: number): string => model.definedVariables.name(k);
  const defined = [...body.keys()]
    .filter((k) => dynamics.varies[body[k]])
    .map((k): [number, Trajectory] => [
      body[k],
      { name: name(k), t, values: [], kind: 'defined', unit: unitOf(name(k)) },
    ]);
  shares.forEach((share, point) => {
    if (defined.length > 0) system.moveTo(curves, point, share);
    for (const [node, { values }] of defined) values.push(jsonNumber(system.values[node]));
  });
  return [...own, ...defined.map(([, trajectory]) => trajectory)];
}

/** A constraint that holds at every time has its worst value, and the price of moving it at all times at once. */
function overTime(rows: ConstraintResult[]): ConstraintResult {
  const badness = ({ kind, value }: ConstraintResult): number =>
    value === null ? Infinity : kind === 'equality' ? Math.abs(value) : value;
  const worst = rows.reduce((most, row) => (badness(row) > badness(most) ? row : most));
  if (rows.length === 1) return worst;
  const total = (field: 'multiplier' | 'shadowPrice'): number | null =>
    worst[field] === null ? null : rows.reduce((sum, row) => sum + (withoutNoise(row)[field] ?? 0), 0);
  const sides = new Set(rows.flatMap(({ side }) => side ?? []));
  return {
    ...worst,
    active: rows.some(({ active }) => active),
    side: sides.size === 1 ? [...sides][0] : undefined,
    multiplier: total('multiplier'),
    shadowPrice: total('shadowPrice'),
    noise: worst.noise?.includes('value') ? ['value'] : undefined,
  };
}

function withVerdict(result: Result, { ending, error, tolerance, options }: Verdict, intervals: number): Result {
  const transcribed = `the problem as transcribed on ${intervals} intervals`;
  const estimate = `The estimated relative error is ${brief(error, 2)}`;
  const note = (tone: Note['tone'], message: string): Note[] => [{ code: 'mesh', tone, message }, ...result.notes];
  if (ending === 'unsolved' || result.status !== 'optimal')
    return {
      ...result,
      notes: note(
        'caution',
        `This verdict is about ${transcribed}. The conditions may be out of reach, or bounds and a start for each function may lead elsewhere.`,
      ),
    };
  if (ending === 'met') {
    const message =
      result.global?.proved && result.sense !== 'feasibility'
        ? `${result.message.slice(0, -1)}, for ${transcribed}.`
        : result.message;
    return {
      ...result,
      message,
      notes: note(
        'good',
        `${estimate}, on ${intervals} intervals: an integrator agrees with each, and half as many give the same answer.`,
      ),
    };
  }
  const known = Number.isFinite(error)
    ? `${estimate}, and should be under ${brief(tolerance, 2)}.`
    : 'The error of its last answer is not known.';
  const cause =
    ending === 'unmet'
      ? 'Refining the mesh did not settle the answer. Look for a control that needs a bound, or a formula that is infinite at some time.'
      : `${describeInterruption(ending, options.timeLimit)} before the mesh was fine enough.`;
  const status = ending === 'unmet' ? 'stalled' : ending === 'cancelled' ? 'cancelled' : 'limit';
  return {
    ...result,
    status,
    message: cause,
    global: undefined,
    notes: [{ code: 'mesh', tone: 'caution', message: known }],
  };
}

/** The rows that join states to rates are in every conflict, and are nothing that the user wrote. */
function withWrittenConflict(result: Result, { model }: System): Result {
  if (!result.conflict) return result;
  const written = new Set(Array.from(model.constraints.body, (_, row) => model.constraints.name(row)));
  const conflict = [...new Set(result.conflict)].filter((name) => written.has(name));
  const conflictBounds = [
    ...new Map(result.conflictBounds?.map((each) => [`${each.name} ${each.bound}`, each])).values(),
  ];
  return {
    ...result,
    conflict,
    conflictBounds,
    isConflictMinimal: false,
    notes: [onConflict(conflict, conflictBounds, false)],
  };
}

export function dynamicResult(system: System, solved: Solved, verdict: Verdict): Result {
  const { model, dynamics, scalars } = system;
  const { transcription, result, x } = solved;
  if (result.variables.length === 0) return result;
  const { rowStart, defined, mesh } = transcription;
  const time = model.variables.name(dynamics.time);
  const intervals = mesh.length - 1;
  const own: Result = {
    ...result,
    variables: [
      ...result.variables.slice(0, scalars.length),
      ...result.variables.slice(x.length, x.length + defined.length),
    ].map((row) => ({ ...row, standardError: undefined, interval: undefined })),
    constraints: rowStart.slice(1).map((end, row) => overTime(result.constraints.slice(rowStart[row], end))),
    trajectories: trajectoriesOf(system, solved),
    mesh: { time, unit: model.units?.get(time), intervals, error: jsonNumber(verdict.error) },
    history: verdict.history,
    search: verdict.options.search,
    // These would be about the points of the mesh.
    qualification: null,
    secondOrder: null,
    optima: undefined,
    fit: undefined,
    runaway: result.runaway && [...new Set(result.runaway)],
    notes: result.notes.filter(({ code }) => !['qualification', 'second-order', 'fit'].includes(code)),
  };
  const judged = withVerdict(withWrittenConflict(own, system), verdict, intervals);
  if (judged.status === 'optimal' && !verdict.options.likelihood)
    addDynamicFit(judged, system, solved, verdict.options.tolerance);
  return judged;
}
