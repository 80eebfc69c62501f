import { Op } from '../op';
import { applyOperation } from './host';

/** The commonest operations are done here, since a call to the host costs more than they do. */
export function apply(op: i32, a: f64, b: f64): f64 {
  if (op === Op.Add) return a + b;
  if (op === Op.Subtract) return a - b;
  if (op === Op.Multiply) return a * b;
  if (op === Op.Divide) return a / b;
  if (op === Op.Negate) return -a;
  if (op === Op.Power) return b === 2 ? a * a : Math.pow(a, b);
  if (op === Op.Sqrt) return sqrt(a);
  if (op === Op.Exp) return Math.exp(a);
  if (op === Op.Log) return Math.log(a);
  if (op === Op.Sin) return Math.sin(a);
  if (op === Op.Cos) return Math.cos(a);
  if (op === Op.Abs) return abs(a);
  return applyOperation(op, a, b);
}
