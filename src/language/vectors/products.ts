import { chainOf } from '../nodes';
import type { Span } from '../source';
import type { ChainOperator, Expression } from '../syntax';
import { partnerOf, scalar, ShapeFault, type Algebra, type Index, type Tensor } from './tensor';

/** Sums over the last axis of `left` and the first of `right`. As in mathjs, a vector is a row or a column as needed. */
export function contract(algebra: Algebra, left: Tensor, right: Tensor, span: Span): Tensor {
  const rows = left.axes.length - 1;
  const [from, to] = [left.axes[rows], right.axes[0]];
  const axes = [...left.axes.slice(0, rows), ...right.axes.slice(1)];
  const at = (indices: Index[]): Expression => {
    const term = ([inner]: Index[]): Expression => {
      const partner = partnerOf(inner, from, to, [left, right], span);
      return chainOf(
        left.at([...indices.slice(0, rows), inner]),
        '*',
        right.at([partner, ...indices.slice(rows)]),
        span,
      );
    };
    return algebra.reduce('sum', [from], term, span);
  };
  return axes.length === 0 ? scalar(at([])) : { axes, at, isTransposed: rows === 0 && left.isTransposed };
}

/** One step of a product. `sign` is the place of its operator. */
export function multiply(
  algebra: Algebra,
  left: Tensor,
  operator: ChainOperator,
  right: Tensor,
  span: Span,
  sign: Span,
): Tensor {
  if (operator === '/' && right.axes.length === 2) {
    throw new ShapeFault('There is no division by a matrix. To divide by each element, write ./ here.', span);
  }
  const isOfElements =
    (left.isArgument || right.isArgument) && left.axes.length + right.axes.length === 2 && !left.isTransposed;
  if (operator !== '*' || left.axes.length === 0 || right.axes.length === 0 || isOfElements) {
    return algebra.elementwise([left, right], ([a, b]) => chainOf(a, operator, b, span), span);
  }
  const product = contract(algebra, left, right, span);
  if (product.axes.length > 0 || left.isTransposed) return product;
  // Elsewhere `u * v'` is an outer product.
  if (right.isTransposed) algebra.warnOfUnmarkedDot({ ...product, unmarkedDot: sign });
  return { ...product, unmarkedDot: sign };
}

export function transpose(tensor: Tensor): Tensor {
  const { axes, isTransposed } = tensor;
  return {
    ...tensor,
    axes: axes.toReversed(),
    at: (indices) => tensor.at(indices.toReversed()),
    isTransposed: !isTransposed,
  };
}
