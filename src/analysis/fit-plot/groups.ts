import type { Span } from '../../language/source';
import type { Model } from '../../model';
import type { Fit } from '../fit';
import { MAX_POINTS, plotFit, type FitPlot } from '.';

/** More could not be told apart by colour. */
const MAX_GROUPS = 12;

/** Where a column names each row's group, each is plotted as a fit of its own. Otherwise all rows are one fit. */
export function plotGroups(fit: Fit, model: Model, x: Float64Array, textOf: (span: Span) => string): FitPlot {
  const all = [...fit.terms.keys()];
  const labels = model.groups?.(all.length) ?? [];
  const names = [...new Set(labels)];
  const plots = (names.length > MAX_GROUPS ? [] : names).map((name) =>
    plotFit(
      fit,
      all.filter((row) => labels[row] === name),
      Math.floor(MAX_POINTS / names.length),
      model,
      x,
      textOf,
    ),
  );
  const [{ observed, predictor } = {} as Partial<FitPlot>] = plots;
  if (!observed || plots.some((plot) => !plot.fitted || plot.observed?.name !== observed.name))
    return plotFit(fit, all, MAX_POINTS, model, x, textOf);
  const joined = (read: (plot: FitPlot) => number[] | undefined): number[] => plots.flatMap((plot) => read(plot) ?? []);
  const isAlike = predictor && plots.every((plot) => plot.predictor?.name === predictor.name);
  return {
    rows: joined(({ rows }) => rows),
    residuals: joined(({ residuals }) => residuals),
    fitted: joined(({ fitted }) => fitted),
    observed: { name: observed.name, values: joined((plot) => plot.observed?.values) },
    predictor: isAlike ? { name: predictor.name, values: joined((plot) => plot.predictor?.values) } : undefined,
    groups: plots.map(({ rows, curve }, k) => ({
      name: names[k],
      count: rows.length,
      curve: isAlike ? curve : undefined,
    })),
  };
}
