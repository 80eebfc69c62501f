// `display`, `print`, `printf` and their kin.

import { normalize } from 'node:path';
import type { Expression, Indexing, OutputCommand, OutputItem, Statement } from '../syntax';
import { atStatementEnd, closeBracket, endStatement, openBracket, skipBrackets, unexpected } from './expect';
import { atOperatorWord, Level, parseExpression, parseValue } from './expressions';
import { parseIndexing, parseOptionalIndexing } from './indexing';
import type { Parser } from './parser';
import { bracketStep, isRelation, type TokenKind } from './tokens';

const FILE_NAME = /[^\s;#}]+/y;
/** After braces, these show that the braces were a set and not an indexing. */
const AFTER_SET = new Set<TokenKind>([',', ')', '>', '>>', 'union', 'within', 'end']);

/** Whether this bracket holds a list of items, and is not the start of one expression. */
function atList(parser: Parser): boolean {
  if (!parser.at('(')) return false;
  if (parser.peek().kind === '{') return true;
  const mark = parser.mark();
  let depth = 0;
  do {
    depth += bracketStep(parser.kind);
    parser.next();
  } while (depth > 0 && !parser.at('end') && !parser.at(';') && !(depth === 1 && parser.at(',')));
  const found = depth === 1 && parser.at(',');
  parser.reset(mark);
  return found;
}

/** `print("a", x)`, as other languages write it. */
function enclosesAll(parser: Parser): boolean {
  if (!atList(parser)) return false;
  const mark = parser.mark();
  skipBrackets(parser);
  const isLast = atStatementEnd(parser) || parser.at('>') || parser.at('>>');
  parser.reset(mark);
  return isLast;
}

/** It stops before `>`, which redirects. */
function parseArgument(parser: Parser): OutputItem {
  const mark = parser.mark();
  const { start } = parser;
  let value = parseExpression(parser, Level.Membership);
  if ((isRelation(parser.kind) && !parser.at('>')) || parser.at('and') || parser.at('or')) {
    parser.reset(mark);
    value = parseExpression(parser);
  }
  return { value, text: parser.source.slice(start, parser.previousEnd).replace(/\s+/g, ' ') };
}

function parseItem(parser: Parser): OutputItem {
  if (!parser.at('{')) return parseArgument(parser);
  const mark = parser.mark();
  const indexing = parseIndexing(parser);
  if (AFTER_SET.has(parser.kind) || atStatementEnd(parser) || atOperatorWord(parser)) {
    parser.reset(mark);
    return parseArgument(parser);
  }
  parser.descend();
  const opening = atList(parser) ? openBracket(parser) : undefined;
  const items = opening ? parseItems(parser) : [parseItem(parser)];
  if (opening) closeBracket(parser, ')', opening);
  parser.nesting--;
  return { indexing, items };
}

function parseItems(parser: Parser): OutputItem[] {
  const items = [parseItem(parser)];
  while (parser.accept(',')) items.push(parseItem(parser));
  return items;
}

/** The indexing of the whole command. MathProg's printf needs no colon after it. */
function parsePrefix(parser: Parser, command: string): Indexing | undefined {
  const mark = parser.mark();
  const indexing = parseOptionalIndexing(parser);
  if (parser.accept(':') || command === 'printf') return indexing;
  parser.reset(mark);
  return undefined;
}

function parseRedirection(parser: Parser): Expression | undefined {
  if (!parser.at('>') && !parser.at('>>')) return undefined;
  parser.warn('never-run', 'Output is never redirected, so this file is not written. Its text is shown instead.');
  parser.next();
  const { source, start } = parser;
  const isName = parser.at('name') && parser.context.declared.has(parser.text) && !/[./\\-]/.test(source[parser.end]);
  if (parser.at('string') || parser.at('(') || isName) return parseValue(parser);
  FILE_NAME.lastIndex = start;
  const value = FILE_NAME.exec(source)?.[0] ?? unexpected(parser, 'a file name');
  parser.skipTo(start + value.length);
  return { kind: 'string', ...parser.span(start, start + value.length), value };
}

export function parseOutput(parser: Parser, command: OutputCommand['command'], into: Statement[]): void {
  const { start } = parser;
  parser.next();
  const indexing = parsePrefix(parser, command);
  const opening = enclosesAll(parser) ? openBracket(parser) : undefined;
  const isEmpty = atStatementEnd(parser) || parser.at('end') || parser.at('>') || parser.at('>>');
  if (isEmpty && command === 'printf') unexpected(parser, 'a format');
  const items = isEmpty ? [] : parseItems(parser);
  if (opening) closeBracket(parser, ')', opening);
  const redirection = parseRedirection(parser);
  if (redirection?.kind === 'string') parser.context.redirections.add(normalize(redirection.value));
  const span = parser.spanFrom(start);
  endStatement(parser);
  into.push({ kind: 'output', ...span, command, indexing, items, redirection });
}
