import { Chart, Legend, LinearScale, LineController, LineElement, PointElement, Tooltip } from 'chart.js';
import type { ChartConfiguration } from 'chart.js';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Point } from './spec';

Chart.register(LineController, LineElement, PointElement, LinearScale, Legend, Tooltip);

export interface Enlargement {
  isEnlarged: boolean;
  toggle(): void;
}

const ARROWS_OUT = 'M9.5 2.5h4v4M13.5 2.5L9.2 6.8M6.5 13.5h-4v-4M2.5 13.5l4.3-4.3';
const ARROWS_IN = 'M13.5 6.5h-4v-4M9.5 6.5L14 2M2.5 9.5h4v4M6.5 9.5L2 14';

interface Props {
  caption: string;
  /** The chart in words, for a screen reader. */
  description: string;
  shape: 'low' | 'with-legend' | 'square';
  config: ChartConfiguration<'line', Point[]>;
  /** Absent where a click on the chart means something else. */
  enlargement?: Enlargement;
}

/** Holds a chart.js chart, and redraws it when the configuration is a new one. */
export function ChartCanvas({ caption, description, shape, config, enlargement }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart<'line', Point[]> | null>(null);
  useLayoutEffect(() => {
    // A chart's plugins are fixed when it is made.
    if (chart.current && !config.plugins) {
      Object.assign(chart.current, { data: config.data, options: config.options }).update();
    } else if (canvas.current) {
      chart.current?.destroy();
      chart.current = new Chart(canvas.current, config);
    }
  }, [config]);
  useLayoutEffect(() => () => chart.current?.destroy(), []);

  const figure = useRef<HTMLElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const isEnlarged = enlargement?.isEnlarged ?? false;
  useLayoutEffect(() => {
    if (isEnlarged) figure.current?.scrollIntoView({ block: 'nearest' });
  }, [isEnlarged]);
  const toggle = (): void => {
    // With the focus here, Escape works after a click too.
    button.current?.focus({ preventScroll: true });
    enlargement?.toggle();
  };
  return (
    <figure ref={figure} class={isEnlarged ? 'enlarged' : undefined}>
      <figcaption>
        <span>{caption}</span>
        {enlargement && (
          <button
            ref={button}
            class="enlarge"
            title={isEnlarged ? 'Shrink (Escape)' : 'Enlarge'}
            aria-label={`Enlarge ${caption}`}
            aria-pressed={isEnlarged}
            onClick={toggle}
          >
            <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
              <path d={isEnlarged ? ARROWS_IN : ARROWS_OUT} />
            </svg>
          </button>
        )}
      </figcaption>
      <div class={`plot ${shape}`} onClick={toggle}>
        <canvas ref={canvas} role="img" aria-label={description} />
      </div>
    </figure>
  );
}
