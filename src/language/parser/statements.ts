import type { Statement } from '../syntax';
import { isDeclaration } from '../walk';
import {
  parseCheck,
  parseFix,
  parseLet,
  parseProblem,
  parseReset,
  parseSelection,
  parseSolve,
  parseStart,
  parseUpdate,
} from './commands';
import { parseConstraints, parseNode, parseObjective } from './constraints';
import { atIfCommand, parseFor, parseIf, parseJump, parseRepeat } from './control';
import { parseData, parseDefaultSymbol } from './data';
import { parseEntities } from './declarations';
import { parseIgnored, parseOptions, parseSuffix, skipArguments } from './directives';
import { parseCd, parseInclude } from './includes';
import { isPrinting, keywordAt, OUTPUT_COMMANDS, UNSUPPORTED_STATEMENTS } from './keywords';
import { parseOutput } from './output';
import { Abandoned, type Parser } from './parser';
import { parseClose, parseRead } from './read';
import { recover } from './recovery';
import { parseDelete, parseRedeclare } from './redeclare';
import { parseLoad, parseTable } from './tables';

const DECLARING = new Set([undefined, 'subject to', 'minimize', 'maximize', 'set', 'param', 'var', 'node', 'arc']);

/** Data files often go on giving data after a `let`. A name that is already declared shows it. */
function resumesData(parser: Parser): boolean {
  if (!parser.leftData) return false;
  const next = parser.peek();
  return next.kind === ':' || (next.kind === 'name' && parser.context.declared.has(next.text));
}

function parseSubjectTo(parser: Parser, into: Statement[]): void {
  const start = parser.start;
  if (parser.at('name') && parser.text.length > 2) parser.next();
  parser.next();
  if (parser.textbook) {
    parser.accept(':');
    // On a line of its own it is only a heading.
    if (parser.lineBreak || parser.at('end') || parser.at(';')) return;
  }
  parseConstraints(parser, parser.textbook ? parser.start : start, true, into);
}

function parseEnd(parser: Parser, keyword: string, into: Statement[]): void {
  if (keyword !== 'end') into.push({ kind: 'exit', ...parser.span() });
  if (parser.inBlock) {
    if (keyword === 'end') parser.unsupported("'end' commands inside a loop or a branch");
    return skipArguments(parser);
  }
  if (keyword !== 'end') parser.context.finished = true;
  parser.skipTo(parser.source.length);
}

