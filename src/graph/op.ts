// Both TypeScript and AssemblyScript read this file.

/** Ordered by arity. Tests give 1 or 0. Other functions are written in terms of these. */
export const enum Op {
  Constant,
  Variable,

  Negate,
  Abs,
  Sqrt,
  Cbrt,
  Exp,
  Expm1,
  Log,
  Log1p,
  Log10,
  Log2,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  Erf,
  Erfc,
  /** log Φ, of the standard normal distribution. */
  LogNormal,
  /** With its corner at 1. */
  Huber,
  Gamma,
  LogGamma,
  /** Only the formulas of derivatives hold it. */
  Digamma,
  Floor,
  Ceil,
  Trunc,
  /** Halves go away from zero. */
  Round,
  Sign,
  Not,

  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Atan2,
  Min,
  Max,
  Less,
  LessOrEqual,
  Equal,
  And,
  Or,

  /** Only the branch taken needs to be defined. */
  If,
}

export function arityOf(op: Op): number {
  return op <= Op.Variable ? 0 : op < Op.Add ? 1 : op < Op.If ? 2 : 3;
}

/** Whether an operation is a linear function of its operands. `first` and `second` are their operations. */
export function isLinearIn(op: Op, first: Op, second: Op): boolean {
  if (op === Op.Multiply) return first === Op.Constant || second === Op.Constant;
  if (op === Op.Divide) return second === Op.Constant;
  return op === Op.Add || op === Op.Subtract || op === Op.Negate;
}
