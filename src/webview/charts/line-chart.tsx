import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ChartCanvas, type Enlargement } from './canvas';
import { chartConfig } from './chart-config';
import { hasRestarts, RESTART_NOTE } from './restarts';
import { describeChart, type ChartSpec } from './spec';
import { useTheme } from './theme';

function LineChart({ spec, enlargement }: { spec: ChartSpec; enlargement: Enlargement }): VNode {
  const theme = useTheme();
  const { isEnlarged } = enlargement;
  const config = useMemo(() => chartConfig(spec, theme, isEnlarged), [spec, theme, isEnlarged]);
  const shape = config.options?.plugins?.legend?.display ? 'with-legend' : 'low';
  return (
    <ChartCanvas
      caption={spec.title}
      description={describeChart(spec)}
      shape={shape}
      config={config}
      enlargement={enlargement}
    />
  );
}

/** Charts side by side, of which the reader may enlarge one. */
export function ChartRow({ specs }: { specs: ChartSpec[] }): VNode {
  const [enlarged, enlarge] = useState<string | undefined>(undefined);
  const enlargementOf = ({ title }: ChartSpec): Enlargement => ({
    isEnlarged: title === enlarged,
    toggle: () => enlarge(title === enlarged ? undefined : title),
  });
  return (
    <>
      <div class="charts" onKeyDown={({ key }) => key === 'Escape' && enlarge(undefined)}>
        {specs.map((spec) => (
          <LineChart key={spec.title} spec={spec} enlargement={enlargementOf(spec)} />
        ))}
      </div>
      {hasRestarts(specs) && <p class="muted small">{RESTART_NOTE}</p>}
    </>
  );
}
