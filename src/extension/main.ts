import * as vscode from 'vscode';
import type { View } from '../webview/protocol';
import { WorkerPool } from '../worker/pool';
import { registerCommands } from './commands';
import { Formatter } from './formatter';
import { LanguageService } from './language-service';
import { Panel } from './panel';
import { watchProblemFiles } from './problem-files';
import { reportProgress } from './progress';
import { Runs } from './runs';
import { showSolveDiagnostics } from './solve-diagnostics';
import { showStatusBar } from './status-bar';

/** What `activate` gives to other extensions and to the tests. */
export interface MultiplierApi {
  /** The latest solve that read the file. */
  viewOf(uri: vscode.Uri): View | undefined;
  /** Solver threads alive. One stays warm while nothing is being solved. */
  threadCount(): number;
}

let language: LanguageService | undefined;

export function activate(context: vscode.ExtensionContext): MultiplierApi {
  const { extensionUri } = context;
  const log = vscode.window.createOutputChannel('Multiplier', { log: true });
  const pool = new WorkerPool(context.asAbsolutePath('dist/worker.js'));
  const runs = new Runs(pool, log);
  const panel = new Panel(extensionUri, runs);
  const statusBar = showStatusBar(runs, panel);
  language = new LanguageService(context, log, runs);
  const formatter = new Formatter(language);

  // No thread or process starts until a problem is open, and activation does not wait for them.
  const onProblem = (): void => {
    statusBar.refresh();
    panel.followEditor();
    setTimeout(() => {
      pool.warm();
      language?.start().catch((error: unknown) => log.error('The language server did not start.', error));
    });
  };
  context.subscriptions.push(
    runs,
    panel,
    pool,
    statusBar,
    showSolveDiagnostics(runs),
    reportProgress(runs, panel, log),
    registerCommands({ extensionUri, runs, panel, language, log }),
    watchProblemFiles(onProblem, (problems) => formatter.offerFor(problems)),
    formatter,
    log,
  );
  return { viewOf: (uri) => runs.find(uri)?.view, threadCount: () => pool.size };
}

export async function deactivate(): Promise<void> {
  await language?.stop();
}
