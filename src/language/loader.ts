import { basename, normalize } from 'node:path';
import { quoted } from '../tables/rows';
import { findSheet, type Sheet } from '../tables/sheets';
import { readTable, type Cell, type Table } from '../tables/table';
import {
  dialectOf,
  isDataFile,
  isTableFile,
  isWorkbookFile,
  MAX_FILE_LENGTH,
  MAX_TABLE_LENGTH,
  MODEL_EXTENSION,
  UnreadableFile,
} from './files';
import { Finder, isSamePath } from './finder';
import type { FileName } from './input-syntax';
import { ParseContext, type IncludeMode, type Includer, type TableClauses } from './parser/context';
import { Parser } from './parser/parser';
import { parseStatements } from './parser/statements';
import type { SearchPath } from './paths';
import type { AnalyzeOptions } from './program';
import { looksLikeAmpl } from './recognize';
import type { Dialect, SourceFile, Span } from './source';
import { declareColumns, settleColumns, startsStatements } from './spreadsheet/columns';
import { lostNameTest, nameOfHeading } from './spreadsheet/names';
import { isWorkbook, tableIn } from './spreadsheet/recognize';
import type { Statement } from './syntax';

const MAX_INCLUDE_DEPTH = 10;
/** Files that include each other twice over would otherwise take exponential time. */
const MAX_INCLUDES = 1000;

function flatten(statements: Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === 'include' ? flatten(statement.statements) : statement));
}

/** Parses the files of one program. */
export class Loader implements Includer {
  readonly context = new ParseContext(this);
  /** False when a file could not be read, so that its declarations are missing. */
  complete = true;
  private readonly open: string[] = [];
  private readonly finder: Finder;
  private readonly tables = new Map<number, Set<Sheet['start'] | undefined>>();
  private includes = 0;

  constructor(
    private readonly options: AnalyzeOptions,
    readonly files: SourceFile[] = [],
    readonly dialects: Dialect[] = [],
    readonly written: Statement[][] = [],
    /** How many files were open when this loader took over from another. */
    private readonly outerDepth = 0,
  ) {
    this.finder = new Finder(options, files);
    this.context.supplied = options.supplied;
    this.context.shouldStop = options.shouldStop;
  }

  get depth(): number {
    return this.outerDepth + this.open.length;
  }

  /** A loader for a file that a running script names. It shares the files, and has diagnostics of its own. */
  fork(searchPath: SearchPath, depth = 0): Loader {
    const loader = new Loader(this.options, this.files, this.dialects, this.written, depth);
    loader.context.searchPath = searchPath;
    loader.context.blocksAround = 1;
    for (const name of this.context.declared) loader.context.declared.add(name);
    for (const [name, table] of this.context.tables) loader.context.tables.set(name, table);
    return loader;
  }

  /** The entry file's statements, with the files it includes spliced in. */
  loadEntry(entry: SourceFile): Statement[] {
    const textbook = (entry.dialect ?? dialectOf(entry.name)) === 'textbook';
    this.files.push(entry);
    if (!entry.dialect && (isTableFile(entry.name) || isWorkbookFile(entry.name)) && this.declareTable(entry)?.length) {
      const message = `A table has nothing to solve. Name it in a problem, with the line: data "${basename(entry.name)}"`;
      return this.refuse('nothing-to-solve', message, { file: 0, start: 0, end: 0 });
    }
    for (const name of textbook ? (this.options.supplied?.keys() ?? []) : [])
      if (!startsStatements(name)) this.context.declared.add(name);
    // Columns are declarations, so they come before the statements that use them.
    const columns = (this.options.dataFiles ?? []).flatMap((file) => this.declareTable(file) ?? []);
    const statements = flatten(this.parse(entry, textbook, isDataFile(entry.name)));
    return this.tables.size === 0 ? statements : settleColumns([...columns, ...statements], this.context.reporter);
  }

