import type { ChartSpec, Point } from './spec';

export const RESTART_NOTE = 'At each dotted upright line the method began again, with a fresh c and multipliers.';

/** The points with a gap before each restart, since no step of the method led there. */
export function withGaps(points: Point[]): Point[] {
  return points.flatMap((point) => (point.isRestart ? [{ x: point.x, y: null }, point] : [point]));
}

/** Where to draw the marks: midway between the last iteration of one attempt and the first of the next. */
export function restartPlaces({ series }: ChartSpec): number[] {
  const points = series.flatMap(({ points, faint }) => (faint ? [] : points));
  return [...new Set(points.filter(({ isRestart }) => isRestart).map(({ x }) => x - 0.5))];
}

export const hasRestarts = (specs: ChartSpec[]): boolean => specs.some((spec) => restartPlaces(spec).length > 0);
