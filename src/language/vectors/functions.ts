// The functions that take a vector or a matrix as a whole.

import type { Call } from '../checks/scope';
import { binaryOf, callOf, chainOf, numberOf, placeOf } from '../nodes';
import type { Span } from '../source';
import type { Expression, IteratedOperator } from '../syntax';
import { contract, transpose } from './products';
import {
  describeShape,
  partnerOf,
  scalar,
  ShapeFault,
  type Algebra,
  type Axis,
  type Index,
  type Tensor,
} from './tensor';

export type VectorFunction = (algebra: Algebra, operands: Tensor[], call: Call) => Tensor;

export function sizeOf(axes: Axis[], span: Span): Expression {
  const sizes = axes.map(({ set }) => callOf('card', [set], span));
  return sizes.reduce((left, right) => chainOf(left, '*', right, span), numberOf(1, span));
}

/** Over all elements, or along the axis that the second argument names. */
function reduction(operator: IteratedOperator, isMean = false): VectorFunction {
  return (algebra, [values], call) => {
    const along = call.arguments.at(1);
    if (along && (values.axes.length !== 2 || along.kind !== 'number' || (along.value !== 1 && along.value !== 2))) {
      throw new ShapeFault(
        `A second argument is 1 or 2, the axis of a matrix. For a list, write ${call.name}([a, b]).`,
        along,
      );
    }
    // The sum of a dot product is the sum of the products, however it was meant.
    const [argument] = call.arguments;
    const isPlainSum =
      call.name === 'sum' && argument.kind === 'chain' && argument.operators.every((sign) => sign === '*');
    if (!isPlainSum) algebra.warnOfUnmarkedDot(values);
    const source = along?.kind === 'number' && along.value === 1 ? transpose(values) : values;
    const [kept, reduced] = [source.axes.slice(0, along ? 1 : 0), source.axes.slice(along ? 1 : 0)];
    const at = (outer: Index[]): Expression => {
      const total = algebra.reduce(operator, reduced, (inner) => source.at([...outer, ...inner]), call);
      return isMean ? chainOf(total, '/', sizeOf(reduced, call), call) : total;
    };
    return along ? { axes: kept, at } : scalar(at([]));
  };
}

export function sumOfSquares(algebra: Algebra, values: Tensor, span: Span): Expression {
  return algebra.reduce(
    'sum',
    values.axes,
    (indices) => binaryOf(values.at(indices), '^', numberOf(2, span), span),
    span,
  );
}

/** The order as a number where it is written as one. */
export function orderOf({ arguments: [, order] }: Call): number | 'fro' | undefined {
  if (!order || (order.kind === 'string' && order.value === 'fro')) return 'fro';
  if (order.kind === 'reference' && order.name === 'Infinity') return Infinity;
  return order.kind === 'number' ? order.value : undefined;
}

const norm: VectorFunction = (algebra, [values, power], call) => {
  const { axes } = values;
  const order = orderOf(call);
  const size = (indices: Index[]): Expression => callOf('abs', [values.at(indices)], call);
  algebra.warnOfUnmarkedDot(values);
  if (axes.length === 0) return scalar(size([]));
  if (order === 'fro' || (order === 2 && axes.length === 1)) {
    return scalar(callOf('sqrt', [sumOfSquares(algebra, values, call)], call));
  }
  if (axes.length === 2) {
    if (order !== 1 && order !== Infinity) throw new ShapeFault("A matrix has the norms 1, Infinity and 'fro'.", call);
    const [outer, inner] = order === 1 ? axes.toReversed() : axes;
    const line = ([i]: Index[]): Expression =>
      algebra.reduce('sum', [inner], ([j]) => size(order === 1 ? [j, i] : [i, j]), call);
    return scalar(algebra.reduce('max', [outer], line, call));
  }
  if (order === 1 || order === Infinity) return scalar(algebra.reduce(order === 1 ? 'sum' : 'max', axes, size, call));
  if (power.axes.length > 0 || order === 0)
    throw new ShapeFault('The order of a norm is one number, such as 1, 2 or Infinity.', call.arguments[1]);
  const p = power.at([]);
  const total = algebra.reduce('sum', axes, (indices) => binaryOf(size(indices), '^', p, call), call);
  return scalar({
    kind: 'conditional',
    ...placeOf(call),
    condition: binaryOf(p, '=', numberOf(Infinity, call), call),
    whenTrue: algebra.reduce('max', axes, size, call),
    whenFalse: binaryOf(total, '^', chainOf(numberOf(1, call), '/', p, call), call),
  });
};

const dot: VectorFunction = (algebra, [u, v], call) => {
  if (u.axes.length === 1 && v.axes.length === 1) return contract(algebra, u, v, call);
  throw new ShapeFault(`dot takes two vectors, but these are ${describeShape(u)} and ${describeShape(v)}.`, call);
};

const trace: VectorFunction = (algebra, [matrix], call) => {
  if (matrix.axes.length !== 2)
    throw new ShapeFault(`trace takes a matrix, but this is ${describeShape(matrix)}.`, call);
  const [rows, columns] = matrix.axes;
  const diagonal = ([i]: Index[]): Expression =>
    matrix.at([i, partnerOf(i, rows, columns, [matrix, transpose(matrix)], call)]);
  return scalar(algebra.reduce('sum', [rows], diagonal, call));
};

export const VECTOR_FUNCTIONS = new Map<string, VectorFunction>([
  ['sum', reduction('sum')],
  ['prod', reduction('prod')],
  ['mean', reduction('sum', true)],
  ['norm', norm],
  ['dot', dot],
  ['trace', trace],
  ['transpose', (_, [values]) => transpose(values)],
  ['dotPow', (algebra, operands, call) => algebra.elementwise(operands, ([a, b]) => binaryOf(a, '^', b, call), call)],
]);

/** Functions of numbers that mean something else when their only argument is a vector. */
export const OF_ONE_VECTOR = new Map<string, VectorFunction>([
  ['min', reduction('min')],
  ['max', reduction('max')],
  ['hypot', norm],
  ['length', (_, [{ axes }], call) => scalar(sizeOf(axes.slice(0, 1), call))],
]);
