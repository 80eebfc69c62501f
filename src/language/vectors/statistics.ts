// Sample statistics, which divide by n − 1, and the logarithm of the normal distribution.

import type { Call } from '../checks/scope';
import { callOf, chainOf, numberOf, placeOf, plainValue } from '../nodes';
import type { Expression } from '../syntax';
import { sizeOf, type VectorFunction } from './functions';
import { countingAxis, describeShape, scalar, ShapeFault, type Algebra, type Index, type Tensor } from './tensor';

function requireVectors(operands: Tensor[], call: Call): void {
  const odd = operands.findIndex(({ axes }) => axes.length !== 1);
  if (odd >= 0)
    throw new ShapeFault(
      `${call.name} needs a vector here, but this is ${describeShape(operands[odd])}.`,
      call.arguments[odd],
    );
}

const columns: VectorFunction = (algebra, operands, call) => {
  requireVectors(operands, call);
  const [lead] = operands;
  const elements = operands.map((operand) => algebra.alongside(lead, operand, call));
  const at = ([i, [column]]: Index[]): Expression => {
    const rows = [elements.map((element) => element([i]))];
    return { kind: 'entry', ...placeOf(call), row: numberOf(1, call), column, rows };
  };
  return { axes: [lead.axes[0], countingAxis(numberOf(operands.length, call), String(operands.length))], at };
};

function covariance(algebra: Algebra, first: Tensor, second: Tensor, call: Call): Expression {
  const { axes } = first;
  const count = sizeOf(axes, call);
  const centred = (at: Tensor['at'], indices: Index[]): Expression =>
    chainOf(at(indices), '-', chainOf(algebra.reduce('sum', axes, at, call), '/', count, call), call);
  const product = (indices: Index[]): Expression =>
    first === second
      ? callOf('square', [centred(first.at, indices)], call)
      : chainOf(centred(first.at, indices), '*', centred(algebra.alongside(first, second, call), indices), call);
  return chainOf(algebra.reduce('sum', axes, product, call), '/', chainOf(count, '-', numberOf(1, call), call), call);
}

const cov: VectorFunction = (algebra, operands, call) => {
  const [first, second = first] = operands;
  if (operands.length > 1 || first.axes.length !== 2) {
    requireVectors(operands, call);
    return scalar(covariance(algebra, first, second, call));
  }
  const [rows, across] = first.axes;
  const column = (j: Index): Tensor => ({ axes: [rows], at: ([i]) => first.at([i, j]) });
  return { axes: [across, across], at: ([j, k]) => covariance(algebra, column(j), column(k), call) };
};

const variance: VectorFunction = (algebra, operands, call) => {
  requireVectors(operands, call);
  return cov(algebra, operands, call);
};

export const STATISTICS = new Map<string, VectorFunction>([
  ['columns', columns],
  ['cov', cov],
  ['variance', variance],
  ['std', (algebra, operands, call) => scalar(callOf('sqrt', [variance(algebra, operands, call).at([])], call))],
]);

/** The logarithm of normpdf, normcdf or 1 − normcdf as one function, which does not underflow. No text can name it. */
export function logarithmOfNormal(call: Call): Call | undefined {
  const [inner, base] = call.arguments;
  if (call.name !== 'log' || base) return undefined;
  const isRest = inner.kind === 'chain' && inner.operators.join() === '-' && plainValue(inner.operands[0]) === 1;
  const normal = isRest ? inner.operands[1] : inner;
  if (normal.kind !== 'call' || !(normal.name === 'normcdf' || (normal.name === 'normpdf' && !isRest)))
    return undefined;
  return { ...call, name: isRest ? 'log 1 - normcdf' : `log ${normal.name}`, arguments: normal.arguments };
}
