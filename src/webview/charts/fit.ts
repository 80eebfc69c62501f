import type { Result } from '../../api';
import { formatCount } from '../format';
import type { ChartSpec, Point, Series } from './spec';

const pointsOf = (x: number[], y: (number | null)[]): Point[] =>
  x.map((at, k) => ({ x: at, y: y[k] })).sort((a, b) => a.x - b.x);

/** The data with the fitted curve, or with several predictors against the fitted values; and the residuals. */
export function fitCharts({ fit }: Result): ChartSpec[] {
  if (!fit?.plot) return [];
  const { rows, residuals, observed, fitted, predictor, curve, groups } = fit.plot;
  const across = predictor?.values ?? fitted ?? rows;
  const axes = { xLabel: predictor?.name ?? (fitted ? 'fitted' : 'term'), wholeX: !fitted, scale: 'linear' } as const;
  const ends = [Math.min(...across), Math.max(...across)];
  let first = 0;
  const parts = (groups ?? [{ name: undefined, count: rows.length, curve }]).map((group, k) => {
    const span = [first, (first += group.count)];
    return {
      ...group,
      colour: groups && k,
      of: (values: number[]) => pointsOf(across.slice(...span), values.slice(...span)),
    };
  });
  const dots = (label: string, values: number[]): Series[] =>
    parts.map(({ name = label, colour, of }) => ({ label: name, dots: true, colour, points: of(values) }));
  const zero = { label: 'zero', faint: true, points: pointsOf(ends, [0, 0]) };
  const ofResiduals = { ...axes, title: 'Residuals', series: [...dots('residual', residuals), zero] };
  if (!observed || !fitted) return [ofResiduals];

  const data = dots(observed.name, observed.values);
  if (!predictor) {
    const diagonal = { label: 'a perfect fit', faint: true, points: pointsOf(ends, ends) };
    return [{ ...axes, title: `${observed.name} against its fitted values`, series: [...data, diagonal] }, ofResiduals];
  }
  // Beside a pole the curve would flatten the data, so it leaves the chart instead.
  const [low, high] = [Math.min, Math.max].map((extreme) => extreme(...observed.values, ...fitted));
  const ifNear = (y: number | null): number | null =>
    y !== null && y >= 2 * low - high && y <= 2 * high - low ? y : null;
  const lines = parts.map(({ name, colour, curve: own, of }) => ({
    label: name ? `${name}, fitted` : own ? 'fitted curve' : 'fitted values, joined',
    colour,
    points: own ? pointsOf(own.x, own.y.map(ifNear)) : of(fitted),
  }));
  return [{ ...axes, title: `${observed.name} against ${predictor.name}`, series: [...data, ...lines] }, ofResiduals];
}

/** Says so if the charts show only a sample. */
export function thinningNote({ fit }: Result): string | undefined {
  if (!fit?.plot || fit.plot.rows.length === fit.residuals) return undefined;
  return `The charts show ${fit.plot.rows.length} of ${formatCount(fit.residuals, 'point')}, among them the one with the largest residual.`;
}