function dispatch(parser: Parser, keyword: string | undefined, into: Statement[]): void {
  if (keyword === 'defaultsym' || keyword === 'nodefaultsym') return parseDefaultSymbol(parser, into);
  if (keyword === 'set' || keyword === 'param' || keyword === 'var') {
    if (parser.inData || resumesData(parser)) return parseData(parser, keyword, into);
  } else if (parser.inData && keyword !== 'include') {
    if (keyword === undefined && !parser.textbook && !parser.at('name')) {
      parser.fail('unexpected-token', `Expected 'param', 'set' or a command, but found ${parser.quote()}.`);
    }
    parser.inData = false;
    parser.leftData = true;
  }
  if (
    parser.inBlock &&
    DECLARING.has(keyword) &&
    (keyword !== undefined || parser.textbook || parser.peek().kind === ':')
  ) {
    parser.fail(
      'misplaced-statement',
      'A loop or a branch holds only commands. Index the declaration instead, as in c{i in S}: ….',
    );
  }
  switch (keyword) {
    case undefined:
      return parseConstraints(parser, parser.start, false, into);
    case 'subject to':
      return parseSubjectTo(parser, into);
    case 'set':
    case 'param':
    case 'var':
      return parseEntities(parser, keyword, into);
    case 'node':
    case 'arc':
      if (parser.textbook) parser.unsupported(`Network declarations ('${keyword}') in a .optim file`);
      return keyword === 'arc' ? parseEntities(parser, 'var', into) : parseNode(parser, into);
    case 'minimize':
    case 'maximize':
      return parseObjective(parser, keyword === 'maximize', into);
    case 'let':
      return parseLet(parser, into);
    case 'start':
      return parseStart(parser, into);
    case 'fix':
    case 'unfix':
      return parseFix(parser, keyword, into);
    case 'drop':
    case 'restore':
      return parseSelection(parser, keyword, into);
    case 'objective':
      return parseSelection(parser, 'select-objective', into);
    case 'check':
      return parseCheck(parser, into);
    case 'option':
    case 'options':
      return parseOptions(parser, into);
    case 'model':
    case 'data':
    case 'include':
    case 'commands':
      return parseInclude(parser, keyword === 'commands' ? 'include' : keyword, into);
    case 'delete':
    case 'purge':
      return parseDelete(parser, keyword === 'purge', into);
    case 'redeclare':
      return parseRedeclare(parser, into);
    case 'read':
      return parseRead(parser, into);
    case 'close':
      return parseClose(parser, into);
    case 'table':
      return parseTable(parser, into);
    case 'load':
    case 'reload':
    case 'unload':
      return parseLoad(parser, keyword, into);
    case 'cd':
      return parseCd(parser, into);
    case 'for':
      return parseFor(parser, into);
    case 'repeat':
      return parseRepeat(parser, into);
    case 'if':
      return parseIf(parser, into);
    case 'break':
    case 'continue':
      return parseJump(parser, keyword, into);
    case 'solve':
      return parseSolve(parser, into);
    case 'suffix':
      return parseSuffix(parser, into);
    case 'problem':
      return parseProblem(parser, into);
    case 'reset':
      return parseReset(parser, into);
    case 'update':
      return parseUpdate(parser, into);
    case 'end':
    case 'quit':
    case 'exit':
      return parseEnd(parser, keyword, into);
  }
  if (isPrinting(keyword)) return parseOutput(parser, keyword, into);
  const construct = UNSUPPORTED_STATEMENTS.get(keyword);
  return construct ? parser.unsupported(construct) : parseIgnored(parser, keyword, into);
}

/** Adds what one statement declares or does to `into`. It always moves on, whatever the text. */
export function parseStatement(parser: Parser, into: Statement[]): void {
  if (parser.accept(';')) return;
  const keyword = parser.at('if') && !atIfCommand(parser) ? undefined : keywordAt(parser);
  const { file, start, end, context } = parser;
  const position = into.length;
  parser.keyword = keyword;
  if (!parser.inBlock && parser.bound.size > 0) parser.bound.clear();
  // It stands where a script is to stop, whatever is left of the statement itself.
  const marker: Statement = { kind: 'ignored', file, start, end, command: keyword ?? '' };
  context.reporter.about(marker, OUTPUT_COMMANDS.has(marker.command), () => parseOrRecover(parser, keyword, into));
  if (context.hasDeleted) for (const each of into.slice(position).filter(isDeclaration)) each.reuse ??= 'if-free';
  if (context.reporter.deferred.has(marker)) into.splice(position, 0, marker);
}

function parseOrRecover(parser: Parser, keyword: string | undefined, into: Statement[]): void {
  const first = parser.mark();
  const { nesting, branches, inData } = parser;
  const loops = parser.loops.length;
  try {
    dispatch(parser, keyword, into);
  } catch (thrown) {
    if (!(thrown instanceof Abandoned)) throw thrown;
    parser.context.isIntact = false;
    parser.nesting = nesting;
    parser.branches = branches;
    parser.loops.length = loops;
    if (keyword === undefined) parser.inData = inData;
    const isCompound = keyword === 'for' || keyword === 'repeat' || keyword === 'if';
    if (thrown.code === 'limit' || parser.context.reporter.isFull) parser.skipTo(parser.source.length);
    else recover(parser, first, isCompound, thrown.code === 'unclosed-bracket');
  }
}

export function parseStatements(parser: Parser): Statement[] {
  const statements: Statement[] = [];
  while (!parser.at('end')) parseStatement(parser, statements);
  return statements;
}
