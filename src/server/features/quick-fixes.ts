import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CodeAction,
  type CodeActionParams,
  type Diagnostic,
} from 'vscode-languageserver';
import type { Statement } from '../../language';
import { isWorkbookFile } from '../../language/files';
import { surelySolves } from '../../language/order';
import { pastedIn } from '../../notation';
import { isInsideOperand } from '../../language/spelling';
import type { View } from '../analysis';
import { diagnose } from '../diagnostics';
import { insertion, linesBefore, newlineOf, replacement, workspaceEditOf } from '../edits';
import { touches } from '../names';
import { DECLARATION_FIXES, type Fault, type Fix, type Fixer } from './declaration-fixes';

function rewrite({ span }: Fault, text: string | undefined, title = `Change to '${text}'`): Fix[] {
  return text === undefined ? [] : [{ title, edits: [replacement(span, text)] }];
}

/** The messages spell out the advice, for the command line's sake, so the fix is read from them. */
function advised(pattern: RegExp): Fixer {
  return (fault) => rewrite(fault, pattern.exec(fault.message)?.[1]);
}

const suggested = advised(/Did you mean '(.+)'\?/);

function bracketDivision(fault: Fault): Fix[] {
  if (fault.marked.startsWith('/')) return rewrite(fault, `/(${fault.marked.slice(1).trim()})`);
  const fraction = /this is \((.+)\) times/s.exec(fault.message)?.[1];
  if (fraction === undefined) return [];
  const span = { ...fault.span, end: fault.span.start + fraction.length };
  return rewrite({ ...fault, span }, `(${fraction})`);
}

/** In `16/2x`, a `*` would take x out of the divisor. */
function withTimes({ span, marked, view }: Fault): string | undefined {
  return isInsideOperand(view.analysis.program.files[span.file].text, span.start) ? undefined : `*${marked}`;
}

function endLineAbove({ span, view }: Fault): Fix[] {
  const above = view.analysis.program.written[span.file].findLast(({ end }) => end <= span.start);
  return above ? [{ title: "End the line above with ';'", edits: [insertion(span.file, above.end, ';')] }] : [];
}

function rewritePasted({ view: { analysis } }: Fault): Fix[] {
  const { notation, rewritten } = pastedIn(analysis.program) ?? {};
  if (rewritten === undefined) return [];
  const { text } = analysis.program.files[0];
  const edit = replacement({ file: 0, start: 0, end: text.length }, rewritten.replaceAll('\n', newlineOf(text)));
  return [{ title: `Rewrite the problem from ${notation}`, edits: [edit] }];
}

/** The error stands in the table, and again on the line that names it. */
function skipMissing({ span, view: { analysis } }: Fault): Fix[] {
  const { written, files } = analysis.program;
  const lines = written.flat().filter((each) => each.kind === 'include' && each.mode === 'data');
  const declares = (line: Statement): boolean =>
    line.kind === 'include' &&
    line.statements.some((each) => each.file === span.file) &&
    !isWorkbookFile(files[span.file].name);
  const line = lines.find((each) => (each.file === span.file ? touches(each, span.start) : declares(each)));
  return line
    ? [{ title: 'Skip the rows with a missing value', edits: [insertion(line.file, line.end, ' skip missing')] }]
    : [];
}

function addLikelihood({ span: { file }, view }: Fault): Fix[] {
  const { text } = view.analysis.program.files[file];
  const line = `${/[\r\n]$/.test(text) ? '' : newlineOf(text)}option likelihood = 1${newlineOf(text)}`;
  const solve = view.analysis.program.written[file].find(surelySolves);
  const edit = solve ? linesBefore(text, file, solve.start, [line.trim()]) : insertion(file, text.length, line);
  return [{ title: "Add 'option likelihood = 1'", edits: [edit] }];
}

const NOTATION_FIXES: Record<string, Fixer> = {
  'pasted-notation': rewritePasted,
  'empty-cell': skipMissing,
  likelihood: addLikelihood,
  'unknown-name': suggested,
  'unknown-function': suggested,
  'unknown-keyword': suggested,
  'unknown-option': suggested,
  'stray-word': suggested,
  'equation-number': (fault) => rewrite(fault, '', 'Remove the number'),
  'start-or-constraint': (fault) => rewrite(fault, `start ${fault.marked}`, 'Make this a start value'),
  'unexpected-character': advised(/Write '(.+)'\.$/),
  'unexpected-token': advised(/^Write '(.+?)', not/),
  'doubtful-reading': advised(/, write (.+)\.$/),
  'joined-names': advised(/write (.+)\.$/),
  'strict-inequality': (fault) => (/^[<>]$/.test(fault.marked) ? rewrite(fault, `${fault.marked}=`) : []),
  'missing-semicolon': (fault) => rewrite(fault, `${fault.marked};`, "Add ';'"),
  'missing-operator': (fault) => rewrite(fault, withTimes(fault), "Add '*'"),
  'trailing-number': (fault) => [`^${fault.marked}`, withTimes(fault)].flatMap((text) => rewrite(fault, text)),
  'decimal-comma': (fault) => [
    ...rewrite(fault, fault.marked.replace(',', '.')),
    ...advised(/for thousands, (\d+)/)(fault),
    ...rewrite(fault, fault.message.includes('two numbers') ? fault.marked.replace(',', ', ') : undefined),
  ],
  'ambiguous-division': bracketDivision,
  'ambiguous-minus': endLineAbove,
  'start-outside-bounds': (fault) => {
    const bound = /bound, (.+)\.$/.exec(fault.message)?.[1];
    return Number.isFinite(Number(fault.marked)) ? rewrite(fault, bound, `Start at the bound, ${bound}`) : [];
  },
};

/**
 * Those at the cursor. A paste often leaves the cursor on an empty line, so a user who asks where there is none gets
 * those of the last line above with text, and a pasted problem's wherever the cursor is.
 */
export function faultsToFix({ analysis, file }: View, { range, context }: CodeActionParams): Diagnostic[] {
  const isAutomatic = context.triggerKind === CodeActionTriggerKind.Automatic;
  if (isAutomatic || context.diagnostics.some(({ source }) => source === 'multiplier')) return context.diagnostics;
  const { name, text } = analysis.program.files[file];
  const document = analysis.document(file);
  const isBlank =
    document
      .getText({ start: { ...range.end, character: 0 }, end: { line: range.end.line + 1, character: 0 } })
      .trim() === '';
  const { line } = document.positionAt(text.slice(0, document.offsetAt(range.end)).trimEnd().length);
  return diagnose(analysis)
    .flatMap((each) => (each.name === name ? each.diagnostic : []))
    .filter(({ code, range: { end } }) => code === 'pasted-notation' || (isBlank && end.line === line));
}

export function quickFixes(view: View, diagnostics: Diagnostic[]): CodeAction[] {
  const { analysis, file } = view;
  const document = analysis.document(file);
  return diagnostics.flatMap((diagnostic) => {
    const { range, message, source } = diagnostic;
    if (source !== 'multiplier') return [];
    const span = { file, start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
    const fault = {
      view,
      span,
      message: typeof message === 'string' ? message : message.value,
      marked: analysis.textOf(span),
    };
    const fixes = [NOTATION_FIXES, DECLARATION_FIXES].flatMap((table) => table[String(diagnostic.code)]?.(fault) ?? []);
    return fixes.map(({ title, edits }, index) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: index === 0,
      edit: workspaceEditOf(analysis, edits),
    }));
  });
}
