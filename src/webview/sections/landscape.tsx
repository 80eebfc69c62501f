import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import type { Landscape, Result, Window } from '../../api';
import { ChartCanvas } from '../charts/canvas';
import { answersOf, landscapeConfig, type Pair } from '../charts/landscape-config';
import { useTheme } from '../charts/theme';
import { formatNumber } from '../format';
import { useRemembered, useSend } from '../host';
import type { View } from '../protocol';
import { NumberField, readNumber } from './number-field';
import { StudyStatus } from './study-status';

const holds = (window: Window, point: Pair): boolean =>
  point.every((value, j) => value >= window[j][0] && value <= window[j][1]);

/** Scales the window about the answer, which keeps its place on the screen. */
function zoomed(window: Window, centre: Pair, factor: number): Window {
  return window.map((ends, j) => ends.map((end) => centre[j] + factor * (end - centre[j]))) as Window;
}

function Plot({
  landscape,
  result,
  onPick,
}: {
  landscape: Landscape;
  result: Result;
  onPick(point: Pair): void;
}): VNode {
  const theme = useTheme();
  const config = useMemo(() => landscapeConfig(landscape, result, theme, onPick), [landscape, result, theme]);
  const points = answersOf(result).map((point) => `(${point.map((value) => formatNumber(value, 4)).join(', ')})`);
  const [across, up] = landscape.window.map(
    ([least, most], j) => `${landscape.names[j]} from ${formatNumber(least, 3)} to ${formatNumber(most, 3)}`,
  );
  const description = `Contours over ${across} and ${up}, with the path of the iterates. Marked: ${points.join(', ')}`;
  return <ChartCanvas caption="Contours of the objective" description={description} shape="square" config={config} />;
}

export function LandscapeSection({ view, result }: { view: View; result: Result }): VNode {
  const send = useSend();
  const landscape = view.landscape?.outcome;
  const answers = answersOf(result);
  const [pinned, pin] = useRemembered<Window | undefined>(`window ${view.uri}`, undefined);
  const look = (window?: Window): void => {
    pin(window);
    // The iterates of a run that diverges would shrink everything else to a dot.
    const points = result.runaway?.length ? [] : [...(result.paths?.points ?? []), ...answers];
    send({ type: 'study', request: { kind: 'landscape', points, window } });
  };
  const searchedRun = useRef<number | undefined>(undefined);
  useEffect(() => {
    // The search may have met optima outside the window that was fitted while it ran.
    const hasSearchEnded = searchedRun.current === view.run;
    searchedRun.current = view.solving ? view.run : undefined;
    if (!view.landscape || hasSearchEnded) look(pinned && holds(pinned, answers[0]) ? pinned : undefined);
  }, [view.run, view.solving]);

  if (view.landscape?.refusal !== undefined) return <StudyStatus kind="landscape" study={view.landscape} />;
  if (!landscape) return <div class="plot square waiting" />;
  const { names, window } = landscape;
  const setStart = (point: Pair): void => {
    // The next solve is drawn in the same window, so that the picture does not jump under the pointer.
    pin(window);
    send({ type: 'setStart', values: names.map((name, j) => ({ name, value: point[j] })) });
  };
  const centre = holds(window, answers[0]) ? answers[0] : (window.map(([a, b]) => (a + b) / 2) as Pair);
  return (
    <>
      <Plot landscape={landscape} result={result} onPick={setStart} />
      <p class="muted small">
        Deeper colour is better, and the hatched part is infeasible. Click to start from a point and solve again.
      </p>
      <form
        class="controls"
        onSubmit={(event) => {
          event.preventDefault();
          setStart(['0', '1'].map((name) => readNumber(event.currentTarget, name) ?? 0) as Pair);
        }}
      >
        {names.map((name, j) => (
          <NumberField key={name} label={name} name={String(j)} required />
        ))}
        <button class="plain">Set start</button>
        <span class="zoom">
          <button type="button" class="quiet" onClick={() => look(zoomed(window, centre, 0.5))}>
            Zoom in
          </button>
          <button type="button" class="quiet" onClick={() => look(zoomed(window, centre, 2))}>
            Zoom out
          </button>
          <button type="button" class="quiet" onClick={() => look()}>
            Fit
          </button>
        </span>
      </form>
    </>
  );
}