  /** The statements of the data files that the entry file does not name itself. */
  loadData(): Statement[] {
    const given = this.options.dataFiles ?? [];
    return (given.length > 0 || this.context.namesData ? given : this.findSibling()).flatMap((file) => {
      if (this.indexOfFile(file) >= 0) return [];
      this.context.finished = false;
      return flatten(this.parse(file, /\.optim$/i.test(file.name), true));
    });
  }

  private findSibling(): SourceFile[] {
    const entry = this.files[0];
    const name = entry.name.replace(MODEL_EXTENSION, '.dat');
    const text = this.indexOf(name) < 0 ? this.finder.read(name) : undefined;
    const fileName = name.split(/[\\/]/).at(-1);
    const top = { file: 0, start: 0, end: 0 };
    if (text instanceof UnreadableFile) {
      this.context.reporter.warn(
        'file-not-found',
        `${fileName} lies beside this file, but cannot be read: ${text.message}.`,
        top,
      );
    }
    if (typeof text !== 'string' || !looksLikeAmpl({ name, text })) return [];
    const message = `The data is read from ${fileName}, which lies beside this file.`;
    this.context.reporter.report('information', 'data-file-used', message, top);
    return [{ name, text }];
  }

  private indexOf(name: string): number {
    return this.files.findIndex((file) => isSamePath(file.name, name));
  }

  /** Windows and macOS ignore a path's letter case. The same text under both spellings shows that this disk does. */
  private indexOfFile({ name, text }: SourceFile): number {
    const exact = this.indexOf(name);
    const folded = normalize(name).toLowerCase();
    if (exact >= 0) return exact;
    return this.files.findIndex((file) => normalize(file.name).toLowerCase() === folded && file.text === text);
  }

  private register(file: SourceFile, dialect: Dialect): number {
    const known = this.indexOfFile(file);
    const index = known < 0 ? this.files.push(file) - 1 : known;
    this.written[index] = [];
    this.dialects[index] = dialect;
    return index;
  }

  /** A param for each column, the first time that a table is named. Undefined for a file of statements. */
  private declareTable(file: SourceFile, namedAt?: Span, clauses: TableClauses = {}): Statement[] | undefined {
    const sheet = isWorkbook(file) ? findSheet(file.text, clauses.sheet) : undefined;
    if (typeof sheet === 'string' || (!sheet && clauses.sheet !== undefined)) {
      const message = `'${basename(file.name)}' ${sheet ?? 'is no workbook, so it has no sheets.'}`;
      return this.refuse('workbook', message, namedAt ?? { file: this.register(file, 'ampl'), start: 0, end: 0 });
    }
    const known = this.indexOfFile(file);
    if (this.tables.get(known)?.has(sheet?.start)) return [];
    const isMentioned = (heading: string, column: number): boolean =>
      this.words().includes(nameOfHeading(heading, column));
    const table = sheet ? readTable(file.text, isMentioned, sheet) : tableIn(file, isMentioned);
    if (!table)
      return (
        clauses.skipping &&
        this.refuse('unsupported', "'skip missing' is for a table, and this file holds statements.", clauses.skipping)
      );
    const index = this.tables.has(known) ? known : this.register(file, 'textbook');
    this.tables.set(index, (this.tables.get(index) ?? new Set<number | undefined>()).add(sheet?.start));
    if ('code' in table)
      return this.refuse(table.code, table.message, { file: index, start: table.start, end: table.end });
    const lost = this.findLostHeading(table);
    if (lost) {
      const message = `The heading ${quoted(lost.text)} has lost letters, since the file was opened in another encoding. Type them again, or reopen the file as Windows-1252.`;
      return this.refuse('lost-letters', message, { file: index, start: lost.start, end: lost.end });
    }
    const columns = declareColumns({
      table,
      file: index,
      path: file.name,
      sheet: sheet?.name,
      skipping: clauses.skipping,
    });
    for (const { name } of columns) if (!startsStatements(name.name)) this.context.declared.add(name.name);
    this.written[index] = [...this.written[index], ...columns];
    return columns;
  }

  /** A heading with lost letters that the problem may mean, here or in a file that is still to be read. */
  private findLostHeading({ columns }: Table): Cell | undefined {
    return columns.find(({ heading }, column) => {
      const test = lostNameTest(heading.text, column);
      return test && this.words().some((word) => test.test(word) || word === 'include' || word === 'model');
    })?.heading;
  }

