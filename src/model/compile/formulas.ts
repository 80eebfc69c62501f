import { toDigits } from '../../digits';
import type { Dialect } from '../../language/source';
import type { ChainOperator } from '../../language/syntax';
import { applyOperation, Op } from '../../graph/operations';
import { fixed } from './number-text';

/** Arithmetic on numbers or on graph nodes, so that each function is defined once for both. */
export interface Arithmetic {
  constant(value: number): number;
  unary(op: Op, operand: number): number;
  binary(op: Op, left: number, right: number): number;
  conditional(condition: number, whenTrue: number, whenFalse: number): number;
  /** Undefined when the operand depends on a variable. */
  valueOf(operand: number): number | undefined;
}

export const NUMBERS: Arithmetic = {
  constant: (value) => value,
  unary: (op, operand) => applyOperation(op, operand, 0),
  binary: applyOperation,
  conditional: (condition, whenTrue, whenFalse) => (condition !== 0 ? whenTrue : whenFalse),
  valueOf: (operand) => operand,
};

export type Formula = (math: Arithmetic, operands: number[]) => number;

/** Functions that are one operation when they have one argument. */
// prettier-ignore
export const UNARY_FUNCTIONS = new Map<string, Op>([
  ['abs', Op.Abs], ['sqrt', Op.Sqrt], ['cbrt', Op.Cbrt], ['sign', Op.Sign], ['exp', Op.Exp], ['expm1', Op.Expm1],
  ['log', Op.Log], ['log1p', Op.Log1p], ['log10', Op.Log10], ['log2', Op.Log2],
  ['sin', Op.Sin], ['cos', Op.Cos], ['tan', Op.Tan], ['asin', Op.Asin], ['acos', Op.Acos], ['atan', Op.Atan],
  ['sinh', Op.Sinh], ['cosh', Op.Cosh], ['tanh', Op.Tanh], ['asinh', Op.Asinh], ['acosh', Op.Acosh], ['atanh', Op.Atanh],
  ['floor', Op.Floor], ['ceil', Op.Ceil], ['trunc', Op.Trunc], ['fix', Op.Trunc], ['round', Op.Round],
  ['erf', Op.Erf], ['erfc', Op.Erfc], ['gamma', Op.Gamma], ['lgamma', Op.LogGamma], ['digamma', Op.Digamma],
  ['nthRoot', Op.Sqrt], ['hypot', Op.Abs],
]);

const reciprocal = (math: Arithmetic, x: number): number => math.binary(Op.Divide, math.constant(1), x);
const power = (math: Arithmetic, x: number, n: number): number => math.binary(Op.Power, x, math.constant(n));

function folded(op: Op): Formula {
  return (math, operands) => operands.reduce((left, right) => math.binary(op, left, right));
}

function reciprocalOf(op: Op): Formula {
  return (math, [x]) => reciprocal(math, math.unary(op, x));
}

function ofReciprocal(op: Op): Formula {
  return (math, [x]) => math.unary(op, reciprocal(math, x));
}

