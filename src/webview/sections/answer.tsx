import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Result } from '../../api';
import { hasPrices } from '../../result/prices';
import { listedOptima } from '../../result/standing';
import { constraintColumns, optimumColumns, trajectoryColumns, variableColumns } from '../tables/columns';
import { usePage } from '../tables/pager';
import { PlainTable } from '../tables/plain-table';
import { ResultTable } from '../tables/result-table';
import { FitNotes, SignConvention } from './trust';

function Optima({ result }: { result: Result }): VNode {
  const { page, pager } = usePage(result.optima ?? []);
  return (
    <section id="optima">
      <div class="bar">
        <h2>Local optima</h2>
      </div>
      <PlainTable label="Local optima" columns={optimumColumns(result)} rows={page} />
      {pager}
    </section>
  );
}

function Functions({ result }: { result: Result }): VNode {
  const { page, pager } = usePage(result.trajectories ?? []);
  const columns = useMemo(() => trajectoryColumns(result), [result]);
  return (
    <section id="functions">
      <div class="bar">
        <h2>Functions</h2>
      </div>
      <PlainTable label="Functions" columns={columns} rows={page} />
      {pager}
    </section>
  );
}

/** The constraints with their multipliers, the variables, any children, and the optima that were met. */
export function Answer({
  uri,
  result,
  children,
}: {
  uri: string;
  result: Result;
  children?: ComponentChildren;
}): VNode {
  const { constraints, variables, declarations = [] } = result;
  const [forConstraints, forVariables] = useMemo(
    () => [constraintColumns(result), variableColumns(result)] as const,
    [result],
  );
  const common = { uri, declarations };
  return (
    <>
      {constraints.length > 0 && (
        <ResultTable
          {...common}
          title="Constraints"
          rows={constraints}
          columns={forConstraints}
          plots={hasPrices(result) ? 'Multiplier' : 'Value'}
          isActive={({ active }) => active}
        >
          {hasPrices(result) && <SignConvention />}
        </ResultTable>
      )}
      {variables.length > 0 && (
        <ResultTable {...common} title="Variables" rows={variables} columns={forVariables} plots="Value">
          <FitNotes result={result} />
        </ResultTable>
      )}
      {result.trajectories && <Functions result={result} />}
      {children}
      {listedOptima(result).length > 0 && <Optima result={result} />}
    </>
  );
}
