import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import type { Declaration, Span, Statement } from '../../language';
import { dataTargets } from '../../language/order';
import { isDeclaration } from '../../language/walk';
import type { Analysis, View } from '../analysis';

const MAX_DETAIL = 60;

const KINDS: Record<Declaration['kind'], SymbolKind> = {
  set: SymbolKind.Enum,
  param: SymbolKind.Constant,
  var: SymbolKind.Variable,
  function: SymbolKind.Function,
  objective: SymbolKind.Function,
  constraint: SymbolKind.Operator,
};

function detailOf(analysis: Analysis, declaration: Declaration): string {
  const isUnnamed = 'named' in declaration && !declaration.named;
  const from = isUnnamed ? declaration.start : declaration.name.end;
  const end = Math.min(declaration.end, from + 4 * MAX_DETAIL);
  const text = analysis
    .textOf({ file: declaration.file, start: from, end })
    .replace(/#.*/g, '')
    .replace(/\s+/g, ' ')
    .replace(/^ ?: /, '')
    .trim();
  return text.length > MAX_DETAIL ? `${text.slice(0, MAX_DETAIL)}…` : text;
}

function symbolsOf(analysis: Analysis, statement: Statement): DocumentSymbol[] {
  const symbol = (name: string, nameSpan: Span, kind: SymbolKind, detail: string): DocumentSymbol[] => {
    const whole = {
      ...nameSpan,
      start: Math.min(statement.start, nameSpan.start),
      end: Math.max(statement.end, nameSpan.end),
    };
    // An editor refuses a blank name, which a constraint after the `solve` has.
    if (name.trim() === '') return [];
    return [{ name, kind, detail, range: analysis.rangeOf(whole), selectionRange: analysis.rangeOf(nameSpan) }];
  };
  if (isDeclaration(statement)) {
    return symbol(statement.name.name, statement.name, KINDS[statement.kind], detailOf(analysis, statement));
  }
  if (statement.kind !== 'data') return [];
  return dataTargets(statement).flatMap((target) => symbol(target.value, target, SymbolKind.Array, 'data'));
}

export function outline({ analysis, file }: View): DocumentSymbol[] {
  return analysis.program.written[file].flatMap((statement) => symbolsOf(analysis, statement));
}
