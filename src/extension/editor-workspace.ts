import { resolve } from 'node:path';
import * as vscode from 'vscode';
import { decodeFile } from '../api/files';
import { formatOf, isWorkbookFile } from '../language/files';
import { realPathOf } from '../server/file-identity';
import { documentOfFile, keyOf, patternOf } from './same-file';
import { solverSettings } from './settings';
import type { Workspace } from './store/workspace';

function watchDisk(uri: vscode.Uri, onChange: () => void): vscode.Disposable[] {
  // Changes are reported under the disk's spelling of the path.
  const real = uri.scheme === 'file' ? realPathOf(uri.fsPath) : undefined;
  return (real && real !== uri.fsPath ? [uri, vscode.Uri.file(real)] : [uri]).map((watched) => {
    const watcher = vscode.workspace.createFileSystemWatcher(patternOf(watched));
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) event(onChange);
    return watcher;
  });
}

/** A .nl, MPS or LP file may be binary or packed, so the editor's text counts only once it has been edited. */
function bufferOf(uri: vscode.Uri): string | undefined {
  const document = isWorkbookFile(uri.path) ? undefined : documentOfFile(uri);
  return document && (document.isDirty || !formatOf(uri.path)) ? document.getText() : undefined;
}

export async function readText(uri: vscode.Uri): Promise<string> {
  const onDisk = bufferOf(uri) ?? decodeFile(uri.path, await vscode.workspace.fs.readFile(uri));
  return bufferOf(uri) ?? onDisk;
}

export const EDITOR_WORKSPACE: Workspace = {
  keyOf,
  settingsOf: solverSettings,

  uriOf(path) {
    const uri = vscode.Uri.file(resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? '', path));
    return documentOfFile(uri)?.uri ?? uri;
  },

  textOf: (uri) => readText(uri).catch(() => undefined),

  watch(uri, onChange) {
    const ifOwn = (document: vscode.TextDocument): void => void (keyOf(document.uri) === keyOf(uri) && onChange());
    if (documentOfFile(uri)?.isDirty) onChange();
    return vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && ifOwn(document),
      ),
      // Closing without saving brings back the text on disk.
      vscode.workspace.onDidCloseTextDocument(ifOwn),
      ...(uri.scheme === 'untitled' ? [] : watchDisk(uri, onChange)),
    );
  },
};
