// Statements that name another file, or say where files are.

import type { FileName } from '../input-syntax';
import { joinWritten } from '../paths';
import type { Span } from '../source';
import type { Expression, ParamDeclaration, Statement } from '../syntax';
import type { IncludeMode, TableClauses } from './context';
import { endStatement, unexpected } from './expect';
import { parseOperand } from './operands';
import type { Parser } from './parser';

const MAX_PATH_LENGTH = 4096;
const FILE_NAME = /[^\s;#]+/y;
const FILE_NAME_IN_LIST = /[^\s;#,]+/y;
/** No statement looks like this, so it is a file's name even on a new line. */
const NAME_WITH_EXTENSION = /(?:[^\s;#:]|:[\\/])+\.\w+["']?\s*;/y;

/** A string, or a run of characters with no space in it. */
export function takeFileName(parser: Parser, pattern = FILE_NAME): { path: string; span: Span } {
  const { source, start } = parser;
  pattern.lastIndex = start;
  if (!pattern.test(source)) unexpected(parser, 'a file name');
  const span = parser.span(start, parser.at('string') ? parser.end : pattern.lastIndex);
  const path = parser.at('string') ? parser.text : source.slice(start, span.end);
  parser.skipTo(span.end);
  return { path, span };
}

/** Also an expression in brackets, or an option's value. */
export function parseFileName(parser: Parser, isInList = false): FileName {
  const { searchPath } = parser.context;
  if (!parser.at('(') && !parser.at('$')) {
    const { path, span } = takeFileName(parser, isInList ? FILE_NAME_IN_LIST : FILE_NAME);
    return { text: { kind: 'string', ...span, value: path }, searchPath };
  }
  const first = parser.mark();
  const text = parseOperand(parser);
  parser.mentionBetween(first, parser.previousEnd);
  return { text, searchPath };
}

/** Whether this is in a loop or a branch, or in a file that one includes. */
export function mayRunOrNot({ inBlock, context }: Parser): boolean {
  return inBlock || context.blocksAround > 0;
}

/** The value of a string expression, where that is known before the script runs. */
function constantText(text: Expression, parser: Parser): string | undefined {
  const parts: (string | undefined)[] = [];
  const pending = [text];
  // In a block, an index may hide a param and an option may change.
  const known = mayRunOrNot(parser) ? undefined : parser.context.strings;
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (part.kind === 'binary' && part.operator === '&') pending.push(part.right, part.left);
    else if (part.kind === 'option-value') parts.push(known?.get(`$${part.name}`));
    else if (part.kind === 'reference') parts.push(known?.get(part.name));
    else parts.push(part.kind === 'string' ? part.value : undefined);
  }
  const length = parts.reduce((total, part) => total + (part?.length ?? Infinity), 0);
  return text.kind === 'string' || length <= MAX_PATH_LENGTH ? parts.join('') : undefined;
}

function atFileName(parser: Parser): boolean {
  if (parser.at(';') || parser.at('end')) return false;
  NAME_WITH_EXTENSION.lastIndex = parser.start;
  return !parser.lineBreak || (!parser.textbook && NAME_WITH_EXTENSION.test(parser.source));
}

function parseTableClauses(parser: Parser): TableClauses {
  const clauses: TableClauses = {};
  while (!parser.lineBreak && (parser.atWord('sheet') || parser.atWord('skip'))) {
    const { start, text } = parser;
    parser.next();
    if (text === 'sheet')
      clauses.sheet = parser.at('string') ? parser.text : unexpected(parser, "the sheet's name in quotes");
    else clauses.skipping = parser.atWord('missing') ? parser.span(start) : unexpected(parser, "'missing'");
    parser.next();
  }
  return clauses;
}

/** `model` and `data` with no file only switch the mode. */
export function parseInclude(parser: Parser, mode: IncludeMode, into: Statement[]): void {
  const { file, start, context } = parser;
  parser.next();
  if (mode !== 'include' && !atFileName(parser)) {
    parser.accept(';');
    // A data section after the solve may belong to the problem, so its errors count.
    if (mode === 'data' && !parser.inData) context.finished = false;
    parser.inData = mode === 'data';
    parser.leftData = false;
    return;
  }
  const source = parseFileName(parser);
  const clauses = mode === 'data' ? parseTableClauses(parser) : {};
  const end = parser.previousEnd;
  if (!parser.lineBreak && !parser.at('end')) endStatement(parser);
  if (mode !== 'include') parser.inData = false;
  context.namesData ||= mode === 'data' && !context.finished;
  const path = constantText(source.text, parser);
  if (path === undefined) {
    if (clauses.sheet ?? clauses.skipping)
      parser.unsupported('Tables whose names depend on how the script runs', source.text);
    if (mode === 'model') parser.unsupported('Names of model files that depend on how the script runs', source.text);
    into.push({ kind: 'late-include', file, start, end, mode, source, depth: context.files.depth });
    return;
  }
  const command: Statement = { kind: 'include', file, start, end, mode, path, statements: [] };
  const { reporter } = context;
  // What is wrong with a file in a branch counts only if the branch is taken.
  reporter.about(reporter.statement ?? command, parser.branches > 0, () => {
    context.blocksAround += Number(parser.inBlock);
    command.statements = context.files.include(path, mode, mode === 'data' || parser.inData, source.text, clauses);
    context.blocksAround -= Number(parser.inBlock);
  });
  into.push(command);
}

/** Files are found as the script is read, so a `cd` that depends on how it runs cannot be followed. */
export function parseCd(parser: Parser, into: Statement[]): void {
  const { file, start, context } = parser;
  parser.next();
  if (atFileName(parser)) {
    const { text, searchPath } = parseFileName(parser);
    const folder = mayRunOrNot(parser) ? undefined : constantText(text, parser);
    if (folder !== undefined)
      context.searchPath = { ...searchPath, directory: joinWritten(searchPath.directory, folder) };
    else
      parser.warn('never-run', "A 'cd' that depends on how the script runs is not followed.", parser.spanFrom(start));
  }
  into.push({ kind: 'ignored', file, start, end: parser.previousEnd, command: 'cd' });
  endStatement(parser);
}

export function noteParam(parser: Parser, { name, value }: ParamDeclaration): void {
  if (parser.context.supplied?.has(name.name)) return;
  parser.context.strings.set(name.name, value && constantText(value, parser));
}

/** Each line of `option ampl_include` is a folder. */
export function noteOption(parser: Parser, name: string, value: string | Expression): void {
  const { context } = parser;
  const text = typeof value === 'string' ? value : constantText(value, parser);
  context.strings.set(`$${name}`, mayRunOrNot(parser) ? undefined : text);
  if (name !== 'ampl_include' || text === undefined) return;
  context.searchPath = { ...context.searchPath, included: text.split('\n').flatMap((line) => line.trim() || []) };
}
