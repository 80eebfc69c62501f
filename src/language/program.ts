import type { LateFiles } from './input-syntax';
import type { Diagnostic, Dialect, SourceFile, Span } from './source';
import type { Declaration, Identifier, Statement, Supplied, Unit } from './syntax';

export interface Program {
  /** The dialect of the entry file. */
  dialect: Dialect;
  /** Every file that was read, the entry file first. `Span.file` is an index into this. */
  files: SourceFile[];
  /** The dialect in which each file was read. An included one may take that of the file that names it. */
  dialects: Dialect[];
  lateFiles: LateFiles;
  /** In run order, with includes loaded. */
  statements: Statement[];
  /** Errors after a `solve` and in output commands. They are warnings until a script reaches their statement. */
  deferred: Map<Span, Diagnostic>;
  /** Each `solve` after the first, or in a loop. */
  extraSolves: Span[];
  declarations: Map<string, Declaration>;
  /** Where there are functions, units or vectors: the declarations as they are lowered, which is none after an error. */
  lowered?: Map<string, Declaration>;
  diagnostics: Diagnostic[];
  /** For editors: each file's own statements as they stand in it. */
  written: Statement[][];
  /** For editors: names in commands that are skipped, and in statements that could not be read. */
  mentions: Identifier[];
  /** For editors: each unit where it is written. */
  units: (Unit & Span)[];
  /** Whether it asks for the time, so that another reading of it may give another problem. */
  readsClock: boolean;
  /** Whether `written` has every statement. */
  isIntact: boolean;
}

/** How the files that a problem names are reached. */
export interface FileSystem {
  /** Gives the text of an included file, or undefined when it cannot be read. It may throw an `UnreadableFile`. */
  readFile?: (path: string) => string | undefined;
  /** Gives a path in the letter case of the disk, or undefined when no one file fits it. */
  respell?: (path: string) => string | undefined;
  /** Where else a relative path may start: each of these, or a folder between it and the entry file. */
  folders?: string[];
}

export interface AnalyzeOptions extends FileSystem {
  /** Data sections to read after the declarations. */
  dataFiles?: SourceFile[];
  /** The caller's values for params and sets, by name. */
  supplied?: Map<string, Supplied>;
  /** Polled as a long file is parsed. Once it is true, the reading ends with an error. */
  shouldStop?: () => boolean;
}

/** Stands for a file that is in no language of ours, so that its places can be reported. */
export function programWithoutStatements(file: SourceFile): Program {
  const nothing = {
    statements: [],
    extraSolves: [],
    diagnostics: [],
    written: [[]],
    mentions: [],
    units: [],
    readsClock: false,
  };
  return {
    ...nothing,
    dialect: 'ampl',
    dialects: ['ampl'],
    files: [file],
    lateFiles: {
      open: () => ({ diagnostics: [] }),
      parse: () => ({ statements: [], diagnostics: [], deferred: new Map() }),
    },
    deferred: new Map(),
    declarations: new Map(),
    isIntact: true,
  };
}
