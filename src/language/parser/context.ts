import { HeapGuard } from '../heap-guard';
import type { FileName, TableDeclaration } from '../input-syntax';
import type { SearchPath } from '../paths';
import { Reporter } from '../reporter';
import type { Span } from '../source';
import type { ConstraintDeclaration, Identifier, Statement, Unit } from '../syntax';
import type { Parser } from './parser';

export type IncludeMode = 'model' | 'data' | 'include';

/** What may follow the name of a table: `sheet "May"` and `skip missing`. */
export interface TableClauses {
  sheet?: string;
  skipping?: Span;
}

/** What a parser asks of other files. `span` is where the file is named. */
export interface Includer {
  /** How many files are being read, one inside another. */
  readonly depth: number;
  /** Asks for a file that will be read as the script runs, so that an editor knows to watch it. */
  expect(name: FileName): void;
  /** Parses a file, in data mode or not, and gives its statements. */
  include(path: string, mode: IncludeMode, inData: boolean, span: Span, clauses?: TableClauses): Statement[];
  /** Lets `read` parse a file that begins in the middle of a data statement. */
  splice(path: string, span: Span, read: (parser: Parser) => Statement[]): Statement[];
}

/** Two constraints that were split at a leading minus or a comma, and that could be read as one range. */
export interface SplitRange {
  first: ConstraintDeclaration;
  second: ConstraintDeclaration;
  at: 'minus' | 'comma';
  span: Span;
}

/** What a first reading has shown. Declarations come in any order, so a name may be used before it is known. */
export interface Foresight {
  declared: ReadonlySet<string>;
  unknownFunctions: ReadonlySet<string>;
  hasUnits: boolean;
}

/** What the parsers of one program's files share, and what they leave for the checks. */
export class ParseContext {
  readonly reporter = new Reporter();
  readonly heap = new HeapGuard();
  /** Names declared so far. They hide the keywords that are not reserved. */
  readonly declared = new Set<string>();
  /** Names in statements that could not be read. Complaints about them would only echo that error. */
  readonly doubtful = new Set<string>();
  /** Names that the checks never reach: in commands that are skipped, and in statements with an error. */
  readonly mentions: Identifier[] = [];
  /** The caller's values, which replace those that the text shows. */
  supplied: ReadonlyMap<string, unknown> | undefined;
  shouldStop: (() => boolean) | undefined;
  searchPath: SearchPath = {};
  /** Whether the script names data of its own for the first solve. */
  namesData = false;
  /** How many of the files that include this one do so in a loop or a branch. */
  blocksAround = 0;
  readonly aliases = new Map<string, string>();
  /** The files that output has been sent to. What lies on the disk under such a name is out of date. */
  readonly redirections = new Set<string>();
  hasDeleted = false;
  readsClock = false;
  readonly tables = new Map<string, TableDeclaration>();
  /** The params that are defined as a string, and as `$name` the options that are known to be one. */
  readonly strings = new Map<string, string | undefined>();
  /** What stands for a missing value in data, the current one last. `nodefaultsym` adds undefined. */
  readonly defaultSymbols: (string | number | undefined)[] = ['.'];
  /** False once a statement has been given up. */
  isIntact = true;
  readonly splitRanges: SplitRange[] = [];
  /** Each `solve` after the first, or in a loop. */
  readonly extraSolves: Span[] = [];
  sawSolve = false;
  foresight: Foresight | undefined;
  /** Those of `var x(t)`. */
  readonly unknownFunctions = new Set<string>();
  /** The name after the first `for` of a `var` line. */
  time: string | undefined;
  /** Names that stand where a unit could, and were not declared by then. */
  readonly possibleUnits = new Set<string>();
  /** By place, since a look ahead may read one twice. */
  readonly units = new Map<string, Unit & Span>();

  constructor(readonly files: Includer) {}

  /** True past a `solve` that is sure to run. Nothing there can change the first answer. */
  get finished(): boolean {
    return this.reporter.isLenient;
  }

  set finished(isFinished: boolean) {
    this.reporter.isLenient = isFinished;
  }

  error(code: string, message: string, span: Span): void {
    this.reporter.error(code, message, span);
  }
}
