import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Result, SearchRow } from '../../api';
import { betterOptimum, canSearchFurther } from '../../result/standing';
import { ChartRow } from '../charts/line-chart';
import { searchCharts } from '../charts/search';
import { formatSearch } from '../format';
import { useSend } from '../host';
import { Headline } from './verdict';

/** What stands in for the verdict between the first run's result and the end of the search. */
export function Searching({ result, rows }: { result: Result; rows: SearchRow[] }): VNode {
  const isOptimum = result.status === 'optimal';
  const known = rows.at(-1)?.best ?? result.global?.best ?? (isOptimum ? result.objective : null);
  const last = rows.at(-1);
  return (
    <>
      <Headline
        tone="busy"
        text={isOptimum ? 'Local optimum' : 'Searching…'}
        value={known}
        unit={result.objectiveUnit}
      />
      <p class="message">
        {known !== null
          ? 'Searching for a better one, or a proof.'
          : 'The first run found no optimum, so the search goes on.'}
      </p>
      <p class="muted small">{last ? formatSearch(last) : '\u00a0'}</p>
    </>
  );
}

/** What the reader can do about an answer that is beaten or unproved. */
export function SearchActions({ result, takesStart }: { result: Result; takesStart: boolean }): VNode | null {
  const send = useSend();
  const better = betterOptimum(result);
  const values = (takesStart ? better : undefined)?.values.map((value, j) => ({
    name: result.variables[j].name,
    value,
  }));
  const goesFurther = canSearchFurther(result) || (better && !takesStart);
  if (!values && !goesFurther) return null;
  return (
    <div id="search-actions" class="controls">
      {values && (
        <button
          class="primary"
          title="Writes it into the file as the start, and solves again"
          onClick={() => send({ type: 'setStart', values })}
        >
          Take the Better Optimum
        </button>
      )}
      {goesFurther && (
        <button
          class="plain"
          title="Searches until there is a proof, the time limit, or Cancel"
          onClick={() => send({ type: 'searchFurther' })}
        >
          Search Further
        </button>
      )}
    </div>
  );
}

export function SearchCharts({ rows }: { rows: SearchRow[] }): VNode | null {
  const charts = useMemo(() => searchCharts(rows), [rows]);
  if (charts.length === 0) return null;
  return (
    <section id="search">
      <div class="bar">
        <h2>Global search</h2>
      </div>
      <ChartRow specs={charts} />
    </section>
  );
}
