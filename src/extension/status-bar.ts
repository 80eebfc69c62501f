import * as vscode from 'vscode';
import type { Result } from '../api';
import { standingOf, type Standing } from '../result/standing';
import { formatOutcome } from '../webview/format';
import type { View } from '../webview/protocol';
import type { Panel } from './panel';
import { findOpenDocument, isProblem } from './problem-files';
import type { Runs } from './runs';

type Face = Pick<vscode.StatusBarItem, 'text' | 'tooltip' | 'command'>;

const OPTIMUM_ICONS: Record<Standing, string> = { proved: 'check', unproved: 'info', beaten: 'warning' };

const iconOf = (result: Result): string =>
  result.status === 'optimal' ? OPTIMUM_ICONS[standingOf(result)] : 'warning';

function faceOf(view: View | undefined): Face {
  if (view?.solving && view.result)
    return {
      text: '$(loading~spin) Searching',
      tooltip: 'Stop the search, and keep the result',
      command: 'multiplier.cancel',
    };
  if (view?.solving) {
    const k = view.history.at(-1)?.k;
    const text = `$(loading~spin) Solving${k ? `, iteration ${k}` : ''}`;
    return { text, tooltip: 'Cancel the solve', command: 'multiplier.cancel' };
  }
  if (!view?.result) return { text: '$(play) Solve', tooltip: 'Solve this problem', command: 'multiplier.solve' };
  if (view.stale)
    return { text: '$(history) Solve again', tooltip: 'The problem has changed.', command: 'multiplier.solve' };
  const text = `$(${iconOf(view.result)}) ${formatOutcome(view.result)}`;
  return { text, tooltip: view.result.message, command: 'multiplier.showResult' };
}

/** The state of the problem in front, and the context key that offers Cancel. */
export function showStatusBar(runs: Runs, panel: Panel): vscode.Disposable & { refresh(): void } {
  const item = vscode.window.createStatusBarItem('multiplier.status', vscode.StatusBarAlignment.Left);
  item.name = 'Multiplier';
  const refresh = (): void => {
    const solving = runs.all.find(({ view }) => view.solving);
    void vscode.commands.executeCommand('setContext', 'multiplier.solving', solving !== undefined);
    // While the panel has the focus no text editor does, and the item stays with the panel's problem.
    const document = vscode.window.activeTextEditor?.document ?? (panel.subject && findOpenDocument(panel.subject.uri));
    const problem = document && isProblem(document) ? document : undefined;
    if (!problem && !solving) return item.hide();
    Object.assign(item, faceOf((problem ? runs.find(problem.uri) : solving)?.view)).show();
  };
  const subscriptions = vscode.Disposable.from(
    item,
    runs.onDidStart(refresh),
    runs.onDidChange(refresh),
    runs.onDidDrop(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
  );
  return Object.assign(subscriptions, { refresh });
}