/** x·10^places with no rounding error of its own, so that trunc(0.29, 2) is 0.29. */
function shiftDecimal(x: number, places: number): number {
  const [digits, exponent] = x.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

function toPlaces(op: Op): Formula {
  return (math, [x, places]) => {
    const [value, count] = [math.valueOf(x), math.valueOf(places)];
    if (value !== undefined && count !== undefined) {
      const shifted = shiftDecimal(value, Math.trunc(count));
      if (!Number.isFinite(shifted)) return x;
      return math.constant(shiftDecimal(applyOperation(op, shifted, 0), -Math.trunc(count)));
    }
    const scale = math.binary(Op.Power, math.constant(10), math.unary(Op.Trunc, places));
    return math.binary(Op.Divide, math.unary(op, math.binary(Op.Multiply, x, scale)), scale);
  };
}

/** AMPL rounds the number as it is stored, and 2.675 is stored as 2.67499…. A tie goes to the even digit. */
const roundAsStored: Formula = (math, [x, places]) => {
  const [value, count] = [math.valueOf(x), math.valueOf(places)];
  if (value === undefined || count === undefined || !(Math.abs(count) <= 100 && Number.isFinite(value))) {
    return toPlaces(Op.Round)(math, [x, places]);
  }
  return math.constant(Number(fixed(value, Math.trunc(count))));
};

const precision: Formula = (math, [x, digits]) => {
  const [value, count] = [math.valueOf(x), math.valueOf(digits)];
  if (value !== undefined && count !== undefined) {
    return count >= 1 && count <= 17 ? math.constant(toDigits(value, count)) : x;
  }
  const exponent = math.unary(Op.Floor, math.unary(Op.Log10, math.unary(Op.Abs, x)));
  const places = math.binary(Op.Subtract, math.binary(Op.Subtract, digits, math.constant(1)), exponent);
  return math.conditional(x, toPlaces(Op.Round)(math, [x, places]), x);
};

/** An odd root of a negative number is real. */
const nthRoot: Formula = (math, [x, n]) => {
  const degree = math.valueOf(n);
  if (degree === 2 || degree === 3) return math.unary(degree === 2 ? Op.Sqrt : Op.Cbrt, x);
  if (degree === 0) return math.constant(NaN);
  const exponent = reciprocal(math, n);
  if (degree === undefined || Math.abs(degree) % 2 !== 1) return math.binary(Op.Power, x, exponent);
  return math.binary(Op.Multiply, math.unary(Op.Sign, x), math.binary(Op.Power, math.unary(Op.Abs, x), exponent));
};

function remainder(rounding: Op, math: Arithmetic, x: number, y: number): number {
  const quotient = math.unary(rounding, math.binary(Op.Divide, x, y));
  return math.binary(Op.Subtract, x, math.binary(Op.Multiply, y, quotient));
}

/** AMPL's: it has the sign of x. */
const truncatedModulo: Formula = (math, [x, y]) => {
  const [a, b] = [math.valueOf(x), math.valueOf(y)];
  return a !== undefined && b !== undefined ? math.constant(a % b) : remainder(Op.Trunc, math, x, y);
};

/** mathjs's: it has the sign of y, and x mod 0 is x. */
const flooredModulo: Formula = (math, [x, y]) => (math.valueOf(y) === 0 ? x : remainder(Op.Floor, math, x, y));

/** A function of (x − mean)/sd and of sd, which are 0 and 1 by default. */
function ofNormal(formula: (math: Arithmetic, z: number, sd: number) => number): Formula {
  return (math, [x, mean = math.constant(0), sd = math.constant(1)]) => {
    if ((math.valueOf(sd) ?? 1) <= 0) return math.constant(NaN);
    return formula(math, math.binary(Op.Divide, math.binary(Op.Subtract, x, mean), sd), sd);
  };
}

const multiple = (math: Arithmetic, factor: number, x: number): number =>
  math.binary(Op.Multiply, math.constant(factor), x);

const logDensity = ofNormal((math, z, sd) => {
  const width = math.binary(Op.Add, math.unary(Op.Log, sd), math.constant(Math.log(2 * Math.PI) / 2));
  return math.binary(Op.Subtract, multiple(math, -0.5, power(math, z, 2)), width);
});

/** The other functions, and the forms with more arguments. */
export const FORMULAS = new Map<string, Formula>([
  ['min', folded(Op.Min)],
  ['max', folded(Op.Max)],
  ['atan2', folded(Op.Atan2)],
  ['pow', folded(Op.Power)],
  ['square', (math, [x]) => power(math, x, 2)],
  ['cube', (math, [x]) => power(math, x, 3)],
  ['nthRoot', nthRoot],
  [
    'hypot',
    (math, operands) =>
      math.unary(
        Op.Sqrt,
        folded(Op.Add)(
          math,
          operands.map((x) => power(math, x, 2)),
        ),
      ),
  ],
  ['log', (math, [x, base]) => math.binary(Op.Divide, math.unary(Op.Log, x), math.unary(Op.Log, base))],
  ['mod', flooredModulo],
  ['normpdf', (math, operands) => math.unary(Op.Exp, logDensity(math, operands))],
  ['normcdf', ofNormal((math, z) => multiple(math, 0.5, math.unary(Op.Erfc, multiple(math, -Math.SQRT1_2, z))))],
  ['log normpdf', logDensity],
  ['log normcdf', ofNormal((math, z) => math.unary(Op.LogNormal, z))],
  ['log 1 - normcdf', ofNormal((math, z) => math.unary(Op.LogNormal, math.unary(Op.Negate, z)))],
  [
    'huber',
    (math, [r, k]) => math.binary(Op.Multiply, power(math, k, 2), math.unary(Op.Huber, math.binary(Op.Divide, r, k))),
  ],
  ['sec', reciprocalOf(Op.Cos)],
  ['csc', reciprocalOf(Op.Sin)],
  ['cot', reciprocalOf(Op.Tan)],
  ['sech', reciprocalOf(Op.Cosh)],
  ['csch', reciprocalOf(Op.Sinh)],
  ['coth', reciprocalOf(Op.Tanh)],
  ['asec', ofReciprocal(Op.Acos)],
  ['acsc', ofReciprocal(Op.Asin)],
  ['acot', ofReciprocal(Op.Atan)],
  ['asech', ofReciprocal(Op.Acosh)],
  ['acsch', ofReciprocal(Op.Asinh)],
  ['acoth', ofReciprocal(Op.Atanh)],
  ['floor', toPlaces(Op.Floor)],
  ['ceil', toPlaces(Op.Ceil)],
  ['trunc', toPlaces(Op.Trunc)],
  ['fix', toPlaces(Op.Trunc)],
  ['round', toPlaces(Op.Round)],
  ['precision', precision],
]);

export function formulaOf(name: string, dialect: Dialect): Formula | undefined {
  return name === 'round' && dialect === 'ampl' ? roundAsStored : FORMULAS.get(name);
}

const less: Formula = (math, [x, y]) => math.binary(Op.Max, math.constant(0), math.binary(Op.Subtract, x, y));
const div: Formula = (math, [x, y]) => math.unary(Op.Trunc, math.binary(Op.Divide, x, y));

// prettier-ignore
export function meaningOf(operator: ChainOperator, dialect: Dialect): Op | Formula {
  switch (operator) {
    case '+': return Op.Add;
    case '-': return Op.Subtract;
    case '*': case '.*': return Op.Multiply;
    case '/': case './': return Op.Divide;
    case 'less': return less;
    case 'div': return div;
    case 'mod': return dialect === 'ampl' ? truncatedModulo : flooredModulo;
  }
}
