import { Kind, type Cell } from '../cell';
import { asWholePower } from '../cell-table';
import { Interval } from '../intervals/interval';
import { power } from '../intervals/powers';
import type { Factor } from '../polynomial';
import type { Contractor, Tape } from '../tape';
import type { Propagation } from './propagation';

const MAX_MONOMIALS = 100;
const [PRODUCT, WORK] = [new Interval(), new Interval()];

/** multiple = divisor·Π rest. */
interface Division {
  multiple: Cell;
  divisor: Cell;
  rest: Factor[];
}

function findDivisions({ cells }: Tape): Division[] {
  const monomials = cells
    .filter((cell) => cell.kind === Kind.Product)
    .slice(0, MAX_MONOMIALS)
    .map((cell) => ({ cell, exponents: exponentsOf(cell) }));
  return monomials.flatMap(({ cell: multiple, exponents }) =>
    monomials.flatMap(({ cell: divisor, exponents: own }) => {
      const divides = [...own].every(([cell, exponent]) => exponent <= (exponents.get(cell) ?? 0));
      const rest = [...exponents].map(([cell, exponent]) => ({ cell, exponent: exponent - (own.get(cell) ?? 0) }));
      return divides && divisor !== multiple && !multiple.operands.includes(divisor)
        ? [{ multiple, divisor, rest }]
        : [];
    }),
  );
}

function exponentsOf(product: Cell): Map<Cell, number> {
  const exponents = new Map<Cell, number>();
  const pending = [product];
  for (const cell of pending) {
    const [base, exponent] = asWholePower(cell);
    if (cell.kind === Kind.Product && pending.length < MAX_MONOMIALS) pending.push(...cell.operands);
    else exponents.set(base, (exponents.get(base) ?? 0) + exponent);
  }
  return exponents;
}

/** A row that bounds x·z also bounds (x·y)·z, though that is not how it is bracketed. */
export class SharedFactors implements Contractor {
  private readonly divisions: Division[];

  constructor(
    private readonly tape: Tape,
    private readonly propagation: Propagation,
  ) {
    this.divisions = findDivisions(tape);
  }

  contract(): boolean {
    const { propagation, divisions } = this;
    if (divisions.length === 0 || this.tape.isBounded) return true;
    if (!propagation.contract()) return false;
    for (const { multiple, divisor, rest } of divisions) {
      if (!propagation.isNeeded[multiple.index] || !propagation.isNeeded[divisor.index]) continue;
      PRODUCT.copy(divisor.value);
      for (const { cell, exponent } of rest) PRODUCT.product(PRODUCT, power(cell.value, exponent, WORK));
      if (multiple.value.meet(PRODUCT).isEmpty) return false;
    }
    this.tape.work += 4 * divisions.length;
    return propagation.contract(undefined, true);
  }
}
