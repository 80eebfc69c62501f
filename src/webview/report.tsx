import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Result } from '../api';
import { hasPrices } from '../result/prices';
import { shownResult } from '../result/shown';
import { listedOptima } from '../result/standing';
import { answerCharts } from './charts/answer';
import { convergenceCharts, multiplierCharts } from './charts/convergence';
import { familyChart } from './charts/family';
import { hasRestarts, RESTART_NOTE } from './charts/restarts';
import { searchCharts } from './charts/search';
import type { ChartSpec } from './charts/spec';
import { SvgChart } from './charts/svg-chart';
import { REPORT_STYLE } from './report-style';
import { KktPoints } from './sections/kkt-points';
import { FitNotes, SignConvention, Trust, TRUST_TITLE } from './sections/trust';
import { Verdict } from './sections/verdict';
import { groupRows, isFamily } from './tables/arrange';
import {
  constraintColumns,
  HISTORY_COLUMNS,
  optimumColumns,
  trajectoryColumns,
  variableColumns,
  type Column,
} from './tables/columns';
import { PlainTable } from './tables/plain-table';

export { renderCsv } from './csv';

const MAX_ROWS = 2000;
const MAX_FAMILY_CHARTS = 6;
/** A smaller family is quicker to read in the table. */
const MIN_PLOTTED_FAMILY = 9;

export function Table<Row>({
  title,
  columns,
  rows,
}: {
  title: string;
  columns: Column<Row>[];
  rows: Row[];
}): VNode | null {
  if (rows.length === 0) return null;
  const [shown, total] = [MAX_ROWS, rows.length].map((count) => count.toLocaleString('en-US'));
  return (
    <>
      <h2>{title}</h2>
      <PlainTable label={title} columns={columns} rows={rows.slice(0, MAX_ROWS)} />
      {rows.length > MAX_ROWS && (
        <p class="muted small">{`The first ${shown} of ${total} rows. JSON and CSV have them all.`}</p>
      )}
    </>
  );
}

export function Charts({ specs }: { specs: ChartSpec[] }): VNode {
  return (
    <>
      <div class="charts">
        {specs.map((spec) => (
          <SvgChart key={spec.title} spec={spec} />
        ))}
      </div>
      {hasRestarts(specs) && <p class="muted small">{RESTART_NOTE}</p>}
    </>
  );
}

function familyCharts({ variables }: Result): ChartSpec[] {
  return groupRows(variables)
    .filter(isFamily)
    .filter(({ members }) => members.length >= MIN_PLOTTED_FAMILY)
    .slice(0, MAX_FAMILY_CHARTS)
    .map(({ name, members }) => familyChart(`Values of ${name}`, name, members));
}

function Solution({ result }: { result: Result }): VNode {
  const { history, constraints, variables, global } = result;
  const { charts, note } = answerCharts(result);
  return (
    <>
      <Charts specs={charts} />
      {note && <p class="muted small">{note}</p>}
      {history.length > 0 && <Charts specs={convergenceCharts([{ label: 'this run', history }])} />}
      <Table title="Constraints" columns={constraintColumns(result)} rows={constraints} />
      {constraints.length > 0 && hasPrices(result) && <SignConvention />}
      <Table title="Variables" columns={variableColumns(result)} rows={variables} />
      <FitNotes result={result} />
      <Table title="Functions" columns={trajectoryColumns(result)} rows={result.trajectories ?? []} />
      <Charts specs={familyCharts(result)} />
      <Table title="Local optima" columns={optimumColumns(result)} rows={listedOptima(result)} />
      <Charts specs={searchCharts(global?.progress ?? [])} />
      {result.kktPointsMessage && (
        <>
          <h2>KKT points</h2>
          <KktPoints
            message={result.kktPointsMessage}
            points={result.kktPoints}
            variables={variables.map(({ name }) => name)}
          />
        </>
      )}
      {hasPrices(result) && (
        <>
          <h2>{TRUST_TITLE}</h2>
          <Trust result={result} />
        </>
      )}
      <Table title="Iterations" columns={HISTORY_COLUMNS} rows={history} />
      <Charts specs={multiplierCharts(result)} />
    </>
  );
}

interface ReportExtras {
  /** What the reader must know before the verdict. */
  cautions?: string[];
  studies?: VNode;
}

/** The result as one HTML file that has no script and loads nothing. It needs no DOM. */
export function renderReport(
  exact: Result & { output?: string },
  title: string,
  { cautions = [], studies }: ReportExtras = {},
): string {
  const result = shownResult(exact);
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <style dangerouslySetInnerHTML={{ __html: REPORT_STYLE }} />
      </head>
      <body>
        <p class="muted">{title} · solved with Multiplier</p>
        {cautions.map((caution) => (
          <p key={caution} class="caution">
            {caution}
          </p>
        ))}
        <Verdict result={result} />
        {exact.output && (
          <>
            <h2>Output</h2>
            {/* HTML drops a line break that directly follows this tag. */}
            <pre>{`\n${exact.output}`}</pre>
          </>
        )}
        {result.sense !== undefined && <Solution result={result} />}
        {studies}
      </body>
    </html>
  );
  return `<!DOCTYPE html>\n${renderToString(page)}\n`;
}
