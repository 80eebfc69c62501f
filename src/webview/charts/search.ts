import type { SearchRow } from '../../api';
import { objectiveScale } from './convergence';
import { valuesOf, type ChartSpec, type Series } from './spec';

const OVER_BOXES = { xLabel: 'boxes', wholeX: true };

/** The best value and the bound closing in, and the distance between them. Without a bound there is nothing to watch. */
export function searchCharts(rows: SearchRow[]): ChartSpec[] {
  const seriesOf = (label: string, read: (row: SearchRow) => number | null): Series => ({
    label,
    points: rows.map((row) => ({ x: row.boxes, y: read(row) })),
  });
  const bound = seriesOf('bound', (row) => row.bound);
  if (valuesOf([bound]).length === 0 || rows[0].boxes === rows.at(-1)?.boxes) return [];
  const series = [seriesOf('best', (row) => row.best), bound];
  const gap = seriesOf('gap', (row) =>
    row.best === null || row.bound === null ? null : Math.abs(row.best - row.bound),
  );
  const charts: ChartSpec[] = [
    { ...OVER_BOXES, title: 'Best value and bound', scale: objectiveScale(series), series },
    { ...OVER_BOXES, title: 'Distance between them', scale: 'log', series: [gap] },
  ];
  return charts.filter((chart) => valuesOf(chart.series).length > 0);
}
