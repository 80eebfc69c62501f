import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import { OPTION_NAMES, type Options } from '../../api/options';
import { builtinsOf, type Declaration, type Dialect, type Statement } from '../../language';
import { KIND_NAMES } from '../../language/checks/declare';
import type { Token } from '../../language/parser/tokens';
import { describeColumn, isColumn } from '../../language/spreadsheet/columns';
import { bodiesOf } from '../../language/walk';
import type { Cursor } from '../analysis';
import { touches } from '../names';
import { isTextbook, leadOf, openBrackets, wordOf, type Lead } from '../tokens';
import { placeOf, type Declaring, type Kinds, type Place } from './place';
import { EXPRESSION_SNIPPETS, GREEK, statementSnippets, TYPESET_OPERATORS, type Snippet } from './snippets';
import { COMMON_UNITS } from './unit-names';

const DECLARING = ['var', 'param', 'set', 'minimize', 'maximize', 'subject to', 'option'];
const COMMANDS = 'let fix unfix drop restore objective check for repeat data include'.split(' ');
const KEYWORDS: Record<Dialect, string[]> = {
  textbook: [...DECLARING, 'start', ...COMMANDS],
  ampl: [...DECLARING, ...COMMANDS, 'model', 'solve', 'display'],
};
const DATA_KEYWORDS = ['param', 'set', 'var', 'let', 'fix', 'model', 'solve'];
const ATTRIBUTES: Record<Declaring, string[]> = {
  var: ['default', 'in'],
  param: ['default', 'integer', 'binary', 'symbolic', 'logical', 'in'],
  set: ['default', 'within', 'dimen', 'ordered', 'circular'],
};
const SUFFIXES = ['lb', 'ub', 'val', 'init'];
const OPTION_VALUES: Partial<Record<keyof Options, string[]>> = {
  method: ['safeguarded', 'paper'],
  search: ['local', 'auto', 'global'],
  phi: ['phi1', 'phi2', 'phi3', 'phi4'],
  relaxIntegrality: ['true', 'false'],
  likelihood: ['1', '0'],
};
const ITEM_KINDS: Record<Declaration['kind'], CompletionItemKind> = {
  var: CompletionItemKind.Variable,
  param: CompletionItemKind.Constant,
  set: CompletionItemKind.Enum,
  function: CompletionItemKind.Function,
  objective: CompletionItemKind.Method,
  constraint: CompletionItemKind.Operator,
};

function words(labels: string[], kind: CompletionItemKind = CompletionItemKind.Keyword): CompletionItem[] {
  return labels.map((label) => ({ label, kind }));
}

function snippets(list: Snippet[]): CompletionItem[] {
  const format = { kind: CompletionItemKind.Snippet, insertTextFormat: InsertTextFormat.Snippet };
  return list.map(({ label, detail, body }) => ({ label, detail, insertText: body, ...format }));
}

function declaredNames({ analysis, file, offset }: Cursor, kinds: Kinds, { wordStart }: Lead): CompletionItem[] {
  const { declarations, dialect } = analysis.program;
  const offered = [...declarations.values()].filter((declaration) => {
    const { name } = declaration;
    if (name.file !== file) return true;
    // With no `var` line, the word being typed is itself a variable. AMPL sees only what came before.
    return name.start !== wordStart && (dialect === 'textbook' || name.start < offset);
  });
  return kinds.flatMap((kind) =>
    offered
      .filter((declaration) => declaration.kind === kind)
      .map((declaration) => {
        const { name, indexing } = declaration;
        if (isColumn(declaration))
          return { label: name.name, kind: ITEM_KINDS[kind], detail: describeColumn(declaration.column) };
        const over = indexing ? ` over ${analysis.textOf(indexing).slice(0, 80)}` : '';
        return { label: name.name, kind: ITEM_KINDS[kind], detail: KIND_NAMES[kind] + over };
      }),
  );
}

function loopDummies(statements: Statement[], offset: number): string[] {
  const dummies: string[] = [];
  const around = (list: Statement[]): Statement | undefined =>
    list.find((each) => each.kind !== 'include' && touches(each, offset));
  for (let block = around(statements); block; block = around(bodiesOf(block).flat())) {
    const patterns = block.kind === 'for' ? block.indexing.items.flatMap(({ pattern }) => pattern ?? []) : [];
    dummies.push(...patterns.flatMap((part) => (part.kind === 'reference' ? part.name : [])));
  }
  return dummies;
}

/** The names in `i in` and `(i, j) in`. */
function boundNames(tokens: Token[]): string[] {
  return tokens.flatMap(({ kind, previousKind }, index) => {
    if (kind !== 'in' || index === 0) return [];
    const from =
      previousKind === ')' ? tokens.findLastIndex((token, at) => at < index && token.kind === '(') : index - 1;
    return tokens.slice(from, index).flatMap((token) => (token.kind === 'name' ? token.text : []));
  });
}

