import type { Span } from '../../language';
import type { Model } from '../../model';
import { Op } from '../../graph/operations';
import type { Fit } from '../fit';
import { fullestOf, Pattern } from './pattern';
import { completeRow, fillingOf, holesOf, type Hole, type Row } from './rows';
import { isClose, transformOf, withoutSubscripts, type Column } from './sources';

export const MAX_POINTS = 500;
const CURVE_POINTS = 201;
const MAX_NAME_LENGTH = 40;

/** The lists run over the same rows, which for large data are a sample. */
export interface FitPlot {
  /** Each row's place in the sum, from 1. */
  rows: number[];
  /** Observed less fitted, without weights. Where those are not known, what is squared. */
  residuals: number[];
  observed?: Column;
  fitted?: number[];
  /** If the model depends on only one. */
  predictor?: Column;
  /** The model between the rows, if it is known there. Null where it has no value. */
  curve?: { x: number[]; y: (number | null)[] };
  /** Where a column names groups. The lists then have the rows of one after those of another, `count` of each. */
  groups?: { name: string; count: number; curve?: FitPlot['curve'] }[];
}

/** Evenly spread rows, and the one with the largest residual. */
function sampleOf(residuals: number[], most: number): number[] {
  const { length } = residuals;
  if (length <= most) return Array.from(residuals.keys());
  const worst = residuals.reduce((best, value, row) => (Math.abs(value) > Math.abs(residuals[best]) ? row : best), 0);
  // Steps of the golden ratio within each stretch keep a periodic signal from passing for a slower one.
  const spread = Array.from({ length: most - 3 }, (_, k) =>
    Math.floor(((k + ((k * 0.618034) % 1)) * length) / (most - 3)),
  );
  return [...new Set([0, ...spread, worst, length - 1])].sort((a, b) => a - b);
}

/** The added constant that differs from row to row. Of several, one on the other side from the model. */
function observationOf(template: Pattern, holes: Hole[]): { hole: Hole; sign: number } | undefined {
  const summands = template.summands(template.core());
  const model = summands.find(({ place }) => template.opAt(place) !== Op.Constant);
  const added = summands.flatMap(({ place, sign }) =>
    holes.filter((hole) => hole.place === place).map((hole) => ({ hole, sign })),
  );
  const opposite = added.filter(({ sign }) => sign !== model?.sign);
  return (opposite.length > 0 ? opposite : added).at(model?.sign === 1 ? -1 : 0);
}

/** The one column that all the model's holes come from. */
function predictorOf(inputs: Hole[]): Column | undefined {
  const shortest = inputs.reduce((best, hole) => (hole.name.length < best.name.length ? hole : best), inputs[0]);
  const predictor = shortest?.column ?? shortest;
  const follows = (hole: Hole): boolean => hole.column === predictor || transformOf(hole, predictor) !== undefined;
  return predictor && inputs.every(follows) && predictor.values.every(Number.isFinite) ? predictor : undefined;
}

function curveOf(
  inputs: Hole[],
  predictor: Column,
  modelAt: (given: Map<number, number>) => number,
  fitted: number[],
): FitPlot['curve'] {
  const transforms = inputs.map((hole) => transformOf(hole, predictor));
  const at = (t: number): number => modelAt(new Map(inputs.map(({ place }, k) => [place, transforms[k]?.(t) ?? NaN])));
  const size = Math.max(...fitted.map(Math.abs));
  if (!predictor.values.every((t, row) => isClose(at(t), fitted[row], 1e3 * size))) return undefined;
  const [first, last] = [Math.min(...predictor.values), Math.max(...predictor.values)];
  const grid = Array.from({ length: CURVE_POINTS }, (_, k) => first + ((last - first) * k) / (CURVE_POINTS - 1));
  const x = [...new Set([...grid.slice(0, -1), ...predictor.values])].sort((a, b) => a - b);
  return { x, y: x.map(at).map((y) => (Number.isFinite(y) ? y : null)) };
}

const labelled = ({ name, values }: Column, otherwise: string): Column => ({
  name: name === '' || name.length > MAX_NAME_LENGTH || /^[-\d.]+$/.test(name) ? otherwise : name,
  values,
});

/** Reads the data and the model back from the residuals, which share one formula and differ in its constants. */
export function plotFit(
  fit: Fit,
  terms: number[],
  most: number,
  model: Model,
  x: Float64Array,
  textOf: (span: Span) => string,
): FitPlot {
  const { graph } = model;
  const sample = sampleOf(
    terms.map((k) => fit.values[k]),
    most,
  ).map((place) => terms[place]);
  const bare = { rows: sample.map((k) => k + 1), residuals: sample.map((k) => fit.values[k]) };
  const rows = sample.map((k): Row => ({
    pattern: new Pattern(graph, fit.terms[k].node),
    ...fit.terms[k],
  }));
  const template = fullestOf(
    rows
      .filter(({ isFolded }) => !isFolded)
      .map(({ pattern }) => pattern)
      .concat(rows[0].pattern),
  );
  if (!template.key) return bare;

  const alike = rows.filter(({ pattern }) => pattern.key === template.key);
  const textAt = (place: number): string => {
    // A 0 or a 1 has no place in the source.
    const spans = new Set(alike.map(({ pattern }) => graph.spanOf(pattern.nodes[place])).filter(Boolean));
    return spans.size === 1 ? withoutSubscripts(textOf([...spans][0] as Span)) : '';
  };
  const holes = holesOf(template, rows, model.columns?.(fit.terms.length, sample) ?? [], textAt);
  const observation = observationOf(template, holes);
  if (!observation) return bare;
  const isComplete = rows.map((row, index) => completeRow(template, holes, row, index, x));

  const { hole: observed, sign } = observation;
  const core = template.core();
  const residuals = rows.map(({ isFolded }, index) => {
    const given = fillingOf(holes, index);
    if (isComplete[index]) return sign * template.evaluate(x, given, core);
    const [scale, mirrored] = [1, -1].map((unit) => template.evaluate(x, given.set(core, unit)));
    // Under a square or an abs, the sign is lost.
    return isFolded || scale === mirrored ? NaN : (sign * bare.residuals[index]) / scale;
  });
  const fitted = residuals.map((residual, index) => observed.values[index] - residual);
  if (!fitted.every(Number.isFinite)) return bare;
  const plot = { rows: bare.rows, residuals, observed: labelled(observed, 'observed'), fitted };

  const inputs = holes.filter((hole) => hole !== observed && template.isWithin(hole.place, core));
  const isOneModel = rows.every(({ pattern }) => [...pattern.variables].every((j) => template.variables.has(j)));
  const predictor = isOneModel ? predictorOf(inputs) : undefined;
  if (!predictor) return plot;
  const modelAt = (given: Map<number, number>): number =>
    -sign * template.evaluate(x, given.set(observed.place, 0), core);
  return { ...plot, predictor: labelled(predictor, 'predictor'), curve: curveOf(inputs, predictor, modelAt, fitted) };
}
