import * as vscode from 'vscode';
import { withoutNoise } from '../result/shown';
import { formatCount, formatNumber, formatSearch, formatSeconds } from '../webview/format';
import type { Panel } from './panel';
import type { Run } from './run';
import type { Runs } from './runs';

/** A quicker solve gets no notification, which would only flash. */
const NOTIFY_AFTER_MILLISECONDS = 1000;

function notify(run: Run, runs: Runs): void {
  const options = { location: vscode.ProgressLocation.Notification, title: 'Solving', cancellable: true };
  void vscode.window.withProgress(options, async (progress, token) => {
    token.onCancellationRequested(() => run.cancel());
    const report = (): void => {
      const row = run.view.history.at(-1);
      const search = run.view.search?.at(-1);
      const iteration = row && `iteration ${row.k}, objective ${formatNumber(withoutNoise(row).objective)}`;
      progress.report({ message: search ? formatSearch(search) : iteration });
    };
    report();
    const listener = runs.onDidChange(report);
    await run.finished;
    listener.dispose();
  });
}

/** Logs each solve. While the panel is out of sight, a long one also gets a notification with Cancel. */
export function reportProgress(runs: Runs, panel: Panel, log: vscode.LogOutputChannel): vscode.Disposable {
  return runs.onDidStart(async (run) => {
    log.info(`Solving ${run.uri.fsPath}`);
    const timer = setInterval(() => {
      if (panel.isVisible && panel.subject?.run === run) return;
      clearInterval(timer);
      notify(run, runs);
    }, NOTIFY_AFTER_MILLISECONDS);
    const result = await run.finished;
    clearInterval(timer);
    if (!result) return;
    for (const row of result.history) log.debug(JSON.stringify(row));
    const { status, objective, history, seconds = 0, message } = withoutNoise(result);
    const effort = `${formatCount(history.at(-1)?.k ?? 0, 'iteration')}, ${formatSeconds(seconds)}`;
    log.info(`${run.view.title}: ${status}, objective ${formatNumber(objective, 10)}, ${effort}. ${message}`);
  });
}
