import type { ChartConfiguration, ChartDataset, PointStyle } from 'chart.js';
import { formatNumber } from '../format';
import { AXES, horizontalAxis, type Axis } from './axis';
import { restartPlaces, withGaps } from './restarts';
import { valuesOf, type ChartSpec, type Point, type Series } from './spec';
import type { Theme } from './theme';

// Lines differ in dash and marker as well as in colour.
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3], [4, 4]];
const MARKERS: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot', 'crossRot', 'star'];
const SIZES = {
  small: { text: 10, marker: 2.25, maxMarkedPoints: 25 },
  enlarged: { text: 12, marker: 3, maxMarkedPoints: 100 },
};
const GRID = 'rgba(128, 128, 128, 0.16)';
const ZERO_LINE = 'rgba(128, 128, 128, 0.7)';
const FAINT = 'rgba(128, 128, 128, 0.8)';

export const COMMON_OPTIONS = {
  animation: false,
  maintainAspectRatio: false,
  // Twice the pixels keeps an exported picture sharp.
  devicePixelRatio: Math.max(2, devicePixelRatio),
} as const;

export function textStyle(theme: Theme, size = 10): { color: string; font: { family: string; size: number } } {
  return { color: theme.muted, font: { family: theme.font, size } };
}

export function legendOptions(theme: Theme, display: boolean): object {
  const labels = { ...textStyle(theme), usePointStyle: true, boxHeight: 6, padding: 8 };
  return { display, position: 'bottom', onClick: null, labels };
}

/** Keeps the true values beside the position, for the tooltip. */
type PlacedPoint = Point & { trueX: number; value: number | null };

function dataset(
  series: Series,
  index: number,
  dash: number,
  [across, axis]: Axis[],
  theme: Theme,
  size: typeof SIZES.small,
): ChartDataset<'line', PlacedPoint[]> {
  const colour = series.faint ? FAINT : theme.series[index % theme.series.length];
  const points = withGaps(series.points);
  const isFew = series.points.length <= size.maxMarkedPoints;
  const isMarked = !series.faint && isFew;
  // A point between two gaps has no line to show it.
  const isAlone = (at: number): boolean => [at - 1, at + 1].every((next) => (points[next]?.y ?? null) === null);
  return {
    label: series.label,
    data: points.map((point) => ({
      ...point,
      x: across.position(point.x),
      trueX: point.x,
      y: point.y === null ? null : axis.position(point.y),
      value: point.y,
    })),
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: series.faint ? 1.25 : 1.75,
    borderDash: series.faint ? [3, 3] : DASHES[dash % DASHES.length],
    borderJoinStyle: 'round',
    pointStyle: MARKERS[(index + Math.floor(index / theme.series.length)) % MARKERS.length],
    showLine: !series.dots,
    pointRadius: series.dots
      ? size.marker * (isFew ? 1.2 : 0.5)
      : ({ dataIndex }) => (isMarked || isAlone(dataIndex) ? size.marker : 0),
    order: series.faint ? 1 : 0,
    clip: 6,
  };
}

export function chartConfig(spec: ChartSpec, theme: Theme, isEnlarged: boolean): ChartConfiguration<'line', Point[]> {
  const size = isEnlarged ? SIZES.enlarged : SIZES.small;
  const axis = AXES[spec.scale](valuesOf(spec.series));
  const solid = spec.series.filter(({ faint }) => !faint);
  const lines = solid.filter(({ dots }) => !dots);
  const across = horizontalAxis(spec);
  const restarts = restartPlaces(spec).map((x) => across.position(x));
  const text = textStyle(theme, size.text);
  const nameOf = ({ trueX: x, isRestart }: PlacedPoint): string =>
    `${spec.xLabel} = ${spec.xNames?.[x] ?? formatNumber(x, 6)}${isRestart ? ', after a restart' : ''}`;
  return {
    type: 'line',
    data: {
      datasets: spec.series.map((series) =>
        dataset(series, series.colour ?? solid.indexOf(series), lines.indexOf(series), [across, axis], theme, size),
      ),
    },
    options: {
      ...COMMON_OPTIONS,
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      layout: { padding: { top: 4, right: 8 } },
      scales: {
        x: {
          type: 'linear',
          min: across.first,
          max: across.last,
          title: { ...text, display: true, text: across.title, padding: 0 },
          afterBuildTicks: (scale) => (scale.ticks = across.ticks.map(({ at }) => ({ value: at }))),
          ticks: {
            ...text,
            autoSkip: false,
            maxRotation: spec.xNames ? 60 : 0,
            callback: (_, index) => across.ticks[index].label,
          },
          grid: { display: false },
          border: { color: GRID },
        },
        // The marks are the grid lines of a second axis, which shows nothing else.
        restarts: {
          type: 'linear',
          axis: 'x',
          position: 'top',
          display: restarts.length > 0,
          min: across.first,
          max: across.last,
          afterBuildTicks: (scale) => (scale.ticks = restarts.map((value) => ({ value }))),
          ticks: { display: false, autoSkip: false },
          grid: { drawTicks: false, color: theme.muted },
          border: { display: false, dash: [1, 3] },
        },
        y: {
          type: 'linear',
          min: axis.ticks[0]?.at,
          max: axis.ticks.at(-1)?.at,
          afterBuildTicks: (scale) => (scale.ticks = axis.ticks.map(({ at }) => ({ value: at }))),
          ticks: { ...text, autoSkip: false, callback: (_, index) => axis.ticks[index].label },
          grid: { tickLength: 4, color: ({ index }) => (axis.ticks[index]?.label === '0' ? ZERO_LINE : GRID) },
          border: { display: false },
        },
      },
      plugins: {
        legend: legendOptions(theme, solid.length > 1),
        tooltip: {
          usePointStyle: true,
          callbacks: {
            title: ([{ raw }]) => nameOf(raw as PlacedPoint),
            label: ({ raw, dataset }) => `${dataset.label}: ${formatNumber((raw as PlacedPoint).value, 9)}`,
          },
        },
      },
    },
  };
}
