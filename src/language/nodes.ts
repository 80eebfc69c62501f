// Builds nodes that stand for no text of their own. Each takes the span of what it was made for.

import type { Span } from './source';
import type {
  BinaryOperator,
  ChainOperator,
  Declaration,
  Expression,
  FunctionDeclaration,
  Indexing,
  IteratedOperator,
  MatrixEntry,
  ObjectiveDeclaration,
  Reference,
} from './syntax';

export function placeOf({ file, start, end }: Span): Span {
  return { file, start, end };
}

export function numberOf(value: number, span: Span): Expression {
  return { kind: 'number', ...placeOf(span), value };
}

export function referenceOf(name: string, span: Span, subscripts?: Expression[]): Reference {
  return { kind: 'reference', ...placeOf(span), name, subscripts };
}

export function callOf(name: string, values: Expression[], span: Span): Expression {
  return { kind: 'call', ...placeOf(span), name, arguments: values };
}

export function chainOf(left: Expression, operator: ChainOperator, right: Expression, span: Span): Expression {
  return { kind: 'chain', ...placeOf(span), operands: [left, right], operators: [operator] };
}

export function binaryOf(left: Expression, operator: BinaryOperator, right: Expression, span: Span): Expression {
  return { kind: 'binary', ...placeOf(span), operator, left, right };
}

export function oneTo(last: Expression): Expression {
  return { kind: 'range', ...placeOf(last), from: numberOf(1, last), to: last };
}

export function indexingOf(items: { pattern?: Expression[]; set: Expression }[], span: Span): Indexing {
  return { kind: 'indexing', ...placeOf(span), items: items.map((item) => ({ ...placeOf(span), ...item })) };
}

export function iteratedOf(
  operator: IteratedOperator,
  indexing: Indexing,
  body: Expression,
  span: Span,
): Expression & { kind: 'iterated' } {
  return { kind: 'iterated', ...placeOf(span), operator, indexing, body };
}

/** The indices that lowering makes up are spelled as no name in a file can be. */
export function isMadeUpName(name: string): boolean {
  return name.startsWith('#');
}

export function isBareT(node: Expression): boolean {
  return node.kind === 'reference' && node.name === 'T' && !node.subscripts;
}

/** Of a finite number, with or without a minus. */
export function plainValue(node: Expression): number | undefined {
  const size = node.kind === 'unary' && node.operator === '-' ? node.operand : node;
  return size.kind === 'number' && Number.isFinite(size.value) ? (size === node ? 1 : -1) * size.value : undefined;
}

export const nodesOf = (entries: MatrixEntry[]): Expression[] => entries.filter((entry) => typeof entry !== 'number');

export type Callable = (FunctionDeclaration | ObjectiveDeclaration) & { parameters: Reference[] };

/** An objective that is written `f(x, y) = …` is a function too, unless it has a built-in's name. */
export function isCallable(declaration: Declaration | undefined): declaration is Callable {
  return declaration?.kind === 'function' || (declaration?.kind === 'objective' && Boolean(declaration.parameters));
}

export function signatureOf({ name, parameters }: Callable): string {
  return `${name.name}(${parameters.map((parameter) => parameter.name).join(', ')})`;
}
