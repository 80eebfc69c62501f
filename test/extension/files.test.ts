import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { NEAREST_MOD } from '../editor/problems';
import { respell } from '../server/respell';
import { api, assertNear, execute, open, replace, solve, until, uriOf, write } from './support';

/** Stands in for members of the editor's API, which the tests share with the extension. */
async function withMembers(owner: object, members: object, action: () => Thenable<unknown>): Promise<void> {
  const originals = Object.getOwnPropertyDescriptors(owner);
  Object.defineProperties(owner, Object.getOwnPropertyDescriptors(members));
  try {
    await action();
  } finally {
    for (const name of Object.keys(members)) Object.defineProperty(owner, name, originals[name]);
  }
}

describe('Files', () => {
  it('a .inc file in the AMPL language is solved again from its solution', async () => {
    const plain = await open('part.inc', 'var x;\nminimize f: (x - 2)^2 + 1;\n');
    const document = await vscode.languages.setTextDocumentLanguage(plain, 'ampl');
    await solve();
    await execute('multiplier.useSolutionAsStart');
    assert.match(document.getText(), /^let x := 2;/m);
    assertNear((await solve())?.objective, 1);
  });

  it('data that the model spells in another case makes the result stale, and is read unsaved', async () => {
    const data = await open('spelt.dat', 'param a := 3;');
    respell(data.uri.fsPath, uriOf('SPELT.dat').fsPath);
    const model = await open('speller.mod', `${NEAREST_MOD}data SPELT.dat;`);
    await solve();
    await replace(data, '3', '5');
    await until(() => api().viewOf(model.uri)?.stale);
    assertNear((await solve(model.uri))?.objective, 8);
    assert.equal(api().viewOf(model.uri)?.stale, false);
  });

  it('an old revision gets no diagnostics', async () => {
    const provider = vscode.workspace.registerTextDocumentContentProvider('revision', {
      provideTextDocumentContent: () => 'include "elsewhere.optim"\nminimize x^2',
    });
    const old = uriOf('revised.optim').with({ scheme: 'revision' });
    await vscode.window.showTextDocument(old);
    // The server answers in order, so it has dealt with the revision by the time that it marks this.
    const { uri } = await open('revised.optim', 'var x {1..2}\nminimize x[3]');
    await until(() => vscode.languages.getDiagnostics(uri).length);
    assert.deepEqual(vscode.languages.getDiagnostics(old), []);
    provider.dispose();
  });

  it("a model in another extension's language is formatted", async () => {
    const document = await vscode.workspace.openTextDocument(write('tight.mod', 'var x;\nminimize f:x^2;\n'));
    await vscode.languages.setTextDocumentLanguage(document, 'ini');
    const options = { tabSize: 2, insertSpaces: true };
    const edits = await until(() =>
      execute<vscode.TextEdit[]>('vscode.executeFormatDocumentProvider', document.uri, options),
    );
    assert.deepEqual(
      edits.map(({ newText }) => newText),
      [' '],
    );
  });

  it('an untitled problem is exported from a workspace with no folders', async () => {
    const saved = uriOf('exported.json');
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: 'optim', content: 'minimize x^2 + 3' }),
      vscode.ViewColumn.One,
    );
    await solve();
    const answers = { showQuickPick: async () => ({ format: 'json' }), showSaveDialog: async () => saved };
    await withMembers(vscode.window, answers, () =>
      withMembers(vscode.workspace, { workspaceFolders: [] }, () => execute('multiplier.export')),
    );
    assertNear(JSON.parse(String(await vscode.workspace.fs.readFile(saved))).objective, 3);
  });
});
