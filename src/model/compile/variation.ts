import { nodesOf } from '../../language/nodes';
import type { Expression } from '../../language/syntax';
import type { Scope } from './scope';

/**
 * Whether a variable can enter an expression's value. Subscripts and sets are not searched: they must
 * be constant, and compiling them says so. `hidden` holds the dummies bound on the way down.
 */
export function hasVariables(expression: Expression, scope: Scope, hidden?: readonly string[]): boolean {
  switch (expression.kind) {
    case 'reference': {
      if (expression.suffix || hidden?.includes(expression.name)) return false;
      const kind = scope.entity(expression.name)?.kind;
      return kind === 'variable' || kind === 'formula';
    }
    case 'to-come':
    case 'sample':
      return true;
    case 'chain':
      return anyHasVariables(expression.operands, scope, hidden);
    case 'call':
      return expression.name === 'integral' || anyHasVariables(expression.arguments, scope, hidden);
    case 'unary':
      return hasVariables(expression.operand, scope, hidden);
    case 'binary':
      return hasVariables(expression.left, scope, hidden) || hasVariables(expression.right, scope, hidden);
    case 'conditional': {
      const { condition, whenTrue, whenFalse } = expression;
      return anyHasVariables(whenFalse ? [condition, whenTrue, whenFalse] : [condition, whenTrue], scope, hidden);
    }
    case 'entry':
      return expression.rows.some((row) => anyHasVariables(nodesOf(row), scope, hidden));
    case 'piecewise':
      return hasVariables(expression.argument, scope, hidden);
    case 'iterated': {
      const parts = expression.indexing.items.flatMap((item) => item.pattern ?? []);
      const names = parts.flatMap((part) => (part.kind === 'reference' ? [part.name] : []));
      return hasVariables(expression.body, scope, [...(hidden ?? []), ...names]);
    }
    default:
      return false;
  }
}

function anyHasVariables(expressions: Expression[], scope: Scope, hidden?: readonly string[]): boolean {
  for (let index = 0; index < expressions.length; index++) {
    if (hasVariables(expressions[index], scope, hidden)) return true;
  }
  return false;
}
