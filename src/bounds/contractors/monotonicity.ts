import type { IntervalDerivatives } from '../derivatives';
import type { Contractor, Tape } from '../tape';

/**
 * If a variable can move one way all over the box without raising the objective or nearing a limit that is in doubt,
 * a best point lies on that face. The variable is fixed there.
 */
export class Monotonicity implements Contractor {
  private readonly mayFall: Uint8Array;
  private readonly mayRise: Uint8Array;

  constructor(
    private readonly tape: Tape,
    private readonly derivatives: IntervalDerivatives,
  ) {
    this.mayFall = new Uint8Array(tape.box.length);
    this.mayRise = new Uint8Array(tape.box.length);
  }

  contract(): boolean {
    const { tape, derivatives, mayFall, mayRise } = this;
    const { box, rows } = tape;
    tape.enclose();
    derivatives.takePartials();
    mayFall.fill(1);
    mayRise.fill(1);
    for (let i = 0; i < rows.length; i++) {
      const { cell, limits, variables } = rows[i];
      const mustNotRise = i === 0 || !(cell.value.hi <= limits.hi);
      const mustNotFall = i > 0 && !(cell.value.lo >= limits.lo);
      // Even a row that holds wherever it has a value may lack one.
      const isRegular = derivatives.gradientOf(rows[i]);
      for (let k = 0; k < variables.length; k++) {
        const j = variables[k];
        const { lo, hi } = derivatives.adjoints[j];
        if (!isRegular && lo === -Infinity && hi === Infinity) mayFall[j] = mayRise[j] = 0;
        if ((mustNotRise && !(lo >= 0)) || (mustNotFall && !(hi <= 0))) mayFall[j] = 0;
        if ((mustNotRise && !(hi <= 0)) || (mustNotFall && !(lo >= 0))) mayRise[j] = 0;
      }
    }
    for (let j = 0; j < box.length; j++) {
      if (mayFall[j] && mayRise[j]) box[j].set(box[j].centre);
      else if (mayFall[j] && box[j].lo > -Infinity) box[j].set(box[j].lo);
      else if (mayRise[j] && box[j].hi < Infinity) box[j].set(box[j].hi);
    }
    return true;
  }
}
