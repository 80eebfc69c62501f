// The features answer in the protocol's richest form. This takes out what a client has not said that it understands.

import {
  CompletionItemKind,
  InsertTextFormat,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  type DocumentSymbol,
  type Hover,
  type ServerCapabilities,
  type SignatureHelp,
  type SymbolInformation,
  type TextDocumentClientCapabilities,
} from 'vscode-languageserver';
import { withoutMarkdown } from './markdown';

/** Carries a quick fix for a client that takes only commands. Its argument is a `WorkspaceEdit`. */
export const APPLY_FIX = 'multiplier.applyFix';

/** What a snippet leaves when no field is changed. */
function snippetText(snippet: string): string {
  const fields = new Map<string, string>();
  const fill = (text: string): string =>
    text.replace(/\$\{(\d+):([^}]*)\}|\$(\d+)/g, (_, field?: string, initial?: string, mirror?: string) => {
      if (field !== undefined) fields.set(field, fill(initial ?? ''));
      return fields.get(field ?? mirror ?? '') ?? '';
    });
  return fill(snippet);
}

export class ClientFit {
  private readonly supports: TextDocumentClientCapabilities;

  constructor(private readonly client: ClientCapabilities) {
    this.supports = client.textDocument ?? {};
  }

  capabilities(full: ServerCapabilities): ServerCapabilities {
    const fitted = { ...full };
    if (!this.supports.rename?.prepareSupport) fitted.renameProvider = true;
    if (!this.supports.codeAction?.codeActionLiteralSupport) {
      fitted.codeActionProvider = this.client.workspace?.applyEdit === true;
      fitted.executeCommandProvider = { commands: [APPLY_FIX] };
    }
    return fitted;
  }

  completions(items: CompletionItem[]): CompletionItem[] {
    const { completionItem, completionItemKind } = this.supports.completion ?? {};
    return items.map((item) => {
      const fitted = { ...item };
      // A client that lists no kinds knows only those of the protocol's first version.
      if (!completionItemKind?.valueSet && (item.kind ?? 0) > CompletionItemKind.Reference)
        fitted.kind = CompletionItemKind.Value;
      if (!completionItem?.snippetSupport && item.insertTextFormat === InsertTextFormat.Snippet) {
        fitted.insertText = snippetText(item.insertText ?? item.label);
        fitted.insertTextFormat = InsertTextFormat.PlainText;
      }
      return fitted;
    });
  }

  hover(hover: Hover | undefined): Hover | undefined {
    if (!hover || !MarkupContent.is(hover.contents)) return hover;
    if (this.supports.hover?.contentFormat?.includes(hover.contents.kind)) return hover;
    return { ...hover, contents: { kind: MarkupKind.PlainText, value: withoutMarkdown(hover.contents.value) } };
  }

  signatureHelp(help: SignatureHelp | undefined): SignatureHelp | undefined {
    if (!help || this.supports.signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport)
      return help;
    const signatures = help.signatures.map((signature) => ({
      ...signature,
      parameters: signature.parameters?.map(({ label }) => ({
        label: typeof label === 'string' ? label : signature.label.slice(...label),
      })),
    }));
    return { ...help, signatures };
  }

  symbols(symbols: DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const { hierarchicalDocumentSymbolSupport, symbolKind } = this.supports.documentSymbol ?? {};
    const known = symbols.map((symbol) =>
      symbolKind?.valueSet || symbol.kind <= SymbolKind.Array ? symbol : { ...symbol, kind: SymbolKind.Boolean },
    );
    if (hierarchicalDocumentSymbolSupport) return known;
    return known.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
  }

  codeActions(actions: CodeAction[]): (CodeAction | Command)[] {
    if (this.supports.codeAction?.codeActionLiteralSupport) return actions;
    return actions.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
  }
}
