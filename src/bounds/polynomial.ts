import { Kind, type Cell } from './cell';
import { asWholePower, exactProduct } from './cell-table';
import { ONE, type Interval } from './intervals/interval';

const MAX_TERMS = 400;
const MAX_EXPONENT = 12;
const MAX_DEPTH = 60;

export interface Factor {
  cell: Cell;
  exponent: number;
}

/** Monomials by their factors. A cell that is no sum, product or whole power counts as an unknown of its own. */
export type Polynomial = Map<string, { coefficient: Interval; factors: Factor[] }>;

export const keyOfFactors = (factors: Factor[]): string =>
  factors.map(({ cell, exponent }) => `${cell.index}^${exponent}`).join();

const monomial = (coefficient: Interval, factors: Factor[] = []): Polynomial =>
  new Map([[keyOfFactors(factors), { coefficient, factors }]]);

/** Adds a·b to `sum`. */
function addProduct(sum: Polynomial, a: Polynomial, b: Polynomial): Polynomial | undefined {
  if (a.size * b.size > 4 * MAX_TERMS) return undefined;
  for (const left of a.values()) {
    for (const right of b.values()) {
      const exponents = new Map<Cell, number>();
      for (const { cell, exponent } of [...left.factors, ...right.factors])
        exponents.set(cell, (exponents.get(cell) ?? 0) + exponent);
      const factors = [...exponents]
        .map(([cell, exponent]) => ({ cell, exponent }))
        .sort((p, q) => p.cell.index - q.cell.index);
      const coefficient = exactProduct(left.coefficient, right.coefficient);
      const known = sum.get(keyOfFactors(factors));
      sum.set(keyOfFactors(factors), {
        coefficient: known ? coefficient.sum(coefficient, known.coefficient) : coefficient,
        factors,
      });
    }
  }
  return sum.size > MAX_TERMS ? undefined : sum;
}

/** The cell multiplied out, unless that is long. */
export function expand(root: Cell): Polynomial | undefined {
  const known = new Map<Cell, Polynomial | undefined>();
  const visit = (cell: Cell, depth: number): Polynomial | undefined => {
    if (!known.has(cell)) known.set(cell, depth > MAX_DEPTH ? undefined : multiplyOut(cell, depth + 1));
    return known.get(cell);
  };
  const multiplyOut = (cell: Cell, depth: number): Polynomial | undefined => {
    const [base, exponent] = asWholePower(cell);
    const isPower = exponent > 1 && exponent <= MAX_EXPONENT;
    if (cell.kind !== Kind.Linear && cell.kind !== Kind.Product && !isPower)
      return monomial(ONE, [{ cell, exponent: 1 }]);
    let result: Polynomial | undefined = monomial(cell.kind === Kind.Linear ? cell.offset : ONE);
    for (const [k, operand] of (isPower ? new Array<Cell>(exponent).fill(base) : cell.operands).entries()) {
      const part = visit(operand, depth);
      if (!part || !result) return undefined;
      result =
        cell.kind === Kind.Linear
          ? addProduct(result, monomial(cell.coefficients[k]), part)
          : addProduct(new Map(), result, part);
    }
    return result;
  };
  return visit(root, 0);
}
