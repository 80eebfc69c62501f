import { max, range } from 'd3-array';
import katex from 'katex';
import type { VNode } from 'preact';
import type { Duality, KktConditions, Ranges, Result, Sweep, SweepPoint } from '../api';
import { SvgLandscape } from './charts/svg-landscape';
import { describeSweep, sweepCharts } from './charts/sweep';
import { COST_COLUMNS, describeStop, dualityCharts, multiplierColumns, SIDE_COLUMNS } from './duality';
import type { ComparedRun, StudyOutcomes } from './protocol';
import { Charts, Table } from './report';
import { comparisonCharts, describeOrigin, paperColumns, SUMMARY } from './comparison';
import { KktPoints } from './sections/kkt-points';
import type { Column } from './tables/columns';
import { PlainTable } from './tables/plain-table';

function SweepReport({ sweep }: { sweep: Sweep }): VNode {
  const columns: Column<SweepPoint>[] = [
    { title: sweep.name, read: ({ at }) => at },
    { title: 'Status', isText: true, read: ({ status }) => status },
    { title: 'Objective', read: ({ objective }) => objective },
    ...sweep.names.map((title, j) => ({ title, digits: 5, read: ({ values }: SweepPoint) => values[j] })),
  ];
  return (
    <>
      <h2>Sensitivity</h2>
      <p>{describeSweep(sweep)}</p>
      <Charts specs={sweepCharts(sweep)} />
      <PlainTable label="Sensitivity" columns={columns} rows={sweep.points} />
    </>
  );
}

function ComparisonReport({ runs }: { runs: ComparedRun[] }): VNode {
  return (
    <>
      <Table title="Compare φ functions" columns={SUMMARY} rows={runs} />
      <p class="muted small">{describeOrigin(runs)}</p>
      <Charts specs={comparisonCharts(runs)} />
      <Table
        title="Iterations for each φ"
        columns={paperColumns(runs)}
        rows={range(max(runs, ({ history }) => history.length) ?? 0)}
      />
    </>
  );
}

/** MathML needs no font and no style sheet. KaTeX escapes all text, and runs no link or HTML command unless trusted. */
const mathOf = (tex: string): string =>
  katex.renderToString(`\\displaystyle ${tex}`, { output: 'mathml', throwOnError: false, strict: false });

function KktReport({ sections, solutions }: KktConditions): VNode {
  return (
    <>
      <h2>KKT conditions</h2>
      {sections.map(({ title, lines }) => (
        <div key={title}>
          <h3>{title}</h3>
          {lines.map((tex, index) => (
            <div key={index} class="formula" dangerouslySetInnerHTML={{ __html: mathOf(tex) }} />
          ))}
        </div>
      ))}
      <h3>KKT points</h3>
      {'refusal' in solutions ? <KktPoints message={solutions.refusal} /> : <KktPoints {...solutions} />}
    </>
  );
}

function DualityReport({ duality, result }: { duality: Duality; result: Result }): VNode {
  const { curves, message, multipliers } = duality;
  // The least c that closes the gap, or else the greatest.
  const stop = curves?.augmented.findIndex(({ gap }, k, { length }) => gap === 0 || k === length - 1) ?? 0;
  return (
    <>
      <h2>Duality</h2>
      <p>{`${message} ${curves ? describeStop(curves, stop) : ''}`}</p>
      {curves && <Charts specs={dualityCharts(curves, stop)} />}
      <Table title="Dual multipliers" columns={multiplierColumns(duality, result)} rows={[...multipliers.keys()]} />
    </>
  );
}

function RangesReport({ constraints, variables, message }: Ranges): VNode {
  return (
    <>
      <Table title="Ranges of the constant sides" columns={SIDE_COLUMNS} rows={constraints} />
      <Table title="Ranges of the costs" columns={COST_COLUMNS} rows={variables} />
      <p>{message}</p>
    </>
  );
}

export function studyReport(
  { landscape, sweep, comparison, kkt, duality, ranges }: Partial<StudyOutcomes>,
  result: Result,
): VNode {
  return (
    <>
      {landscape && (
        <>
          <h2>Landscape</h2>
          <SvgLandscape landscape={landscape} result={result} />
        </>
      )}
      {sweep && <SweepReport sweep={sweep} />}
      {ranges && <RangesReport {...ranges} />}
      {duality && <DualityReport duality={duality} result={result} />}
      {comparison && <ComparisonReport runs={comparison} />}
      {kkt && <KktReport {...kkt} />}
    </>
  );
}
