import { heapMessage } from '../heap-guard';
import type { Span } from '../source';
import type { Identifier } from '../syntax';
import { isDigit } from './characters';
import type { ParseContext } from './context';
import { Scanner } from './scanner';
import { isJoining, type Token, type TokenKind } from './tokens';

/** Later stages recurse over the tree, so this bounds their stacks too. */
export const MAX_NESTING = 300;
const NODES_BETWEEN_POLLS = 8192;

/** Thrown after an error is reported, to unwind to the statement loop. */
export class Abandoned {
  constructor(readonly code: string) {}
}

/** The position in one file. The grammar is in the functions that take this. */
export class Parser extends Scanner {
  /** Open brackets. Inside any, a line break means nothing. */
  brackets = 0;
  nesting = 0;
  /** True directly inside `|…|`, where a bar after an operand closes. */
  inBars = false;
  /** Open matrices. Inside any, a semicolon ends a row and not the statement. */
  matrices = 0;
  /** The count of `brackets` in a matrix, and whether the present row's entries are parted by spaces alone. */
  row: { brackets: number; isSpaced: boolean } | undefined;
  /** True while a constraint has no relation, so that a leading minus must continue it. */
  awaitingRelation = false;
  inData = false;
  /** True once a command has ended a data section. */
  leftData = false;
  /** The labels of the enclosing loops. */
  readonly loops: (string | undefined)[] = [];
  /** Enclosing `if` commands. */
  branches = 0;
  /** The dummy indices and parameters that the statement has named so far. */
  readonly bound = new Set<string>();
  /** The keyword of the statement. */
  keyword: string | undefined;
  private nodes = 0;

  constructor(
    source: string,
    textbook: boolean,
    readonly file: number,
    readonly context: ParseContext,
  ) {
    super(source, textbook);
  }

  get inBlock(): boolean {
    return this.loops.length + this.branches > 0;
  }

  /** Whether a line break before this token would end a complete statement. */
  atNewLine(): boolean {
    return this.textbook && ((this.lineBreak && this.brackets === 0) || this.atNewEntry());
  }

  /** Whether this token begins another entry of a matrix, as the minus does in `[1 -2]` but not in `[1 - 2]`. */
  atNewEntry(): boolean {
    if (this.row?.brackets !== this.brackets || this.start === this.previousEnd) return false;
    if (!this.row.isSpaced && !this.lineBreak) return false;
    if (this.kind === '-' || this.kind === '+') return this.source[this.end]?.trim() !== '';
    return !isJoining(this.kind);
  }

  /** Whether this operator is written with a dot, as in `.*`. */
  atDotted(): boolean {
    return this.source[this.start] === '.';
  }

  /** Whether this token is the comma in something like `0,5`. */
  atTightComma(): boolean {
    return (
      this.kind === ',' &&
      this.previousKind === 'number' &&
      this.previousEnd === this.start &&
      isDigit(this.source.charCodeAt(this.end)) &&
      !/[eE]/.test(this.source.slice(this.previousStart, this.start))
    );
  }

  span(start = this.start, end = this.end): Span {
    return { file: this.file, start, end };
  }

  /** From `start` to the end of the last token read. */
  spanFrom(start: number): Span {
    return { file: this.file, start, end: Math.max(start, this.previousEnd) };
  }

  previousSpan(): Span {
    return this.span(this.previousStart, this.previousEnd);
  }

  /** The text of a span in quotes, cut short for a message. */
  quote({ start, end }: Span = this.span()): string {
    return `'${this.source.slice(start, Math.min(end, start + 40))}${end > start + 40 ? '…' : ''}'`;
  }

  takeIdentifier(): Identifier {
    const identifier = { file: this.file, start: this.start, end: this.end, name: this.text };
    this.next();
    return identifier;
  }

  /** Notes the current token, which is about to be skipped, if it is a name. */
  mention(): void {
    if (this.kind === 'name' && this.previousKind !== '.')
      this.context.mentions.push({ ...this.span(), name: this.text });
  }

  /** Notes the names in text that has been parsed, but that the checks do not visit. */
  mentionBetween(first: Token, end: number): void {
    const current = this.mark();
    for (this.reset(first); this.start < end; this.next()) this.mention();
    this.reset(current);
  }

  /** Like `accept`, but not across a line break that ends the statement. */
  acceptOnLine(kind: TokenKind): boolean {
    return !this.atNewLine() && this.accept(kind);
  }

  countNode(): void {
    if (this.context.heap.isFullAfter(1)) this.fail('limit', heapMessage());
    if (++this.nodes % NODES_BETWEEN_POLLS === 0 && this.context.shouldStop?.())
      this.fail('limit', 'The reading was stopped.');
  }

  /** The caller lowers `nesting` again. */
  descend(): void {
    this.countNode();
    if (++this.nesting <= MAX_NESTING) return;
    this.fail('too-deep', `This is nested more deeply than the limit of ${MAX_NESTING} levels.`);
  }

  warn(code: string, message: string, span: Span = this.span()): void {
    this.context.reporter.warn(code, message, span);
  }

  fail(code: string, message: string, span: Span = this.span()): never {
    this.context.error(code, message, span);
    throw new Abandoned(code);
  }

  /** `construct` is a plural noun phrase. */
  unsupported(construct: string, span: Span = this.span()): never {
    this.fail('unsupported', `${construct} are not supported.`, span);
  }
}
