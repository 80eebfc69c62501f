// What the lowerings of functions, units and vectors share.

import { ScopeWalker } from './checks/scope';
import { isOutput, splitAtSolve } from './order';
import type { Program } from './program';
import type { Reporter } from './reporter';
import type { Span } from './source';
import type { Expression, Indexing, Statement } from './syntax';
import { isDeclaration } from './walk';

/** Thrown where a statement cannot be lowered. */
export class LoweringFault {
  constructor(
    readonly message: string,
    readonly span: Span,
    readonly code: string,
  ) {}
}

// prettier-ignore
const EXPRESSION_KINDS = new Set<unknown>([
  'reference', 'indexing', 'chain', 'number', 'string', 'unary', 'binary', 'call', 'iterated', 'conditional', 'range',
  'tuple', 'piecewise', 'infinite-set', 'option-value', 'matrix', 'whole-axis', 'sample', 'quantity', 'subscripts-used',
] satisfies Expression['kind'][]);
const WITHOUT_EXPRESSIONS = new Set(['column', 'supplied', 'tokens', 'table', 'parameters', 'unit']);

/** Rebuilds parts of a tree, and knows which dummy indices are in scope there. */
export abstract class Rewriter extends ScopeWalker {
  protected visitName(): void {}

  protected inside<T>(indexing: Indexing | undefined, work: () => T): T {
    const outer = this.enter(indexing);
    try {
      return work();
    } finally {
      this.leave(outer);
    }
  }

  /** Maps the expressions in a node or a statement. It looks at every field, so that it needs no case for each kind. */
  protected mapParts<Holder extends object>(holder: Holder, map: (part: Expression) => Expression): Holder {
    const visit = (value: unknown): unknown => {
      if (typeof value !== 'object' || value === null) return value;
      return 'kind' in value && EXPRESSION_KINDS.has(value.kind) ? map(value as Expression) : this.mapParts(value, map);
    };
    if (Array.isArray(holder)) return holder.map(visit) as Holder;
    const { kind, indexing } = holder as { kind?: string; indexing?: Indexing };
    return this.inside(kind === 'indexing' ? (holder as Indexing) : indexing, () => {
      const fields = Object.entries(holder as Record<string, unknown>);
      return Object.fromEntries(
        fields.map(([key, value]) => [key, WITHOUT_EXPRESSIONS.has(key) ? value : visit(value)]),
      ) as Holder;
    });
  }
}

/** Replaces each statement, unless one has an error. The declarations must stand in their order of use. */
export function lowerEach(program: Program, reporter: Reporter, lower: (statement: Statement) => Statement): void {
  const lowerOrReport = (statement: Statement): Statement => {
    try {
      return statement.kind === 'data' || program.deferred.has(statement) ? statement : lower(statement);
    } catch (thrown) {
      if (thrown instanceof LoweringFault) reporter.error(thrown.code, thrown.message, thrown.span);
      else if (thrown instanceof RangeError) reporter.error('too-deep', 'This is nested too deeply.', statement);
      else throw thrown;
      return statement;
    }
  };
  const statements: Statement[] = [];
  const [head] = splitAtSolve(program.statements);
  const wasLenient = reporter.isLenient;
  for (const statement of program.statements) {
    reporter.isLenient ||= statements.length === head.length;
    reporter.about(statement, isOutput(statement), () => statements.push(lowerOrReport(statement)));
    // Its users would only echo the fault.
    if (reporter.hasErrors && (statement.kind === 'var' || statement.kind === 'param')) break;
  }
  reporter.isLenient = wasLenient;
  if (reporter.hasErrors) return;
  program.statements = statements;
  program.lowered = new Map(
    statements.filter(isDeclaration).map((declaration) => [declaration.name.name, declaration]),
  );
}
