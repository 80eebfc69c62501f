import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { DualCurves, Result } from '../../api';
import { ChartRow } from '../charts/line-chart';
import { describeStop, DUALITY_KEY, dualityCharts, multiplierColumns } from '../duality';
import { formatNumber, formatPhi } from '../format';
import { useRemembered, useSend } from '../host';
import type { View } from '../protocol';
import { usePage } from '../tables/pager';
import { PlainTable } from '../tables/plain-table';
import { StudyStatus } from './study-status';

type Choice = { constraint?: string; phi?: string };

const PHIS = ['phi1', 'phi2', 'phi3', 'phi4'];

function Curves({ curves, result, view: { uri, run } }: { curves: DualCurves; result: Result; view: View }): VNode {
  const send = useSend();
  const [stop, slide] = useRemembered(`penalty ${uri}`, 0);
  const charts = useMemo(() => dualityCharts(curves, stop), [curves, stop]);
  const { augmented } = curves;
  // A choice shows at once, while its curves are still being found.
  const [{ constraint = curves.constraint, phi = curves.phi }, remember] = useRemembered<Choice>(`duality ${run}`, {});
  const choose = (choice: Choice): void => {
    remember({ constraint, phi, ...choice });
    send({ type: 'study', request: { kind: 'duality', constraint, phi, ...choice } });
  };
  return (
    <>
      <div class="controls">
        <label>
          c
          <input
            type="range"
            max={augmented.length - 1}
            value={stop}
            aria-valuetext={formatNumber(augmented[stop].c, 3)}
            onInput={({ currentTarget }) => slide(currentTarget.valueAsNumber)}
          />
        </label>
        <label>
          Function
          <select onChange={({ currentTarget }) => choose({ phi: currentTarget.value })}>
            {[...new Set([...PHIS, result.phi ?? phi])].map((name) => (
              <option key={name} value={name} selected={name === phi}>
                {formatPhi(name)}
              </option>
            ))}
          </select>
        </label>
        <label>
          Multiplier of
          <select onChange={({ currentTarget }) => choose({ constraint: currentTarget.value })}>
            {result.constraints.map(({ name }) => (
              <option key={name} value={name} selected={name === constraint}>
                {name}
              </option>
            ))}
          </select>
        </label>
      </div>
      <p id="augmented-gap" aria-live="polite">
        {describeStop(curves, stop)}
      </p>
      <ChartRow specs={charts} />
      <p class="muted small">{DUALITY_KEY}</p>
    </>
  );
}

export function DualitySection({ view, result }: { view: View; result: Result }): VNode {
  const send = useSend();
  useEffect(() => {
    if (!view.duality) send({ type: 'study', request: { kind: 'duality' } });
  }, [view.run]);
  const duality = view.duality?.outcome;
  const rows = useMemo(() => [...(duality?.multipliers.keys() ?? [])], [duality]);
  const { page, pager } = usePage(rows);
  return (
    <>
      <StudyStatus kind="duality" study={view.duality} />
      {duality && <p>{duality.message}</p>}
      {duality?.curves && <Curves curves={duality.curves} result={result} view={view} />}
      {duality && rows.length > 0 && (
        <PlainTable label="Dual multipliers" columns={multiplierColumns(duality, result)} rows={page} />
      )}
      {pager}
    </>
  );
}
