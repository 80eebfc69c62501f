import * as vscode from 'vscode';
import { decodeSource } from '../language/files';
import { realPathOf } from '../server/file-identity';
import { documentOfFile, keyOf, patternOf } from './same-file';

interface Source {
  uri: vscode.Uri;
  /** Undefined for a file that was looked for and not found. */
  solvedText: string | undefined;
  hasChanged: boolean;
}

/** The editor evens out a file's line ends when it opens it. */
const isSameText = (a: string | undefined, b: string | undefined): boolean =>
  a === b || a?.replace(/\r\n?/g, '\n') === b?.replace(/\r\n?/g, '\n');

function readFromDisk(uri: vscode.Uri): Thenable<string | undefined> {
  return vscode.workspace.fs.readFile(uri).then(decodeSource, () => undefined);
}

/** Tells whether any file of a solve differs from what was solved. Undoing an edit makes it the same again. */
export class SourceWatch {
  private readonly sources = new Map<string, Source>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly onChange: (isStale: boolean) => void) {
    this.subscriptions = [
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) void this.compare(document.uri);
      }),
      // Closing without saving brings back the text on disk.
      vscode.workspace.onDidCloseTextDocument(({ uri }) => void this.compare(uri)),
    ];
  }

  has(uri: vscode.Uri): boolean {
    return this.sources.has(keyOf(uri));
  }

  add(uri: vscode.Uri, solvedText: string | undefined): void {
    if (this.has(uri)) return;
    this.sources.set(keyOf(uri), { uri, solvedText, hasChanged: false });
    if (documentOfFile(uri)?.isDirty) void this.compare(uri);
    if (uri.scheme === 'untitled') return;
    // Changes are reported under the disk's spelling of the path.
    const real = uri.scheme === 'file' ? realPathOf(uri.fsPath) : undefined;
    for (const watched of real && real !== uri.fsPath ? [uri, vscode.Uri.file(real)] : [uri]) {
      const watcher = vscode.workspace.createFileSystemWatcher(patternOf(watched));
      for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete])
        event(() => void this.compare(uri));
      this.subscriptions.push(watcher);
    }
  }

  dispose(): void {
    this.sources.clear();
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async compare(uri: vscode.Uri): Promise<void> {
    const source = this.sources.get(keyOf(uri));
    if (!source) return;
    const onDisk = documentOfFile(uri) ? undefined : await readFromDisk(uri);
    source.hasChanged = !isSameText(documentOfFile(uri)?.getText() ?? onDisk, source.solvedText);
    this.onChange([...this.sources.values()].some(({ hasChanged }) => hasChanged));
  }
}
