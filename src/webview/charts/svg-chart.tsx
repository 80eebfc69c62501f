import { extent } from 'd3-array';
import type { VNode } from 'preact';
import { AXES, horizontalAxis } from './axis';
import { restartPlaces, withGaps } from './restarts';
import { describeChart, valuesOf, type ChartSpec, type Point, type Series } from './spec';

const WIDTH = 280;
const HEIGHT = 170;
const AREA = { left: 52, right: WIDTH - 10, top: 8, bottom: HEIGHT - 30 };
const DASHES = ['none', '7 3', '2 3', '9 3 2 3', '4 4'];
const COLOURS = ['#1a6fd1', '#c4321f', '#2b8a3e', '#8250c4', '#a87400', '#777'];

const MAX_LARGE_DOTS = 50;

function strokeOf(series: Series[], index: number): Record<string, string> {
  const { dots, faint, points, colour = index } = series[index];
  const stroke = faint ? '#888' : COLOURS[colour % COLOURS.length];
  if (dots) return { class: points.length > MAX_LARGE_DOTS ? 'line dots many' : 'line dots', stroke };
  const lines = series.slice(0, index).filter((other) => !other.dots).length;
  return { stroke, 'stroke-dasharray': faint ? '3 4' : DASHES[lines % DASHES.length], class: 'line' };
}

const between = (from: number, to: number, fraction: number): number =>
  Math.round(10 * (from + (to - from) * fraction)) / 10;

/** A chart that needs no script, for the report. */
export function SvgChart({ spec }: { spec: ChartSpec }): VNode {
  const axis = AXES[spec.scale](valuesOf(spec.series));
  const [low = 0, high = 1] = extent(axis.ticks, ({ at }) => at);
  const { first, last, ticks, position: placeOf, title } = horizontalAxis(spec);
  const across = (x: number): number => between(AREA.left, AREA.right, (x - first) / (last - first));
  const up = (position: number): number => between(AREA.bottom, AREA.top, (position - low) / (high - low));
  // The step of no length after each move draws a lone point as a dot.
  const pathOf = (points: Point[], dots?: boolean): string =>
    points
      .map(({ x, y }, index) => {
        if (y === null) return '';
        const place = `${across(placeOf(x))} ${up(axis.position(y))}`;
        return dots || (points[index - 1]?.y ?? null) === null ? `M${place}h0` : `L${place}`;
      })
      .join('');
  return (
    <figure>
      <figcaption>{spec.title}</figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={describeChart(spec)}>
        {axis.ticks.map(({ at, label }) => (
          <g key={at}>
            <path class="grid" d={`M${AREA.left} ${up(at)}H${AREA.right}`} />
            <text x={AREA.left - 5} y={up(at) + 3} text-anchor="end">
              {label}
            </text>
          </g>
        ))}
        {ticks.map(({ at, label }) => (
          <text key={at} x={across(at)} y={AREA.bottom + 13} text-anchor="middle">
            {label}
          </text>
        ))}
        <text x={(AREA.left + AREA.right) / 2} y={HEIGHT - 3} text-anchor="middle">
          {title}
        </text>
        {restartPlaces(spec).map((at) => (
          <path key={at} class="restart" d={`M${across(placeOf(at))} ${AREA.top}V${AREA.bottom}`} />
        ))}
        {spec.series.map(({ label, points, dots }, index) => (
          <path key={label} {...strokeOf(spec.series, index)} d={pathOf(withGaps(points), dots)} />
        ))}
      </svg>
      {spec.series.length > 1 &&
        spec.series.map(({ label, dots }, index) => (
          <span key={label} class="key small">
            <svg viewBox="0 0 24 8" aria-hidden="true">
              <path d={dots ? 'M12 4h0' : 'M0 4H24'} {...strokeOf(spec.series, index)} />
            </svg>
            {label}
          </span>
        ))}
    </figure>
  );
}
