import { render } from 'preact';
import { pictureOfCharts } from './charts/picture';
import { WantedFold } from './fold';
import { Host } from './host';
import { Page } from './page';
import type { Action, FromPanel, StudyKind, ToPanel, View } from './protocol';

/** Defined by the page, in extension/panel-html.ts. */
declare const extension: { postMessage(message: FromPanel): void };

/** A solve that has a result sooner replaces the last result in one step, with no flash of an empty page. */
const PATIENCE_MILLISECONDS = 250;

const root = document.body.appendChild(document.createElement('div'));
let view: View | undefined;
let drawnRun = 0;
let wantedFold: StudyKind | undefined;
let patience: ReturnType<typeof setTimeout> | undefined;

const send = (action: Action): void => extension.postMessage({ ...action, run: drawnRun });

function draw(): void {
  clearTimeout(patience);
  patience = undefined;
  if (!view) return;
  drawnRun = view.run;
  const wanted = { id: wantedFold, onOpened: (): void => (wanted.id = undefined) };
  // The page grows until the solve and the study have ended, so the fold is asked for until then.
  const study = wantedFold && view[wantedFold];
  if (!view.solving && study && study.progress === undefined) wantedFold = undefined;
  render(
    <Host.Provider value={send}>
      <WantedFold.Provider value={wanted}>
        <Page view={view} />
      </WantedFold.Provider>
    </Host.Provider>,
    root,
  );
}

function receive(message: ToPanel): void {
  switch (message.type) {
    case 'show':
      if (message.view.uri !== view?.uri) scrollTo(0, 0);
      else if (message.view.solving) patience ??= setTimeout(draw, PATIENCE_MILLISECONDS);
      view = message.view;
      wantedFold = undefined;
      break;
    case 'update':
      view &&= { ...view, ...message.change };
      break;
    case 'unfold':
      wantedFold = message.section;
      break;
    case 'takePicture':
      return send({ type: 'picture', base64: pictureOfCharts() });
  }
  if (patience === undefined || !view?.solving || view.result) draw();
}

addEventListener('message', ({ data }: MessageEvent<ToPanel>) => receive(data));
send({ type: 'ready' });
