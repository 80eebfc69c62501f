import * as vscode from 'vscode';
import { dialectOfDocument, isDataFile, MODEL_EXTENSION } from '../language/files';
import type { SourceFile } from '../language/source';
import { baseName } from '../webview/format';
import type { Snapshot } from '../worker/protocol';
import { solverSettings, workspaceConfiguration } from './settings';

/** What to solve: a model, and the data file from which the user asked, if any. */
export interface Target {
  model: vscode.TextDocument;
  data?: vscode.TextDocument;
}

const stem = (name: string): string => name.replace(/\.\w+$/, '');

/** The model of the same name, or the only one in the folder, or the one that the user picks. */
async function modelFor(data: vscode.Uri): Promise<vscode.Uri | undefined> {
  const folder = vscode.Uri.joinPath(data, '..');
  const models = (await vscode.workspace.fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => MODEL_EXTENSION.test(name) && name !== 'go.mod');
  const dataName = baseName(data.path);
  if (models.length === 0) {
    void vscode.window.showWarningMessage('This file holds data, and there is no .mod or .optim file beside it.');
    return undefined;
  }
  const name =
    models.find((model) => stem(model) === stem(dataName)) ??
    models.find((model) => stem(model).toLowerCase() === stem(dataName).toLowerCase()) ??
    (models.length === 1
      ? models[0]
      : await vscode.window.showQuickPick(models, { placeHolder: `The model to solve with ${dataName}` }));
  return name === undefined ? undefined : vscode.Uri.joinPath(folder, name);
}

export async function targetOf(document: vscode.TextDocument): Promise<Target | undefined> {
  if (!isDataFile(document.uri.path)) return { model: document };
  const model = await modelFor(document.uri);
  return model && { model: await vscode.workspace.openTextDocument(model), data: document };
}

/** The documents of an earlier solve may have been closed since. */
export async function reopen({ model, data }: Target): Promise<Target> {
  const current = async (document: vscode.TextDocument): Promise<vscode.TextDocument> =>
    document.isClosed ? vscode.workspace.openTextDocument(document.uri) : document;
  return { model: await current(model), data: data && (await current(data)) };
}

function sourceOf(document: vscode.TextDocument): SourceFile {
  const { fileName, languageId } = document;
  return { name: fileName, text: document.getText(), dialect: dialectOfDocument(fileName, languageId) };
}

export function takeSnapshot({ model, data }: Target): Snapshot {
  const unsaved = vscode.workspace.textDocuments.filter((document) => document.isDirty && document !== model);
  const { trusted, workspaceFolders } = workspaceConfiguration();
  return {
    file: sourceOf(model),
    dataFiles: data ? [sourceOf(data)] : [],
    buffers: new Map(unsaved.map((document) => [document.fileName, document.getText()])),
    access: { trusted, workspaceFolders },
    settings: solverSettings(model.uri),
  };
}
