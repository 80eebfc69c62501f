import { Kind, type Cell } from '../cell';
import type { Tape } from '../tape';
import type { Facets } from './facets';
import type { LinearForm } from './linear-form';

/**
 * Replaces each of these cells in the form by a facet, users first, until only variables are left. Weights that meet
 * in a shared cell cancel there. `taken` receives the weight that each cell had.
 */
export function substitute(form: LinearForm, cells: Cell[], facets: Facets, tape: Tape, taken?: Float64Array): void {
  for (let c = cells.length - 1; c >= 0; c--) {
    const cell = cells[c];
    const { index, operands } = cell;
    const weight = form.settle(index, cell.value);
    if (taken) taken[index] = weight;
    if (weight === 0) continue;
    form.weights[index] = 0;
    tape.work += operands.length;
    if (cell.kind === Kind.Linear) {
      form.addConstant(weight, weight > 0 ? cell.offset.lo : cell.offset.hi);
      for (let k = 0; k < operands.length; k++) {
        const { lo, hi } = cell.coefficients[k];
        form.add(operands[k].index, weight, lo, operands[k].value);
        if (hi > lo) form.addDoubt(operands[k].index, Math.abs(weight) * (hi - lo));
      }
      continue;
    }
    const { first, second, offset } = (weight > 0 ? facets.below : facets.above)[index];
    form.addConstant(Math.abs(weight), offset);
    if (first !== 0) form.add(operands[0].index, weight, first, operands[0].value);
    if (second !== 0) form.add(operands[1].index, weight, second, operands[1].value);
  }
  for (let j = 0; j < tape.box.length; j++) form.settle(j, tape.box[j]);
}
