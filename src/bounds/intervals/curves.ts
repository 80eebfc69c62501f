import { Op } from '../../graph/operations';
import type { Curve } from './curve';
import { COSH, RISING } from './monotone';
import { ABS, staircase } from './piecewise';
import { DIGAMMA, ERF, ERFC, GAMMA, HUBER, LOG_GAMMA, LOG_NORMAL } from './special';
import { COS, SIN, TAN } from './trigonometry';

/** The operations of one argument that are curves as they stand. The tape writes the others in terms of these. */
export const CURVES: Partial<Record<Op, Curve>> = {
  [Op.Abs]: ABS,
  [Op.Cbrt]: RISING.cbrt,
  [Op.Exp]: RISING.exp,
  [Op.Expm1]: RISING.expm1,
  [Op.Log]: RISING.log,
  [Op.Sin]: SIN,
  [Op.Cos]: COS,
  [Op.Tan]: TAN,
  [Op.Asin]: RISING.asin,
  [Op.Atan]: RISING.atan,
  [Op.Sinh]: RISING.sinh,
  [Op.Cosh]: COSH,
  [Op.Tanh]: RISING.tanh,
  [Op.Asinh]: RISING.asinh,
  [Op.Acosh]: RISING.acosh,
  [Op.Atanh]: RISING.atanh,
  [Op.Erf]: ERF,
  [Op.Erfc]: ERFC,
  [Op.LogNormal]: LOG_NORMAL,
  [Op.Huber]: HUBER,
  [Op.Gamma]: GAMMA,
  [Op.LogGamma]: LOG_GAMMA,
  [Op.Digamma]: DIGAMMA,
  ...Object.fromEntries([Op.Floor, Op.Ceil, Op.Trunc, Op.Round, Op.Sign].map((op) => [op, staircase(op)])),
};
