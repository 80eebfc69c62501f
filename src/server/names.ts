// Finds every place where a name is written, and what it means there.

import type { Declaration, Identifier, ProblemItem, Program, Reference, Span, Statement } from '../language';
import { ScopeWalker, type Call } from '../language/checks/scope';
import { isCallable } from '../language/nodes';
import { dataTargets } from '../language/order';
import { bodiesOf, expressionsOf, isDeclaration } from '../language/walk';
import type { Analysis, Cursor } from './analysis';

/** A dummy index is known by the reference that binds it. */
export type Meaning = Declaration | Reference;

export interface Occurrence extends Identifier {
  meaning: Meaning;
  isDeclaration: boolean;
}

const WRITTEN_NAME = /[\p{Lu}\p{Ll}\p{Lo}\p{Mn}\w₀-₉]+/uy;

class Collector extends ScopeWalker {
  /** For each file, by offset. Declarations that share a span or an expression are found once. */
  readonly found: Map<number, Occurrence>[];
  private readonly bindings: Reference[] = [];

  constructor(private readonly program: Program) {
    super(program.declarations);
    this.found = program.files.map(() => new Map());
    for (const declaration of this.declarations.values()) {
      if (!('named' in declaration) || declaration.named) this.add(declaration.name, declaration, true);
    }
    for (const statements of program.written) this.collect(statements);
    for (const mention of program.mentions) this.visitName(mention);
  }

  private collect(statements: Statement[]): void {
    let rest = statements;
    // A loop, so that a long `else if` chain takes no stack.
    for (; rest.length === 1 && rest[0].kind === 'if'; rest = rest[0].whenFalse) {
      this.visit(rest[0].condition);
      this.collect(rest[0].whenTrue);
    }
    for (const statement of rest) {
      const outer = this.enterStatement(statement);
      if (statement.kind === 'if') this.collect([statement]);
      else if (statement.kind !== 'include') this.collectInside(statement);
      this.leave(outer);
    }
  }

  private collectInside(statement: Statement): void {
    if (statement.kind === 'var') this.visitEntries(statement);
    if (isDeclaration(statement)) {
      // After a `reset`, a name may be declared again.
      if (!('named' in statement) || statement.named)
        this.add(statement.name, this.declarations.get(statement.name.name), true);
      return expressionsOf(statement).forEach((expression) => this.visit(expression));
    }
    if (statement.kind === 'data') {
      for (const token of dataTargets(statement)) this.visitName({ ...token, name: token.value });
    } else if (statement.kind === 'check') this.visit(statement.condition);
    else if (statement.kind === 'output')
      this.visitItems([
        ...statement.items,
        ...(statement.redirection ? [{ value: statement.redirection, text: '' }] : []),
      ]);
    else if (statement.kind === 'repeat')
      [statement.before, statement.after].forEach((test) => this.visit(test?.condition));
    else if (statement.kind === 'solve') this.visit(statement.problem);
    else if (statement.kind === 'option') this.visit(statement.computed);
    else if (statement.kind === 'problem') statement.items?.forEach((item) => this.collectItem(item));
    else if ('names' in statement) statement.names.forEach((name) => this.visitName(name));
    else if ('target' in statement) {
      this.visit(statement.target);
      if ('value' in statement) this.visit(statement.value);
    }
    for (const body of bodiesOf(statement)) this.collect(body);
  }

  private collectItem({ indexings, target }: ProblemItem): void {
    const [outer = this.dummies.length] = indexings.map((indexing) => this.enter(indexing));
    this.visit(target);
    this.leave(outer);
  }

  protected visitName(reference: Identifier): void {
    this.add(reference, this.declarations.get(reference.name), false);
  }

  protected override visitCall(call: Call): void {
    const callee = this.declarations.get(call.name);
    if (isCallable(callee)) this.add(call, callee, false);
  }

  protected override visitDummy(reference: Reference): void {
    this.add(reference, this.bindings[this.dummies.lastIndexOf(reference.name)], false);
  }

  protected override visitBinding(reference: Reference): void {
    this.bindings[this.dummies.length] = reference;
    this.add(reference, reference, true);
  }

  private add({ file, start, end, name }: Identifier, meaning: Meaning | undefined, isDeclaration: boolean): void {
    if (!meaning || this.found[file].has(start)) return;
    const { text } = this.program.files[file];
    WRITTEN_NAME.lastIndex = start;
    // A reference's span takes in its subscripts, and `x₁` or `𝑥` is not as long as its normal form.
    if (!WRITTEN_NAME.test(text)) return;
    const isVerbatim = text.startsWith(name, start);
    const nameEnd = Math.min(end, isVerbatim ? start + name.length : WRITTEN_NAME.lastIndex);
    this.found[file].set(start, { file, start, end: nameEnd, name, meaning, isDeclaration });
  }
}

const cache = new WeakMap<Program, Occurrence[][]>();

/** For each file, in the order of its text. */
export function occurrencesOf(program: Program): Occurrence[][] {
  let occurrences = cache.get(program);
  if (!occurrences) {
    occurrences = new Collector(program).found.map((found) => [...found.values()].sort((a, b) => a.start - b.start));
    cache.set(program, occurrences);
  }
  return occurrences;
}

/** A cursor at either end of a span is on it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function occurrenceAt({ analysis, file, offset }: Cursor): Occurrence | undefined {
  return occurrencesOf(analysis.program)[file].findLast((occurrence) => touches(occurrence, offset));
}

export function occurrencesOfMeaning({ program }: Analysis, meaning: Meaning): Occurrence[] {
  return occurrencesOf(program).flatMap((inFile) => inFile.filter((occurrence) => occurrence.meaning === meaning));
}
