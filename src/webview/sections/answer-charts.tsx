import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Result } from '../../api';
import { answerCharts } from '../charts/answer';
import { ChartRow } from '../charts/line-chart';

export function AnswerCharts({ result }: { result: Result }): VNode | null {
  const { charts, note } = useMemo(() => answerCharts(result), [result]);
  if (charts.length === 0) return null;
  return (
    <section id={result.mesh ? 'trajectories' : 'fit'}>
      <ChartRow specs={charts} />
      {note && <p class="muted small">{note}</p>}
    </section>
  );
}
