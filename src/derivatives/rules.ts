import { Op } from '../graph/operations';

/** JavaScript for v = op(A, B) and its derivatives. V is the value and D the derivative by A; a missing one is 0. */
export interface Rule {
  value: string;
  a?: string;
  b?: string;
  aa?: string;
  ab?: string;
  bb?: string;
}

const test = (holds: string): Rule => ({ value: `A !== A || B !== B ? NaN : +(${holds})` });

// Min, Max and If choose between their operands' derivatives, so they need only a value here.
export const RULES: Partial<Record<Op, Rule>> = {
  [Op.Negate]: { value: '-A', a: '-1' },
  [Op.Abs]: { value: 'Math.abs(A)', a: 'A >= 0 ? 1 : -1' },
  [Op.Sqrt]: { value: 'Math.sqrt(A)', a: '0.5 / V', aa: '-0.5 * D / A' },
  [Op.Cbrt]: { value: 'Math.cbrt(A)', a: '1 / (3 * V * V)', aa: '-2 * D / (3 * A)' },
  [Op.Exp]: { value: 'Math.exp(A)', a: 'V', aa: 'V' },
  [Op.Expm1]: { value: 'Math.expm1(A)', a: 'Math.exp(A)', aa: 'D' },
  [Op.Log]: { value: 'Math.log(A)', a: '1 / A', aa: '-D * D' },
  [Op.Log1p]: { value: 'Math.log1p(A)', a: '1 / (1 + A)', aa: '-D * D' },
  [Op.Log10]: { value: 'Math.log10(A)', a: 'Math.LOG10E / A', aa: '-D / A' },
  [Op.Log2]: { value: 'Math.log2(A)', a: 'Math.LOG2E / A', aa: '-D / A' },
  [Op.Sin]: { value: 'Math.sin(A)', a: 'Math.cos(A)', aa: '-V' },
  [Op.Cos]: { value: 'Math.cos(A)', a: '-Math.sin(A)', aa: '-V' },
  [Op.Tan]: { value: 'Math.tan(A)', a: '1 + V * V', aa: '2 * V * D' },
  [Op.Asin]: { value: 'Math.asin(A)', a: '1 / Math.sqrt(1 - A * A)', aa: 'A * D * D * D' },
  [Op.Acos]: { value: 'Math.acos(A)', a: '-1 / Math.sqrt(1 - A * A)', aa: 'A * D * D * D' },
  [Op.Atan]: { value: 'Math.atan(A)', a: '1 / (1 + A * A)', aa: '-2 * A * D * D' },
  [Op.Sinh]: { value: 'Math.sinh(A)', a: 'Math.cosh(A)', aa: 'V' },
  [Op.Cosh]: { value: 'Math.cosh(A)', a: 'Math.sinh(A)', aa: 'V' },
  [Op.Tanh]: { value: 'Math.tanh(A)', a: '1 / Math.cosh(A) ** 2', aa: '-2 * V * D' },
  [Op.Asinh]: { value: 'Math.asinh(A)', a: '1 / Math.sqrt(A * A + 1)', aa: '-A * D * D * D' },
  [Op.Acosh]: { value: 'Math.acosh(A)', a: '1 / Math.sqrt(A * A - 1)', aa: '-A * D * D * D' },
  [Op.Atanh]: { value: 'Math.atanh(A)', a: '1 / (1 - A * A)', aa: '2 * A * D * D' },
  [Op.Erf]: { value: 'special.erf(A)', a: 'special.erfSlope(A)', aa: '-2 * A * D' },
  [Op.Erfc]: { value: 'special.erfc(A)', a: '-special.erfSlope(A)', aa: '-2 * A * D' },
  // Far into the tail A + D is lost to rounding, and the second derivative is −1.
  [Op.LogNormal]: { value: 'special.logNormal(A)', a: 'special.logNormalSlope(A)', aa: 'A < -1e4 ? -1 : -D * (A + D)' },
  [Op.Huber]: { value: 'special.huber(A)', a: 'special.huberSlope(A)', aa: '+(Math.abs(A) <= 1)' },
  [Op.Gamma]: {
    value: 'special.gamma(A)',
    a: 'V * special.polygamma(0, A)',
    aa: 'D * special.polygamma(0, A) + V * special.polygamma(1, A)',
  },
  [Op.LogGamma]: { value: 'special.lgamma(A)', a: 'special.polygamma(0, A)', aa: 'special.polygamma(1, A)' },
  [Op.Digamma]: { value: 'special.polygamma(0, A)', a: 'special.polygamma(1, A)', aa: 'special.polygamma(2, A)' },
  [Op.Floor]: { value: 'Math.floor(A)' },
  [Op.Ceil]: { value: 'Math.ceil(A)' },
  [Op.Trunc]: { value: 'Math.trunc(A)' },
  [Op.Round]: { value: 'Math.sign(A) * Math.round(Math.abs(A))' },
  [Op.Sign]: { value: 'Math.sign(A)' },
  [Op.Not]: { value: 'A !== A ? NaN : +(A === 0)' },
  [Op.Add]: { value: 'A + B', a: '1', b: '1' },
  [Op.Subtract]: { value: 'A - B', a: '1', b: '-1' },
  [Op.Multiply]: { value: 'A * B', a: 'B', b: 'A', ab: '1' },
  [Op.Divide]: { value: 'A / B', a: '1 / B', b: '-V / B', ab: '-D * D', bb: '2 * V * D * D' },
  [Op.Power]: {
    value: 'A ** B',
    a: 'B === 0 ? 0 : A === 0 ? B * A ** (B - 1) : B * V / A',
    b: 'V === 0 ? 0 : V * Math.log(A)',
    aa: 'A === 0 ? (B === 0 || B === 1 ? 0 : B * (B - 1) * A ** (B - 2)) : (B - 1) * D / A',
    ab: 'V === 0 ? 0 : V / A * (1 + B * Math.log(A))',
    bb: 'V === 0 ? 0 : V * Math.log(A) ** 2',
  },
  [Op.Atan2]: {
    value: 'Math.atan2(A, B)',
    a: 'B / (A * A + B * B)',
    b: '-A / (A * A + B * B)',
    aa: '-2 * A * B / (A * A + B * B) ** 2',
    ab: '(A * A - B * B) / (A * A + B * B) ** 2',
    bb: '2 * A * B / (A * A + B * B) ** 2',
  },
  [Op.Min]: { value: 'Math.min(A, B)' },
  [Op.Max]: { value: 'Math.max(A, B)' },
  [Op.Less]: test('A < B'),
  [Op.LessOrEqual]: test('A <= B'),
  [Op.Equal]: test('A === B'),
  [Op.And]: { value: 'A === 0 ? 0 : A !== A || B !== B ? NaN : +(B !== 0)' },
  [Op.Or]: { value: 'A !== A ? NaN : A !== 0 ? 1 : B !== B ? NaN : +(B !== 0)' },
};

/** The powers up to MAX_RULED_POWER are multiplied out, which is several times faster than `**`. */
export const POWER_RULES = new Map<number, Rule>([
  [1, { value: 'A', a: '1' }],
  [2, { value: 'A * A', a: '2 * A', aa: '2' }],
  [3, { value: 'A * A * A', a: '3 * A * A', aa: '6 * A' }],
  [4, { value: 'A * A * (A * A)', a: '4 * A * A * A', aa: '12 * A * A' }],
]);
