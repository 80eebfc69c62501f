// An expression with its dimension, and its conversion from one unit to another.

import { toDigits } from '../../digits';
import { chainOf, numberOf, plainValue } from '../nodes';
import type { Expression, Unit } from '../syntax';
import { siUnit } from './algebra';

export interface Measured {
  /** Gives the value in `unit`. */
  node: Expression;
  /** Absent for a bare 0 or infinity, which fits any. */
  unit?: Unit;
}

/** Factors are rounded decimals, so the ratio of two is only good to this many digits. */
const DIGITS = 15;

/** The expression that gives the value in another unit of the same dimension. A bare 0 is 0 in SI. */
export function inUnit({ node, unit }: Measured, target: Unit): Expression {
  const ratio = toDigits((unit?.factor ?? 1) / target.factor, DIGITS);
  const offset = unit?.offset ?? 0;
  if ((ratio === 1 || !unit) && offset === target.offset) return node;
  const shift = toDigits(offset * ratio - target.offset, DIGITS - 2);
  const value = plainValue(node);
  if (value !== undefined) return { ...numberOf(toDigits(value * ratio + shift, DIGITS), node), role: node.role };
  const scaled = ratio === 1 ? node : chainOf(numberOf(ratio, node), '*', node, node);
  return { ...(shift === 0 ? scaled : chainOf(scaled, '+', numberOf(shift, node), node)), role: node.role };
}

export function inSi(measured: Measured): Measured {
  const unit = measured.unit && siUnit(measured.unit.dimension);
  return unit ? { node: inUnit(measured, unit), unit } : measured;
}

/** The value of an exponent that is made of written numbers alone. */
export function writtenValue(node: Expression): number | undefined {
  if (node.kind === 'unary' && node.operator === '-') {
    const size = writtenValue(node.operand);
    return size === undefined ? undefined : -size;
  }
  if (node.kind !== 'chain') return plainValue(node);
  let value = writtenValue(node.operands[0]) ?? NaN;
  node.operators.forEach((operator, k) => {
    const next = writtenValue(node.operands[k + 1]) ?? NaN;
    const results: Record<string, number> = {
      '+': value + next,
      '-': value - next,
      '*': value * next,
      '/': value / next,
    };
    value = results[operator] ?? NaN;
  });
  return Number.isFinite(value) ? value : undefined;
}
