import { max, range } from 'd3-array';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { withoutNoise } from '../../result/shown';
import { convergenceCharts, residualChart } from '../charts/convergence';
import { ChartRow } from '../charts/line-chart';
import { formatPhi } from '../format';
import { useRemembered, useSend } from '../host';
import type { ComparedRun, View } from '../protocol';
import type { Column } from '../tables/columns';
import { usePage } from '../tables/pager';
import { PlainTable } from '../tables/plain-table';
import { StudyStatus } from './study-status';

const METHODS = ['safeguarded', 'paper'] as const;

const SUMMARY: Column<ComparedRun>[] = [
  { title: 'Function', isText: true, read: ({ phi }) => formatPhi(phi) },
  { title: 'Status', isText: true, read: ({ status, message }) => (status === 'invalid' ? message : status) },
  { title: 'Objective', digits: 10, read: (run) => withoutNoise(run).objective },
  { title: 'Iterations', read: ({ history }) => history.at(-1)?.k },
  { title: 'Inner steps', read: ({ history }) => history.reduce((sum, row) => sum + row.innerSteps, 0) },
];

const shortName = (phi: string): string => (/^phi\d$/.test(phi) ? formatPhi(phi) : 'own');

/** As in the paper's tables: one row for each k, with c and f under each φ. */
function paperColumns(runs: ComparedRun[]): Column<number>[] {
  const columnsOf = ({ phi, history }: ComparedRun): Column<number>[] => {
    const name = shortName(phi);
    return [
      { title: `${name}:\u00a0c`, digits: 3, read: (k) => history[k]?.penalty },
      { title: `${name}:\u00a0f`, read: (k) => history[k] && withoutNoise(history[k]).objective },
    ];
  };
  return [{ title: 'k', read: (k) => k }, ...runs.flatMap(columnsOf)];
}

function Outcome({ runs }: { runs: ComparedRun[] }): VNode {
  const charts = useMemo(() => {
    const histories = runs.map(({ phi, history }) => ({ label: shortName(phi), history }));
    return [...convergenceCharts(histories), residualChart(histories)];
  }, [runs]);
  const { page, pager } = usePage(range(max(runs, ({ history }) => history.length) ?? 0));
  return (
    <>
      <PlainTable label="Outcome for each φ" columns={SUMMARY} rows={runs} />
      <ChartRow specs={charts} />
      <PlainTable label="Iterations for each φ" columns={paperColumns(runs)} rows={page} />
      {pager}
    </>
  );
}

export function Comparison({ view }: { view: View }): VNode {
  const send = useSend();
  const runs = view.comparison?.outcome;
  const [chosen, choose] = useRemembered<(typeof METHODS)[number] | undefined>(`method ${view.run}`, undefined);
  const method = chosen ?? view.result?.method;
  return (
    <>
      <p class="muted small">
        Solves with φ1 = a, φ2 = (1 + a/3)³ − 1, φ3 = a(ln(1 + a²) + 1), φ4 = a + a³ and the file’s own φ.
      </p>
      <div class="controls">
        <label>
          Method
          <select value={method} onChange={({ currentTarget }) => choose(METHODS[currentTarget.selectedIndex])}>
            {METHODS.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <button class="plain" onClick={() => send({ type: 'study', request: { kind: 'comparison', method } })}>
          Compare
        </button>
      </div>
      <StudyStatus kind="comparison" study={view.comparison} />
      {runs && <Outcome runs={runs} />}
    </>
  );
}
