// A bundle of its own, loaded when the first problem is opened, so that activation does not wait for it.

import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { CONFIGURE } from '../server/protocol';
import { workspaceConfiguration } from './settings';

export async function startClient(
  context: vscode.ExtensionContext,
  outputChannel: vscode.LogOutputChannel,
): Promise<LanguageClient> {
  const client = new LanguageClient(
    'multiplier',
    'Multiplier',
    { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc },
    {
      // By pattern too, whichever extension owns the language. The server ignores what is not AMPL.
      documentSelector: [{ language: 'optim' }, { language: 'ampl' }, { pattern: '**/*.{mod,dat,run,ampl}' }],
      initializationOptions: workspaceConfiguration,
      outputChannel,
    },
  );
  await client.start();
  const configure = (): void => void client.sendNotification(CONFIGURE, workspaceConfiguration());
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('multiplier') && configure()),
    vscode.workspace.onDidGrantWorkspaceTrust(configure),
    vscode.workspace.onDidChangeWorkspaceFolders(configure),
  );
  return client;
}
