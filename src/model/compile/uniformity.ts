// Whether an expression is one pattern for every value of an index, so that its members differ only in their variables.

import type { Expression, Reference } from '../../language/syntax';
import { ProductSet, RangeSet, type SetValue } from '../sets/set-value';
import { formulaOf, UNARY_FUNCTIONS } from './formulas';
import type { Dummy, Scope } from './scope';

export const isWholeRange = (set: SetValue): set is RangeSet =>
  set instanceof RangeSet && Number.isInteger(set.from) && Number.isInteger(set.step);

const isGrid = (set: SetValue): boolean =>
  set instanceof ProductSet ? isGrid(set.left) && isGrid(set.right) : isWholeRange(set);

/** The operands of plain arithmetic. Nothing for any other expression. */
function operandsOf(expression: Expression, scope: Scope): Expression[] | undefined {
  switch (expression.kind) {
    case 'number':
      return [];
    case 'chain':
      return expression.operands;
    case 'unary':
      return expression.operator === '-' ? [expression.operand] : undefined;
    case 'binary':
      return expression.operator === '^' ? [expression.left, expression.right] : undefined;
    case 'call': {
      const { name } = expression;
      return UNARY_FUNCTIONS.has(name) || formulaOf(name, scope.context.dialect) ? expression.arguments : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether each variable in it moves by equal steps as the index does, and nothing else changes. */
export function isUniform(expression: Expression, index: Dummy, scope: Scope): boolean {
  const isIndex = (part: Expression): boolean => part.kind === 'reference' && scope.dummy(part.name) === index;
  const isSteady = (part: Expression): boolean =>
    part.kind === 'reference'
      ? !isIndex(part) && !part.suffix && (part.subscripts ?? []).every(isSteady)
      : (operandsOf(part, scope)?.every(isSteady) ?? false);
  const isAffine = (part: Expression): boolean => {
    if (isIndex(part) || isSteady(part)) return true;
    if (part.kind !== 'chain') return false;
    const moving = part.operands.filter((operand) => !isSteady(operand));
    const isSum = part.operators.every((operator) => operator === '+' || operator === '-');
    const isMultiple = moving.length === 1 && part.operators.every((operator) => operator === '*');
    return (isSum || isMultiple) && moving.every(isAffine);
  };
  const movesEvenly = ({ name, suffix, subscripts = [] }: Reference): boolean => {
    const entity = scope.entity(name);
    return (
      entity?.kind === 'variable' &&
      entity.offset >= 0 &&
      !suffix &&
      subscripts.every(isAffine) &&
      isGrid(entity.domain())
    );
  };
  const holds = (part: Expression): boolean =>
    part.kind === 'reference' ? isSteady(part) || movesEvenly(part) : (operandsOf(part, scope)?.every(holds) ?? false);
  return holds(expression);
}
