import type { Declaration, Expression, Indexing, OutputItem, Reference, Statement } from '../syntax';
import { childrenOf } from '../walk';

export type Call = Expression & { kind: 'call' };

/** Walks expressions, keeping track of the dummy indices in scope. */
export abstract class ScopeWalker {
  protected readonly dummies: string[] = [];
  /** Above zero inside an indexing or a subscript, where a variable cannot stand. */
  protected indexDepth = 0;

  constructor(protected readonly declarations: Map<string, Declaration>) {}

  /** A reference that is not to a dummy index. */
  protected abstract visitName(reference: Reference): void;
  protected visitDummy?(reference: Reference): void;
  /** `isRepeat` says that `i in S` names a dummy that is already in scope. */
  protected visitBinding?(reference: Reference, isRepeat: boolean): void;
  protected visitCall?(call: Call): void;
  protected visitMatrix?(): void;
  /** Whether this is the `T` of `x^T`, and so no name. */
  protected isTransposeMark?(exponent: Expression): boolean;
  /** A tuple where one value belongs. */
  protected visitStrayTuple?(tuple: Expression): void;

  /** Brings an indexing's dummies into scope. Give the result to `leave`. */
  protected enter(indexing: Indexing | undefined): number {
    const outer = this.dummies.length;
    if (!indexing) return outer;
    this.indexDepth++;
    for (const { pattern, set } of indexing.items) {
      this.visit(set, true);
      for (const member of pattern ?? []) {
        const isName = member.kind === 'reference' && !member.subscripts && !member.suffix;
        const isBound = isName && this.dummies.includes(member.name);
        if (isName && (pattern?.length === 1 || !(isBound || this.isScalarParam(member)))) {
          this.visitBinding?.(member, isBound);
          this.dummies.push(member.name);
        } else this.visit(member);
      }
    }
    this.visit(indexing.condition);
    this.indexDepth--;
    return outer;
  }

  /** The same for a statement's own indexing, or a function's parameters. */
  protected enterStatement(statement: Statement): number {
    const outer = this.enter('indexing' in statement ? statement.indexing : undefined);
    for (const parameter of statement.kind === 'function' ? statement.parameters : []) {
      this.visitBinding?.(parameter, this.dummies.includes(parameter.name));
      this.dummies.push(parameter.name);
    }
    return outer;
  }

  /** In a tuple, such a name makes a slice. */
  private isScalarParam({ name, isUndeclared }: Reference): boolean {
    const declaration = isUndeclared ? undefined : this.declarations.get(name);
    return declaration?.kind === 'param' && !declaration.indexing;
  }

  protected leave(outer: number): void {
    if (this.dummies.length > outer) this.dummies.length = outer;
  }

  protected visitSubscripts({ subscripts }: Reference): void {
    if (!subscripts) return;
    this.indexDepth++;
    for (let index = 0; index < subscripts.length; index++) this.visit(subscripts[index], true);
    this.indexDepth--;
  }

  /** The `coeff`, `obj` and like phrases of a variable, each in the scope of its own indexing. */
  protected visitEntries(declaration: Declaration): void {
    if (declaration.kind !== 'var' || !declaration.entries) return;
    for (const { indexing, target, value } of declaration.entries) {
      const outer = this.enter(indexing);
      this.visit(target);
      this.visit(value);
      this.leave(outer);
    }
  }

  protected visitOver(indexing: Indexing | undefined, body: Expression | undefined, allowsTuple = false): void {
    const outer = this.enter(indexing);
    this.visit(body, allowsTuple);
    this.leave(outer);
  }

  protected visitItems(items: OutputItem[], visitValue = (value: Expression): void => this.visit(value)): void {
    for (const item of items) {
      const outer = this.enter('value' in item ? undefined : item.indexing);
      if ('value' in item) visitValue(item.value);
      else this.visitItems(item.items, visitValue);
      this.leave(outer);
    }
  }

  protected visit(node: Expression | undefined, allowsTuple = false): void {
    // A loop, so that a long `else if` chain takes no stack.
    while (node?.kind === 'conditional') {
      this.visit(node.condition);
      this.visit(node.whenTrue, allowsTuple);
      node = node.whenFalse;
    }
    if (node === undefined) return;
    switch (node.kind) {
      case 'number':
        return;
      case 'reference':
        if (this.dummies.includes(node.name)) this.visitDummy?.(node);
        else this.visitName(node);
        return this.visitSubscripts(node);
      case 'binary':
        if (node.operator === '^' && this.isTransposeMark?.(node.right)) return this.visit(node.left);
        this.visit(node.left, node.operator === 'in' || node.operator === 'not in');
        return this.visit(node.right);
      case 'indexing':
        return this.visitOver(node, undefined);
      case 'iterated':
        return this.visitOver(node.indexing, node.body, node.operator === 'setof');
      case 'piecewise':
        for (const item of [...node.breakpoints, ...node.slopes]) this.visitOver(item.indexing, item.value);
        this.visit(node.argument);
        return this.visit(node.zero);
      case 'call':
        this.visitCall?.(node);
        break;
      case 'matrix':
        for (const row of node.rows) for (const entry of row) if (typeof entry !== 'number') this.visit(entry);
        return this.visitMatrix?.();
      case 'whole-axis':
        return this.visitMatrix?.();
      case 'tuple':
        if (!allowsTuple) this.visitStrayTuple?.(node);
    }
    const children = childrenOf(node);
    for (let index = 0; index < children.length; index++) this.visit(children[index]);
  }
}
