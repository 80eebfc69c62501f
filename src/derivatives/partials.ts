import { Op } from '../graph/operations';
import { erfSlope, huberSlope, logNormalSlope, polygamma } from '../graph/special-functions';
import type { NormPulls } from '../graph/problem';

/** A slope that would underflow keeps its sign, which is all that shows the way off a plateau. */
const FAINTEST = 1e-200;

/** ∂v/∂a for v = op(a, b). At a kink it is the derivative of the first branch. */
// prettier-ignore
export function firstPartial(op: Op, a: number, b: number, v: number): number {
  switch (op) {
    case Op.Add: case Op.Subtract: return 1;
    case Op.Multiply: return b;
    case Op.Divide: return 1 / b;
    case Op.Power: return b === 2 ? 2 * a : b === 0 ? 0 : b * a ** (b - 1);
    case Op.Negate: return -1;
    case Op.Abs: return a >= 0 ? 1 : -1;
    case Op.Sqrt: return 0.5 / v;
    case Op.Cbrt: return 1 / (3 * v * v);
    case Op.Exp: return Math.max(v, FAINTEST);
    case Op.Expm1: return Math.max(Math.exp(a), FAINTEST);
    case Op.Log: return 1 / a;
    case Op.Log1p: return 1 / (1 + a);
    case Op.Log10: return Math.LOG10E / a;
    case Op.Log2: return Math.LOG2E / a;
    case Op.Sin: return Math.cos(a);
    case Op.Cos: return -Math.sin(a);
    case Op.Tan: return 1 + v * v;
    case Op.Asin: return 1 / Math.sqrt(1 - a * a);
    case Op.Acos: return -1 / Math.sqrt(1 - a * a);
    case Op.Atan: return 1 / (1 + a * a);
    case Op.Sinh: return Math.cosh(a);
    case Op.Cosh: return Math.sinh(a);
    case Op.Tanh: return Math.max(1 / Math.cosh(a) ** 2, FAINTEST);
    case Op.Asinh: return 1 / Math.sqrt(a * a + 1);
    case Op.Acosh: return 1 / Math.sqrt(a * a - 1);
    case Op.Atanh: return 1 / (1 - a * a);
    case Op.Erf: return Math.max(erfSlope(a), FAINTEST);
    case Op.Erfc: return -Math.max(erfSlope(a), FAINTEST);
    case Op.LogNormal: return Math.max(logNormalSlope(a), FAINTEST);
    case Op.Huber: return huberSlope(a);
    case Op.Gamma: return v * polygamma(0, a);
    case Op.LogGamma: return polygamma(0, a);
    case Op.Digamma: return polygamma(1, a);
    case Op.Atan2: return b / (a * a + b * b);
    case Op.Min: return a <= b ? 1 : 0;
    case Op.Max: return a >= b ? 1 : 0;
    default: return 0;
  }
}

/** ∂v/∂b for v = op(a, b). */
// prettier-ignore
export function secondPartial(op: Op, a: number, b: number, v: number): number {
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

/** A norm's derivative by each component. Pulls stronger than its adjoint are cut down, so this is always a subgradient at the tip. */
export function normSlopes({ components, pulls }: NormPulls, adjoint: number): Float64Array {
  const size = Math.max(Math.abs(adjoint), Math.sqrt(pulls.reduce((sum, pull) => sum + pull * pull, 0)));
  return pulls.map((pull, k) => (Math.sqrt(components[k].weight) * pull) / size || 0);
}
