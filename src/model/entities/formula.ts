import type { Expression, ObjectiveDeclaration, VarDeclaration } from '../../language/syntax';
import { compileTerm } from '../compile/terms';
import { compileNumber } from '../compile/values';
import type { Context } from '../context';
import type { NodeId } from '../../graph/graph';
import { announceChange } from '../dependencies';
import { Entity } from './entity';
import { Memo } from './memo';

/** A named expression in the variables: a defined variable or an objective. */
export class Formula extends Entity<VarDeclaration | ObjectiveDeclaration> {
  readonly kind = 'formula';
  /** The `solve_result` of the last solve for this objective. */
  result = '?';
  private nodes: Memo<NodeId> | undefined;
  /** With unknown functions, a formula cannot be computed from the variables, so the last solve's values are kept. */
  private solved: ReadonlyMap<string, number> | undefined;
  private values: Memo<number> | undefined;

  constructor(
    declaration: VarDeclaration | ObjectiveDeclaration,
    private readonly body: Expression,
    context: Context,
  ) {
    super(declaration, context);
  }

  /** One node, however many users it has. */
  nodeAt(position: number): NodeId {
    return (this.nodes ??= new Memo(this, this.body, compileTerm)).get(position);
  }

  /** The value at the variables' current values. */
  valueAt(position: number): number {
    const solved = this.solved?.get(this.nameAt(position));
    if (solved !== undefined) return solved;
    return (this.values ??= new Memo(this, this.body, compileNumber, true)).get(position);
  }

  /** A name that it uses has been redeclared. */
  recompile(): void {
    this.nodes = this.values = undefined;
  }

  setDropped(position: number, isDropped: boolean): void {
    this.context.problem.standingOf(this).setOut(position, isDropped);
  }

  isDropped(position: number): boolean {
    return this.context.problem.exceptionsTo(this)?.isOut(position) ?? false;
  }

  /** After a solve its nodes are of no more use. `result` is given to the objective that was solved for. */
  accept(result: string | undefined, solved?: ReadonlyMap<string, number>): void {
    this.solved = solved;
    if (solved) announceChange(this);
    this.nodes = undefined;
    this.result = result ?? this.result;
  }
}
