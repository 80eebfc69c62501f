import { formatCount, formatNumber } from '../format';

export interface Point {
  x: number;
  /** Null leaves a gap in the line. */
  y: number | null;
  /** Whether the method began again just before this point. */
  isRestart?: boolean;
}

export interface Series {
  label: string;
  points: Point[];
  /** Drawn behind the others, for reference. */
  faint?: boolean;
  /** Measurements, which no line joins. */
  dots?: boolean;
  /** Its place among the theme's colours, where it shares one with another series. */
  colour?: number;
}

/** What a chart shows, apart from how it is drawn: the panel uses a canvas and the report uses SVG. */
export interface ChartSpec {
  title: string;
  xLabel: string;
  /** Whether x counts something, so that ticks fall on whole numbers. */
  wholeX: boolean;
  /** Spreads a count from 0 by its logarithm, so that short series keep some room beside a long one. */
  logX?: boolean;
  /** Names for x = 0, 1, …, where the index is not a number. */
  xNames?: string[];
  /** `log` shows orders of magnitude on both sides of zero. */
  scale: 'linear' | 'log';
  series: Series[];
}

export function valuesOf(series: Series[]): number[] {
  return series.flatMap(({ points }) => points.flatMap(({ y }) => (y === null ? [] : [y])));
}

/** The chart in words, for a screen reader. */
export function describeChart({ title, series }: ChartSpec): string {
  const lines = series.map(({ label, points }) => {
    const ends = `from ${formatNumber(points[0]?.y ?? null, 4)} to ${formatNumber(points.at(-1)?.y ?? null, 4)}`;
    const restarts = points.filter(({ isRestart }) => isRestart).length;
    const breaks = restarts > 0 ? `, with ${formatCount(restarts, 'restart')}` : '';
    return `${label}, ${formatCount(points.length, 'point')} ${ends}${breaks}`;
  });
  return `${title}: ${lines.join('; ')}`;
}
