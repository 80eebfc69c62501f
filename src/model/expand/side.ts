import { Op } from '../../graph/operations';
import type { Expression } from '../../language/syntax';
import type { Scope } from '../compile/scope';
import { compileTerm } from '../compile/terms';
import { compileNumber } from '../compile/values';
import { hasVariables } from '../compile/variation';
import type { NodeId } from '../../graph/graph';
import type { Comparison } from '../model';

/** One side of a constraint. After `evaluate` it is a node, or else a constant, which may be infinite. */
export class Side {
  node: NodeId = -1;
  value = NaN;
  isConstant = true;
  private readonly term: (() => NodeId) | undefined;
  private readonly constant: (() => number) | undefined;

  constructor(
    readonly expression: Expression,
    private readonly scope: Scope,
  ) {
    if (expression.kind === 'number') this.value = expression.value;
    else if (hasVariables(expression, scope)) this.term = compileTerm(expression, scope);
    else this.constant = compileNumber(expression, scope);
  }

  evaluate(): void {
    if (this.term) {
      const { graph } = this.scope.context;
      this.node = this.term();
      this.isConstant = graph.isConstant(this.node);
      this.value = graph.value[this.node];
    } else if (this.constant) this.value = this.constant();
  }

  asBody(): NodeId {
    if (this.term) return this.node;
    if (Number.isFinite(this.value)) return this.scope.context.terms.constant(this.value);
    throw this.scope.error('undefined-value', 'This constant is not finite', this.expression);
  }
}

/** Both sides must have been evaluated. */
export function comparisonOf(
  left: Side,
  relation: '<=' | '=' | '>=',
  right: Side,
  origin: number,
  scope: Scope,
): Comparison {
  const isReversed = left.isConstant && (!right.isConstant || !Number.isFinite(left.value));
  const bodySide = isReversed ? right : left;
  const boundSide = isReversed ? left : right;
  const bound = boundSide.isConstant ? boundSide.value : 0;
  if (relation === '=' && !Number.isFinite(bound)) {
    throw scope.error('undefined-value', `Nothing can equal ${bound}`, boundSide.expression);
  }
  const { graph } = scope.context;
  const body = boundSide.isConstant ? bodySide.asBody() : graph.binary(Op.Subtract, left.node, right.node, origin);
  const hasLower = relation !== (isReversed ? '>=' : '<=');
  const hasUpper = relation !== (isReversed ? '<=' : '>=');
  return { body, lower: hasLower ? bound : -Infinity, upper: hasUpper ? bound : Infinity, isReversed };
}
