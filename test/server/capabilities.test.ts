import { afterEach, beforeEach, expect, it } from 'vitest';
import {
  CompletionItemKind,
  SymbolKind,
  type ApplyWorkspaceEditParams,
  type ClientCapabilities,
  type Command,
  type CompletionItem,
  type Hover,
  type SignatureHelp,
} from 'vscode-languageserver';
import { Client } from './client';
import { apply } from './support';

const FILE = 'untitled:a.optim';
const TEXT = 'param p = 2 # a *rate*, ``` \\.\nvar x\nminimize atan2(x, p)\nsubject to c: x >= 1\n';
const RICH: ClientCapabilities = {
  textDocument: {
    completion: {
      completionItem: { snippetSupport: true },
      completionItemKind: { valueSet: [CompletionItemKind.Constant] },
    },
    hover: { contentFormat: ['markdown'] },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [SymbolKind.Operator] } },
  },
};
let client: Client;

beforeEach(() => void (client = new Client()));
afterEach(() => client.stop());

async function answersTo(capabilities: ClientCapabilities) {
  await client.start(undefined, capabilities);
  await client.type(FILE, TEXT);
  const ask = <Answer>(method: string, line: number, character: number) =>
    client.ask<Answer>(method, FILE, { position: { line, character } });
  const items = [
    ...(await ask<CompletionItem[]>('completion', 4, 0)),
    ...(await ask<CompletionItem[]>('completion', 2, 15)),
  ];
  return {
    items,
    problem: items.find(({ label }) => label === 'problem')?.insertText,
    hover: (await ask<Hover>('hover', 0, 6)).contents,
    parameter: (await ask<SignatureHelp>('signatureHelp', 2, 15)).signatures[0].parameters?.[0].label,
    constraint: (await client.ask<object[]>('documentSymbol', FILE)).at(-1),
  };
}

it('gives plain answers to a client that asks for nothing', async () => {
  const { items, problem, hover, parameter, constraint } = await answersTo({});
  expect(problem).toBe('var x, y\nminimize (x - 1)^2 + y^2\nsubject to\n\tx + y >= 2');
  expect(
    items.filter(({ insertText = '', kind = 0 }) => insertText.includes('$') || kind > CompletionItemKind.Reference),
  ).toEqual([]);
  expect(hover).toEqual({
    kind: 'plaintext',
    value: expect.stringMatching(/^param p = 2\n\n.*\n\na \*rate\*, ``` \\\.$/),
  });
  expect(parameter).toBe('y');
  expect(constraint).toEqual({
    name: 'c',
    kind: SymbolKind.Boolean,
    location: { uri: FILE, range: expect.anything() },
  });
});

it('gives rich answers to a client that asks for them', async () => {
  const { items, problem, hover, parameter, constraint } = await answersTo(RICH);
  expect(problem).toContain('${1:x}');
  expect(items.find(({ label }) => label === 'p')?.kind).toBe(CompletionItemKind.Constant);
  expect(hover).toMatchObject({ kind: 'markdown', value: expect.stringContaining('```optim') });
  expect(parameter).toEqual([6, 7]);
  expect(constraint).toMatchObject({ name: 'c', kind: SymbolKind.Operator, selectionRange: expect.anything() });
});

it('offers a quick fix as a command to a client that takes no edits in code actions', async () => {
  let text = 'var speed\nminimize sped^2';
  client.connection.onRequest('workspace/applyEdit', ({ edit }: ApplyWorkspaceEditParams) => {
    text = apply(text, edit.changes?.[FILE] ?? []);
    return { applied: true };
  });
  const { capabilities } = await client.start(undefined, { workspace: { applyEdit: true } });
  expect(capabilities).toMatchObject({ renameProvider: true, codeActionProvider: true });
  await client.type(FILE, text);
  await expect.poll(() => client.codes(FILE), { timeout: 40_000 }).toEqual(['unknown-name']);
  const [{ diagnostics }] = client.published;
  const [fix] = await client.ask<Command[]>('codeAction', FILE, {
    range: diagnostics[0].range,
    context: { diagnostics },
  });
  await client.connection.sendRequest('workspace/executeCommand', fix);
  expect(text).toBe('var speed\nminimize speed^2');
});

it('goes on when a client refuses to watch files', async () => {
  const refused = new Promise<void>((resolve) =>
    client.connection.onRequest('client/registerCapability', () => {
      setTimeout(resolve);
      throw new Error('refused');
    }),
  );
  await client.start(undefined, { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
  await refused;
  await client.type(FILE, 'var x {1..2}\nmin x[3]');
  await expect.poll(() => client.codes(FILE), { timeout: 20_000 }).toEqual(['index-out-of-range']);
});
