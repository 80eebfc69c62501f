// Reads an either-or or an implication as comparisons joined by `all` and `any`, with no negation left.

import type { ExpressionGraph, NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import { visitTerms } from '../../graph/sums';
import type { Span } from '../../language/source';
import type { Expression } from '../../language/syntax';
import { COMPARISONS, compileCondition } from '../compile/conditions';
import type { Scope } from '../compile/scope';
import { originOf } from '../compile/terms';
import type { Node } from '../compile/values';
import { hasVariables } from '../compile/variation';
import { ModelError, plainSpan } from '../errors';
import type { Claim, Comparison } from '../model';
import { comparisonOf, Side } from './side';

/** What a variable may take: its listed values, `'whole'`, or nothing if it is continuous. */
export type ValuesOf = (variable: number) => Float64Array | 'whole' | undefined;

/** A claim that no variable enters is true or false. */
type Compiled = () => Claim | boolean;

const OPPOSITES = { '<': '>=', '<=': '>', '=': '!=', '!=': '=', '>=': '<', '>': '<=' } as const;
type Relation = keyof typeof OPPOSITES;

/** Gives the nearest value that the body can take beyond a limit. Nothing for a body whose values have no gaps. */
function stepperOf(
  graph: ExpressionGraph,
  body: NodeId,
  valuesOf: ValuesOf,
): ((limit: number, side: number) => number) | undefined {
  const listed = graph.op[body] === Op.Variable ? valuesOf(graph.first[body]) : undefined;
  if (typeof listed === 'object')
    return (limit, side) =>
      (side > 0 ? listed.find((value) => value > limit) : listed.findLast((value) => value < limit)) ??
      limit + side * (1 + Math.abs(limit));
  let [isWhole, visitsLeft] = [true, graph.size];
  visitTerms(
    graph,
    graph,
    body,
    () => visitsLeft-- < 0,
    (node, weight) => {
      const values = graph.op[node] === Op.Variable ? valuesOf(graph.first[node]) : undefined;
      if (graph.isConstant(node)) isWhole &&= Number.isInteger(weight * graph.value[node]);
      else isWhole &&= Number.isInteger(weight) && (values === 'whole' || values?.every(Number.isInteger) === true);
    },
  );
  return isWhole ? (limit, side) => (side > 0 ? Math.floor(limit) + 1 : Math.ceil(limit) - 1) : undefined;
}

function compileComparison(test: Node<'binary'>, relation: Relation, scope: Scope, valuesOf: ValuesOf): Compiled {
  const { context } = scope;
  const [left, right] = [test.left, test.right].map((side) => new Side(side, scope));
  const origin = originOf(test, scope);
  const weak = relation === '<' ? '<=' : relation === '>' ? '>=' : relation === '!=' ? '=' : relation;
  const label = { place: plainSpan(test), isNegated: relation !== test.operator, unit: test.unit?.text };
  return () => {
    left.evaluate();
    right.evaluate();
    if (left.isConstant && right.isConstant) return COMPARISONS[relation](left.value, right.value);
    const closed: Comparison & Claim = { ...comparisonOf(left, weak, right, origin, scope), ...label };
    if (weak === relation) return closed;
    const beyond = stepperOf(context.graph, closed.body, valuesOf);
    if (beyond) {
      const below = { ...closed, lower: -Infinity, upper: beyond(closed.upper, -1) };
      const above = { ...closed, lower: beyond(closed.lower, 1), upper: Infinity };
      return relation === '!=' ? { any: [below, above], ...label } : closed.lower === -Infinity ? below : above;
    }
    if (relation === '!=') {
      const message =
        'Only whole or listed values can be told to differ. For others, write two inequalities, or let a binary variable be the condition.';
      throw new ModelError('strict-inequality', message, test);
    }
    const message = label.isNegated
      ? 'Where this holds with equality, what follows from it is not enforced: a strict inequality may have no optimum.'
      : `'${relation}' is read as '${weak}': a strict inequality may have no optimum.`;
    context.warn('strict-inequality', message, test);
    return closed;
  };
}

/** A later part is not evaluated once an earlier one settles the matter, so it may be out of range. */
function joined(isAll: boolean, parts: Compiled[], label: { place: Span; isNegated: boolean }): Claim | boolean {
  const claims: Claim[] = [];
  for (const part of parts) {
    const claim = part();
    if (claim === !isAll) return claim;
    if (typeof claim === 'boolean') continue;
    claims.push(...(isAll && 'all' in claim ? claim.all : !isAll && 'any' in claim ? claim.any : [claim]));
  }
  return claims.length < 2 ? (claims[0] ?? isAll) : { ...(isAll ? { all: claims } : { any: claims }), ...label };
}

export function compileClaim(test: Expression, scope: Scope, valuesOf: ValuesOf, isNegated = false): Compiled {
  if (!hasVariables(test, scope)) {
    const holds = compileCondition(test, scope);
    return () => holds() !== isNegated;
  }
  if (test.kind === 'unary' && test.operator === 'not') return compileClaim(test.operand, scope, valuesOf, !isNegated);
  if (test.kind === 'binary' && (test.operator === 'and' || test.operator === 'or')) {
    const parts = [test.left, test.right].map((part) => compileClaim(part, scope, valuesOf, isNegated));
    const label = { place: plainSpan(test), isNegated };
    return () => joined((test.operator === 'and') !== isNegated, parts, label);
  }
  if (test.kind === 'binary' && test.operator in OPPOSITES) {
    const relation = test.operator as Relation;
    return compileComparison(test, isNegated ? OPPOSITES[relation] : relation, scope, valuesOf);
  }
  throw new ModelError(
    'missing-relation',
    "Each part of an either-or or an implication needs '<=', '>=' or '='.",
    test,
  );
}
