import { Op } from './op';
import { erf, erfc, gamma, huber, lgamma, logNormal, polygamma } from './special-functions';

export { arityOf, Op } from './op';

/** A test on an undefined value is undefined too, so that it cannot hide a NaN. */
function truth(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}

/** The value of a unary or binary operation. */
// prettier-ignore
export function applyOperation(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Add: return a + b;
    case Op.Subtract: return a - b;
    case Op.Multiply: return a * b;
    case Op.Divide: return a / b;
    case Op.Power: return b === 2 ? a * a : a ** b;
    case Op.Negate: return -a;
    case Op.Abs: return Math.abs(a);
    case Op.Sqrt: return Math.sqrt(a);
    case Op.Cbrt: return Math.cbrt(a);
    case Op.Exp: return Math.exp(a);
    case Op.Expm1: return Math.expm1(a);
    case Op.Log: return Math.log(a);
    case Op.Log1p: return Math.log1p(a);
    case Op.Log10: return Math.log10(a);
    case Op.Log2: return Math.log2(a);
    case Op.Sin: return Math.sin(a);
    case Op.Cos: return Math.cos(a);
    case Op.Tan: return Math.tan(a);
    case Op.Asin: return Math.asin(a);
    case Op.Acos: return Math.acos(a);
    case Op.Atan: return Math.atan(a);
    case Op.Sinh: return Math.sinh(a);
    case Op.Cosh: return Math.cosh(a);
    case Op.Tanh: return Math.tanh(a);
    case Op.Asinh: return Math.asinh(a);
    case Op.Acosh: return Math.acosh(a);
    case Op.Atanh: return Math.atanh(a);
    case Op.Erf: return erf(a);
    case Op.Erfc: return erfc(a);
    case Op.LogNormal: return logNormal(a);
    case Op.Huber: return huber(a);
    case Op.Gamma: return gamma(a);
    case Op.LogGamma: return lgamma(a);
    case Op.Digamma: return polygamma(0, a);
    case Op.Floor: return Math.floor(a);
    case Op.Ceil: return Math.ceil(a);
    case Op.Trunc: return Math.trunc(a);
    case Op.Round: return Math.sign(a) * Math.round(Math.abs(a));
    case Op.Sign: return Math.sign(a);
    case Op.Not: return truth(a === 0, a, 0);
    case Op.Atan2: return Math.atan2(a, b);
    case Op.Min: return Math.min(a, b);
    case Op.Max: return Math.max(a, b);
    case Op.Less: return truth(a < b, a, b);
    case Op.LessOrEqual: return truth(a <= b, a, b);
    case Op.Equal: return truth(a === b, a, b);
    case Op.And: return a === 0 ? 0 : truth(b !== 0, a, b);
    case Op.Or: return a === 0 ? truth(b !== 0, a, b) : truth(true, a, 0);
    default: throw new Error(`Operation ${op} is neither unary nor binary.`);
  }
}
