// The plain evaluator's slopes, for v = op(a, b). At a kink they are those of the first branch.
import { Op } from '../../graph/op';
import { slopeOfSpecial } from './host';

/** A slope that would underflow keeps its sign, which is all that shows the way off a plateau. */
const FAINTEST = 1e-200;

// prettier-ignore
export function slopeByFirst(op: i32, a: f64, b: f64, v: f64): f64 {
  switch (op) {
    case Op.Add: case Op.Subtract: return 1;
    case Op.Multiply: return b;
    case Op.Divide: return 1 / b;
    case Op.Power: return b === 2 ? 2 * a : b === 0 ? 0 : b * Math.pow(a, b - 1);
    case Op.Negate: return -1;
    case Op.Abs: return a >= 0 ? 1 : -1;
    case Op.Sqrt: return 0.5 / v;
    case Op.Cbrt: return 1 / (3 * v * v);
    case Op.Exp: return max(v, FAINTEST);
    case Op.Expm1: return max(Math.exp(a), FAINTEST);
    case Op.Log: return 1 / a;
    case Op.Log1p: return 1 / (1 + a);
    case Op.Log10: return Math.LOG10E / a;
    case Op.Log2: return Math.LOG2E / a;
    case Op.Sin: return Math.cos(a);
    case Op.Cos: return -Math.sin(a);
    case Op.Tan: return 1 + v * v;
    case Op.Asin: return 1 / sqrt(1 - a * a);
    case Op.Acos: return -1 / sqrt(1 - a * a);
    case Op.Atan: return 1 / (1 + a * a);
    case Op.Sinh: return Math.cosh(a);
    case Op.Cosh: return Math.sinh(a);
    case Op.Tanh: return max(1 / Math.pow(Math.cosh(a), 2), FAINTEST);
    case Op.Asinh: return 1 / sqrt(a * a + 1);
    case Op.Acosh: return 1 / sqrt(a * a - 1);
    case Op.Atanh: return 1 / (1 - a * a);
    case Op.Erf: case Op.LogNormal: return max(slopeOfSpecial(op, a, v), FAINTEST);
    case Op.Erfc: return -max(slopeOfSpecial(Op.Erf, a, v), FAINTEST);
    case Op.Huber: case Op.Gamma: case Op.LogGamma: case Op.Digamma: return slopeOfSpecial(op, a, v);
    case Op.Atan2: return b / (a * a + b * b);
    case Op.Min: return a <= b ? 1 : 0;
    case Op.Max: return a >= b ? 1 : 0;
    default: return 0;
  }
}

// prettier-ignore
export function slopeBySecond(op: i32, a: f64, b: f64, v: f64): f64 {
  switch (op) {
    case Op.Add: return 1;
    case Op.Subtract: return -1;
    case Op.Multiply: return a;
    case Op.Divide: return -v / b;
    case Op.Power: return v === 0 ? 0 : v * Math.log(a);
    case Op.Atan2: return -a / (a * a + b * b);
    case Op.Min: return a <= b ? 0 : 1;
    case Op.Max: return a >= b ? 0 : 1;
    default: return 0;
  }
}
