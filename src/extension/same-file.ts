import * as vscode from 'vscode';
import { identityOf } from '../server/file-identity';
import { baseName } from '../webview/format';

/** A document keeps its URI, so typing never waits for the disk. */
const identities = new WeakMap<vscode.Uri, string>();

/** The same for every spelling of one file's URI. */
export function keyOf(uri: vscode.Uri): string {
  const key = identities.get(uri) ?? (uri.scheme === 'file' ? identityOf(uri.fsPath) : uri.toString());
  identities.set(uri, key);
  return key;
}

/** The document whose text a solve would read for this file: one with unsaved changes before any other. */
export function documentOfFile(uri: vscode.Uri): vscode.TextDocument | undefined {
  const documents = vscode.workspace.textDocuments.filter((document) => keyOf(document.uri) === keyOf(uri));
  return documents.find(({ isDirty }) => isDirty) ?? documents[0];
}

/** A glob for this one file. */
export function patternOf(uri: vscode.Uri): vscode.RelativePattern {
  return new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), baseName(uri.path).replace(/[[\]{}*?]/g, '?'));
}