function expressionItems(cursor: Cursor, kinds: Kinds, lead: Lead): CompletionItem[] {
  const { declarations, dialect, written } = cursor.analysis.program;
  const { functions, constants } = builtinsOf(dialect);
  const dummies = new Set([...boundNames(lead.tokens), ...loopDummies(written[cursor.file], cursor.offset)]);
  const isFree = (name: string): boolean => !declarations.has(name);
  return [
    ...[...dummies]
      .filter(isFree)
      .map((label) => ({ label, kind: CompletionItemKind.TypeParameter, detail: 'a dummy index' })),
    ...declaredNames(cursor, [...kinds, 'function'], lead),
    ...snippets(EXPRESSION_SNIPPETS),
    ...[...functions.values()].map(({ name, signature, description }) => ({
      label: name,
      kind: CompletionItemKind.Function,
      detail: signature,
      documentation: description,
    })),
    ...words([...constants.keys()].filter(isFree), CompletionItemKind.Constant),
  ];
}

function itemsAt(place: Place, cursor: Cursor, lead: Lead): CompletionItem[] {
  const dialect = isTextbook(cursor) ? 'textbook' : 'ampl';
  switch (place.at) {
    case 'nothing':
      return [];
    case 'statement': {
      if (lead.inData) return words(DATA_KEYWORDS);
      const constraint = dialect === 'textbook' ? expressionItems(cursor, ['var', 'param'], lead) : [];
      return [...words(KEYWORDS[dialect]), ...snippets(statementSnippets(dialect)), ...constraint];
    }
    case 'option-name':
      return words(
        OPTION_NAMES.map((name) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)),
        CompletionItemKind.Property,
      );
    case 'option-value':
      return words((place.option && OPTION_VALUES[place.option]) ?? [], CompletionItemKind.Value);
    case 'suffix':
      return words(SUFFIXES, CompletionItemKind.Field);
    case 'attribute':
      return words(ATTRIBUTES[place.of]);
    case 'target':
      return declaredNames(cursor, place.kinds, lead);
    case 'expression':
      return expressionItems(cursor, place.kinds, lead);
  }
}

/** After a number and a space, after the `in` or `to` that names a unit, and inside a compound one. */
function unitItems(
  { analysis, file }: Cursor,
  { tokens, wordStart, inComment, inString, inData }: Lead,
): CompletionItem[] {
  const { declarations, units, written } = analysis.program;
  const [keyword, before, last] = [tokens[0], tokens.at(-2), tokens.at(-1)];
  if (!last || inComment || inString || inData || /^(?:option|data|set)$/.test(wordOf(keyword))) return [];
  if (!written[file].some(({ kind }) => kind === 'var') && wordOf(keyword) !== 'var' && wordOf(keyword) !== 'param')
    return [];
  const follows =
    (last.kind === 'number' && last.end < wordStart) ||
    (last.kind === 'in' && openBrackets(tokens).length === 0) ||
    (wordOf(last) === 'to' && !/^subj/i.test(wordOf(before))) ||
    (['*', '/'].includes(last.kind) && units.some((unit) => unit.file === file && touches(unit, last.start)));
  const offered = follows ? COMMON_UNITS.filter(({ name }) => !declarations.has(name)) : [];
  return offered.map(({ name, kind }) => ({ label: name, kind: CompletionItemKind.Unit, detail: kind }));
}

/** `\lambda` gives λ. */
function texItems(cursor: Cursor, backslash: number): CompletionItem[] {
  const range = cursor.analysis.rangeOf({ file: cursor.file, start: backslash, end: cursor.offset });
  return [...GREEK, ...(isTextbook(cursor) ? TYPESET_OPERATORS : [])].map(([name, symbol]) => ({
    label: `\\${name}`,
    detail: symbol,
    kind: CompletionItemKind.Text,
    textEdit: { range, newText: symbol },
  }));
}

export function complete(cursor: Cursor): CompletionItem[] {
  const { text } = cursor.analysis.program.files[cursor.file];
  const tex = /\\[A-Za-z]*$/.exec(text.slice(Math.max(0, cursor.offset - 12), cursor.offset));
  if (tex) return texItems(cursor, cursor.offset - tex[0].length);
  const lead = leadOf(cursor);
  const textbook = isTextbook(cursor);
  const items = [...itemsAt(placeOf(lead, textbook), cursor, lead), ...(textbook ? unitItems(cursor, lead) : [])];
  return items.map((item, index) => ({ ...item, sortText: String(index).padStart(6, '0') }));
}
