// A value with no, one or two axes, as a recipe for the scalar expression of each element.

import { indexingOf, iteratedOf, oneTo, placeOf, referenceOf } from '../nodes';
import type { Reporter } from '../reporter';
import { LoweringFault } from '../rewriter';
import type { Span } from '../source';
import type { Expression, Indexing, IteratedOperator } from '../syntax';

export interface Axis {
  set: Expression;
  /** How many subscripts a member is. A family over a set of tuples is a vector too. */
  width: number;
  /** Axes with the same key are surely the same set. Others are compared when the model is expanded. */
  key: string;
}

/** The subscripts of a member of one axis. */
export type Index = Expression[];

export interface Tensor {
  axes: Axis[];
  at(indices: Index[]): Expression;
  /** Only to tell `u' * v`, which is surely meant as a dot product, from `u * v`. */
  isTransposed?: boolean;
  /** Whether it comes from a function's argument, which is taken element by element. */
  isArgument?: boolean;
  /** The `*` of a `u * v` that this number comes from. */
  unmarkedDot?: Span;
}

/** Thrown where shapes cannot fit, whatever their sizes. */
export class ShapeFault extends LoweringFault {
  constructor(message: string, span: Span, code = 'shape-mismatch') {
    super(message, span, code);
  }
}

export function scalar(node: Expression): Tensor {
  return { axes: [], at: () => node };
}

export function countingAxis(size: Expression, text: string): Axis {
  return { set: oneTo(size), width: 1, key: `1..${text}` };
}

export function describeShape({ axes }: Tensor): string {
  if (axes.length === 0) return 'one number';
  const sizes = axes.map(({ key }) => /^1\.\.(\w+)$/.exec(key)?.[1]);
  if (axes.length === 1) return sizes[0] ? `a vector of ${sizes[0]}` : 'a vector';
  return sizes.every(Boolean) ? `a ${sizes.join(' × ')} matrix` : 'a matrix';
}

/** The member of `to` that goes with `index` in `from`. The operands are named if the two differ in size. */
export function partnerOf(index: Index, from: Axis, to: Axis, operands: Pick<Tensor, 'axes'>[], span: Span): Index {
  if (from.key === to.key) return index;
  const shapes = operands.map(({ axes }) => axes.map(({ set }) => set));
  const partner = { kind: 'partner' as const, ...placeOf(span), index, from: from.set, to: to.set, shapes };
  return Array.from({ length: to.width }, (_, component) => ({ ...partner, component }));
}

/** What can be done with tensors, whatever they were written as. */
export class Algebra {
  private indices = 0;

  constructor(private readonly reporter: Reporter) {}

  newIndex(width: number, span: Span): Index {
    return Array.from({ length: width }, () => referenceOf(`#${++this.indices}`, span));
  }

  /** An indexing that runs over the axes, and its indices. */
  loopOver(axes: Axis[], span: Span): { indexing: Indexing; indices: Index[] } {
    const indices = axes.map(({ width }) => this.newIndex(width, span));
    const items = axes.map(({ set }, axis) => ({ pattern: indices[axis], set }));
    return { indexing: indexingOf(items, span), indices };
  }

  reduce(operator: IteratedOperator, axes: Axis[], body: (indices: Index[]) => Expression, span: Span): Expression {
    if (axes.length === 0) return body([]);
    const { indexing, indices } = this.loopOver(axes, span);
    return { ...iteratedOf(operator, indexing, body(indices), span), isShared: true };
  }

  /** The element of `operand` at a place in `lead`, whose shape it must have unless it is one number. */
  alongside(lead: Tensor, operand: Tensor, span: Span): (indices: Index[]) => Expression {
    if (operand.axes.length === 0) {
      if (lead.axes.some(({ key }) => key !== '1..1')) this.warnOfUnmarkedDot(operand);
      return () => operand.at([]);
    }
    if (operand.axes.length !== lead.axes.length) {
      throw new ShapeFault(`The shapes differ: ${describeShape(lead)} and ${describeShape(operand)}.`, span);
    }
    return (indices) =>
      operand.at(
        indices.map((index, axis) => partnerOf(index, lead.axes[axis], operand.axes[axis], [lead, operand], span)),
      );
  }

  elementwise(operands: Tensor[], combine: (elements: Expression[]) => Expression, span: Span): Tensor {
    const lead = operands.find(({ axes }) => axes.length > 0);
    if (!lead) {
      const { unmarkedDot } = operands.find((operand) => operand.unmarkedDot) ?? {};
      return { ...scalar(combine(operands.map((operand) => operand.at([])))), unmarkedDot };
    }
    const elements = operands.map((operand) => this.alongside(lead, operand, span));
    const at = (indices: Index[]): Expression => combine(elements.map((element) => element(indices)));
    return {
      axes: lead.axes,
      at,
      isTransposed: lead.isTransposed,
      isArgument: operands.some(({ isArgument }) => isArgument),
    };
  }

  /** For a number that is used as a vector would be. */
  warnOfUnmarkedDot({ unmarkedDot }: Tensor): void {
    if (!unmarkedDot) return;
    const message =
      'This is read as a dot product, which is one number: dot(u, v) says so. To multiply element by element, write .*.';
    this.reporter.warn('doubtful-reading', message, unmarkedDot);
  }
}
