import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  type ClientCapabilities,
  type InitializeResult,
  type MessageConnection,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import type { Configuration } from '../../src/server/protocol';

export const uriOf = (path: string): string => (path.startsWith('untitled:') ? path : pathToFileURL(path).href);

/** Drives the bundled server over stdio, as another editor would. */
export class Client {
  readonly connection: MessageConnection;
  /** Everything that the server has published, in order. */
  readonly published: PublishDiagnosticsParams[] = [];
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly versions = new Map<string, number>();

  constructor() {
    this.process = spawn(process.execPath, [process.env.MULTIPLIER_SERVER ?? 'dist/server.js', '--stdio']);
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => void this.published.push(params));
    this.connection.listen();
  }

  async start(initializationOptions?: Configuration, capabilities: ClientCapabilities = {}): Promise<InitializeResult> {
    const result = await this.connection.sendRequest<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri: null,
      capabilities,
      initializationOptions,
    });
    await this.connection.sendNotification('initialized', {});
    return result;
  }

  /** Opens the document, or replaces its text. Gives the new version. */
  async type(
    path: string,
    text: string,
    languageId = path.endsWith('.optim') ? 'optim' : 'plaintext',
  ): Promise<number> {
    const uri = uriOf(path);
    const version = (this.versions.get(uri) ?? 0) + 1;
    this.versions.set(uri, version);
    if (version === 1)
      await this.connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId, version, text },
      });
    else
      await this.connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return version;
  }

  close(path: string): Promise<void> {
    this.versions.delete(uriOf(path));
    return this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(path) } });
  }

  ask<Answer>(method: string, path: string, params = {}): Promise<Answer> {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(path) }, ...params });
  }

  /** The codes last published for a file, or undefined when nothing ever was. */
  codes(path: string): unknown[] | undefined {
    return this.published.findLast(({ uri }) => uri === uriOf(path))?.diagnostics.map(({ code }) => code);
  }

  stop(): void {
    this.connection.dispose();
    this.process.kill();
  }
}