  /** Of the files of statements that have been read. */
  private words(): string[] {
    const wordsOf = ({ text }: SourceFile): string[] =>
      text.replace(/#.*|"[^"\n]*"/g, ' ').match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
    return this.files.flatMap((file, index) => (this.tables.has(index) ? [] : wordsOf(file)));
  }

  private parse(file: SourceFile, textbook: boolean, inData: boolean, read = parseStatements): Statement[] {
    const index = this.register(file, textbook ? 'textbook' : 'ampl');
    if (file.text.length > MAX_FILE_LENGTH) {
      const message = `This file is too long: the limit is ${MAX_FILE_LENGTH.toLocaleString('en-US')} characters.`;
      return this.refuse('limit', message, { file: index, start: 0, end: 0 });
    }
    const parser = new Parser(file.text, textbook, index, this.context);
    parser.inData = inData;
    this.open.push(file.name);
    const statements = read(parser);
    this.open.pop();
    return (this.written[index] = statements);
  }

  private refuse(code: string, message: string, span: Span): Statement[] {
    this.context.error(code, message, span);
    this.complete &&= this.context.finished;
    return [];
  }

  /** The file that a statement names. Undefined after an error. */
  private find(written: string, span: Span): SourceFile | undefined {
    const found = this.finder.find(written, this.files[span.file].name, this.context.searchPath);
    if (typeof found === 'string') return void this.refuse('file-not-found', found, span);
    if (found.note) this.context.reporter.report(found.note.severity, found.note.code, found.note.message, span);
    return found.file;
  }

  private findToInclude(written: string, span: Span): SourceFile | undefined {
    const file = this.find(written, span);
    if (!file) return undefined;
    if (this.open.some((path) => isSamePath(path, file.name))) {
      this.refuse('include-loop', `'${written}' is already being read, so including it would never end.`, span);
    } else if (this.depth > MAX_INCLUDE_DEPTH || ++this.includes > MAX_INCLUDES) {
      this.refuse(
        'too-deep',
        `This passes the limit of ${MAX_INCLUDES} included files, ${MAX_INCLUDE_DEPTH} deep.`,
        span,
      );
    } else return file;
    return undefined;
  }

  include(written: string, mode: IncludeMode, inData: boolean, span: Span, clauses?: TableClauses): Statement[] {
    if (this.context.redirections.has(normalize(written))) {
      return this.refuse('unsupported', `Output is never written to a file, so ${written} cannot be read back.`, span);
    }
    const file = this.findToInclude(written, span);
    if (!file) return [];
    const columns = mode === 'data' ? this.declareTable(file, span, clauses) : undefined;
    if (columns) return columns;
    const { name } = file;
    const fromTextbook = this.dialects[span.file] === 'textbook';
    const textbook = /\.optim$/i.test(name) || (fromTextbook && dialectOf(name) === 'textbook');
    return this.parse(file, textbook, inData || (mode === 'include' && isDataFile(name) && fromTextbook));
  }

  /** The index of a file that holds values and no statements. Undefined after an error. */
  openText(written: string, span: Span): number | undefined {
    const file = this.find(written, span);
    if (!file) return undefined;
    if (file.text.length > MAX_TABLE_LENGTH) {
      const message = `'${written}' is too long: the limit is ${MAX_TABLE_LENGTH.toLocaleString('en-US')} characters.`;
      return void this.refuse('limit', message, span);
    }
    const known = this.indexOfFile(file);
    return known >= 0 ? known : this.register(file, 'ampl');
  }

  expect({ text, searchPath }: FileName): void {
    if (text.kind === 'string') this.finder.find(text.value, this.files[text.file].name, searchPath);
  }

  splice(written: string, span: Span, read: (parser: Parser) => Statement[]): Statement[] {
    const file = this.findToInclude(written, span);
    return file ? this.parse(file, this.dialects[span.file] === 'textbook', true, read) : [];
  }
}
