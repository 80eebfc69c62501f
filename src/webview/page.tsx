import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { SearchRow } from '../api';
import { shownResult, withoutNoise } from '../result/shown';
import { convergenceCharts } from './charts/convergence';
import { ChartRow } from './charts/line-chart';
import { formatOutcome, formatSearch } from './format';
import { useSend } from './host';
import { Icon } from './icon';
import { showsLaterSolve, takesStart, type View } from './protocol';
import { Answer } from './sections/answer';
import { AnswerCharts } from './sections/answer-charts';
import { Folds } from './sections/folds';
import { Output, SolvePicker } from './sections/script';
import { SearchActions, SearchCharts, Searching } from './sections/search';
import { Headline, NoteList, Verdict } from './sections/verdict';

const NO_ROWS: SearchRow[] = [];

function Header({ view }: { view: View }): VNode {
  const send = useSend();
  const isCurrent = view.result !== undefined && !view.stale;
  return (
    <header>
      <span class="title">{view.title}</span>
      <span class="gist" aria-hidden="true">
        {view.result && !view.solving && formatOutcome(view.result)}
      </span>
      {view.stale && (
        <span class="stale" role="status" title="The problem or a setting has changed since this solve.">
          <Icon tone="caution" />
          <span>
            Stale<span class="if-wide">: the problem has changed</span>
          </span>
        </span>
      )}
      <button
        class={isCurrent || view.solving ? 'plain' : 'primary'}
        onClick={() => send({ type: view.solving ? 'cancel' : 'solve' })}
      >
        {view.solving ? 'Cancel' : view.run === 0 ? 'Solve' : 'Solve again'}
      </button>
    </header>
  );
}

/** What stands in for the verdict while there is no result. */
function Pending({ view }: { view: View }): VNode {
  const last = view.history.at(-1);
  const searched = view.search?.at(-1);
  const waiting = view.output ? 'Running the script.' : 'Reading and compiling the model.';
  const progress = searched
    ? `Choosing the discrete values: ${formatSearch(searched)}.`
    : last
      ? `Iteration ${last.k}.`
      : waiting;
  const [headline, message] = view.solving
    ? [
        <Headline
          tone="busy"
          text={view.reached ? `Solve ${view.reached + 1}…` : 'Solving…'}
          value={last && withoutNoise(last).objective}
        />,
        progress,
      ]
    : view.failure === undefined
      ? [
          <Headline tone="neutral" text="Not solved yet" />,
          'Solve this problem to see its optimum and its multipliers.',
        ]
      : [<Headline tone="bad" text="No result" />, view.failure];
  return (
    <>
      {headline}
      <p class="message">{message}</p>
    </>
  );
}

function Convergence({ view }: { view: View }): VNode {
  const { history } = view;
  const previous = view.solves || view.reached ? undefined : view.previous;
  const charts = useMemo(() => {
    const behind = previous ? [{ label: 'previous run', history: previous, faint: true }] : [];
    return convergenceCharts([...behind, { label: 'this run', history }]);
  }, [history, previous]);
  return (
    <section id="convergence">
      <ChartRow specs={charts} />
      {previous && <p class="muted small">The dashed grey lines are the previous run.</p>}
    </section>
  );
}

export function Page({ view }: { view: View }): VNode {
  const { uri, history, solving } = view;
  const result = useMemo(() => view.result && shownResult(view.result), [view.result]);
  const searchRows = view.search ?? result?.global?.progress ?? NO_ROWS;
  // A search that was asked for, or that chooses the answer, is the thing to watch. Otherwise the multipliers come first.
  const isSearchFirst = !result || result.search === 'global' || result.discreteVariables !== undefined;
  return (
    <main data-run={view.run}>
      <Header view={view} />
      {view.solves && <SolvePicker solves={view.solves} />}
      {/* A screen reader hears the verdict, but not every iteration. */}
      <section id="verdict" aria-live="polite" aria-busy={solving} data-searching={solving && result ? '' : undefined}>
        {!result ? (
          <Pending view={view} />
        ) : solving ? (
          <Searching result={result} rows={searchRows} />
        ) : (
          <Verdict
            result={result}
            actions={
              showsLaterSolve(view) ? undefined : <SearchActions result={result} takesStart={takesStart(view)} />
            }
          />
        )}
      </section>
      {result && view.failure && !result.message.includes(view.failure) && (
        <NoteList notes={[{ tone: 'caution', message: view.failure }]} />
      )}
      {view.output && <Output key={view.run} text={view.output} isGrowing={solving} />}
      {result && <AnswerCharts result={result} />}
      {isSearchFirst && <SearchCharts rows={searchRows} />}
      {history.length > 0 && <Convergence view={view} />}
      {result && (
        <Answer key={uri} uri={uri} result={result}>
          {!isSearchFirst && <SearchCharts rows={searchRows} />}
        </Answer>
      )}
      <Folds view={{ ...view, result }} />
    </main>
  );
}
