import * as vscode from 'vscode';
import type { LanguageClient, TextEdit, WorkspaceEdit } from 'vscode-languageclient/node';
import { SOLUTION, START_EDIT, type SolutionParams, type StartEditParams } from '../server/protocol';
import { findOpenDocument } from './problem-files';
import type { Run } from './run';
import type { Runs } from './runs';

/** The extension's side of the language server, which starts when it is first needed. */
export class LanguageService {
  private client?: Promise<LanguageClient>;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    runs: Runs,
  ) {
    context.subscriptions.push(
      runs.onDidChange(({ run, change }) => ('result' in change || 'stale' in change) && this.sendHints(run, true)),
      runs.onDidDrop((run) => this.sendHints(run, false)),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => {
        const run = runs.find(uri);
        // The client's own listener must first tell the server of the document.
        if (run) setTimeout(() => this.sendHints(run, runs.all.includes(run)));
      }),
    );
  }

  start(): Promise<LanguageClient> {
    return (this.client ??= import('./language-client').then(({ startClient }) => startClient(this.context, this.log)));
  }

  async stop(): Promise<void> {
    await (await this.client)?.stop();
  }

  /** The edit that writes these values into the file as its start point. */
  async startEdit(uri: vscode.Uri, values: StartEditParams['values']): Promise<vscode.WorkspaceEdit | undefined> {
    const client = await this.start();
    const params: StartEditParams = { uri: uri.toString(), values };
    const edit = await client.sendRequest<WorkspaceEdit | null>(START_EDIT, params);
    return client.protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  async format(uri: vscode.Uri, options: vscode.FormattingOptions): Promise<vscode.TextEdit[] | undefined> {
    const client = await this.start();
    const params = { textDocument: { uri: uri.toString() }, options };
    const edits = await client.sendRequest<TextEdit[] | null>('textDocument/formatting', params);
    return client.protocol2CodeConverter.asTextEdits(edits);
  }

  private sendHints(run: Run, isCurrent: boolean): void {
    const document = findOpenDocument(run.uri);
    if (!document) return;
    const { result, stale } = run.view;
    const shown = isCurrent && !stale && result?.status === 'optimal' ? result : undefined;
    const params: SolutionParams = {
      uri: run.view.uri,
      version: document.version,
      variables: shown?.variables ?? null,
      constraints: shown?.constraints ?? null,
    };
    this.start()
      .then((client) => client.sendNotification(SOLUTION, params))
      .catch((error: unknown) => this.log.warn('The inlay hints could not be sent.', error));
  }
}
