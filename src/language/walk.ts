import { nodesOf } from './nodes';
import type { Declaration, Expression, Reference, Statement } from './syntax';

export function isDeclaration(statement: Statement): statement is Declaration {
  const kind = statement.kind;
  return (
    kind === 'var' ||
    kind === 'param' ||
    kind === 'constraint' ||
    kind === 'set' ||
    kind === 'objective' ||
    kind === 'function'
  );
}

/** The expressions directly inside a node, in source order. Absent parts are undefined. */
export function childrenOf(node: Expression): readonly (Expression | undefined)[] {
  switch (node.kind) {
    case 'reference':
      return node.subscripts ?? [];
    case 'chain':
      return node.operands;
    case 'call':
      return node.arguments;
    case 'tuple':
      return node.members;
    case 'sample':
      return [node.target, node.time];
    case 'quantity':
      return [node.value];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'iterated':
      return [node.indexing, node.body];
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'range':
      return [node.from, node.to, node.step];
    case 'indexing':
      return [...node.items.flatMap((item) => [...(item.pattern ?? []), item.set]), node.condition];
    case 'infinite-set':
      return [node.ends?.lower, node.ends?.upper];
    case 'piecewise':
      return [
        ...[...node.breakpoints, ...node.slopes].flatMap((item) => [item.indexing, item.value]),
        node.argument,
        node.zero,
      ];
    case 'matrix':
      return node.rows.flatMap(nodesOf);
    case 'subscripts-used':
      return node.parts;
    default:
      return [];
  }
}

/** A declaration's expressions, apart from its indexing. Absent parts are undefined. */
export function expressionsOf(declaration: Declaration): readonly (Expression | undefined)[] {
  switch (declaration.kind) {
    case 'var':
      return [
        declaration.lower,
        declaration.upper,
        declaration.initial,
        declaration.default,
        declaration.definition,
        declaration.in,
        declaration.isTime ? undefined : declaration.during?.time,
        declaration.during?.from,
        declaration.during?.to,
      ];
    case 'param':
      return [declaration.value, declaration.default, ...declaration.conditions.map((condition) => condition.operand)];
    case 'set':
      return [declaration.value, declaration.default, declaration.order?.by, ...declaration.within];
    case 'function':
    case 'objective':
      return [declaration.body];
    case 'constraint':
      return declaration.complement ? [...declaration.sides, ...declaration.complement.sides] : declaration.sides;
  }
}

/** Whether any reference in the expression passes the test. It uses no recursion. */
export function someReference(root: Expression, test: (reference: Reference) => boolean): boolean {
  const pending: Expression[] = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'reference' && test(node)) return true;
    for (const child of childrenOf(node)) if (child) pending.push(child);
  }
  return false;
}

/** The statements directly inside a statement. */
export function bodiesOf(statement: Statement): Statement[][] {
  if (statement.kind === 'for' || statement.kind === 'repeat') return [statement.body];
  if (statement.kind === 'if') return [statement.whenTrue, statement.whenFalse];
  return statement.kind === 'include' ? [statement.statements] : [];
}
