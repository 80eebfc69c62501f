import type { Interval } from '../intervals/interval';
import { addDown, addUp, divideUp, multiplyDown } from '../intervals/rounding';
import { LinearForm } from './linear-form';

/** Rows Σ a·x + constant ≤ 0 that hold exactly, at every point that matters. The last column is the objective's value. */
export class Cuts {
  count = 0;
  readonly coefficients: Float64Array;
  readonly constants: Float64Array;
  private readonly form: LinearForm;

  constructor(
    readonly ranges: Interval[],
    readonly capacity: number,
  ) {
    this.coefficients = new Float64Array(capacity * ranges.length);
    this.constants = new Float64Array(capacity);
    this.form = new LinearForm(ranges.length);
  }

  /** Takes a form in the variables. False if it is of no use, or there is no room. */
  add({ weights, constant }: LinearForm, objectiveWeight: number): boolean {
    const { coefficients, count } = this;
    const last = this.ranges.length - 1;
    if (count === this.capacity) return false;
    let size = Math.abs(constant);
    for (let j = 0; j < last; j++) size += Math.abs((coefficients[count * (last + 1) + j] = weights[j]));
    coefficients[count * (last + 1) + last] = objectiveWeight;
    this.constants[count] = constant;
    if (!(size < 1e100)) return false;
    this.count++;
    return true;
  }

  /**
   * Any sum of cuts with weights y ≥ 0 is a cut, however wrong the solver that chose them (Neumaier and Shcherbina).
   * Narrowing the ranges by it gives the bound, the proof of infeasibility and the tightening by reduced costs at once.
   */
  narrowBy(y: Float64Array): boolean {
    const { ranges, coefficients, form } = this;
    const width = ranges.length;
    form.clear();
    for (let i = 0; i < this.count; i++) {
      if (!(y[i] > 0)) continue;
      form.addConstant(y[i], this.constants[i]);
      for (let j = 0; j < width; j++)
        if (coefficients[i * width + j] !== 0) form.add(j, y[i], coefficients[i * width + j], ranges[j]);
    }
    for (let j = 0; j < width; j++) form.settle(j, ranges[j]);
    return narrowByForm(form, ranges);
  }
}

/** Narrows the ranges by form ≤ 0. False if it cannot hold. */
function narrowByForm({ weights, constant }: LinearForm, ranges: Interval[]): boolean {
  let least = constant;
  let unbounded = -1;
  for (let j = 0; j < ranges.length; j++) {
    const term = multiplyDown(weights[j], weights[j] > 0 ? ranges[j].lo : ranges[j].hi);
    if (!Number.isFinite(weights[j]) || (term === -Infinity && unbounded >= 0)) return true;
    if (term === -Infinity) unbounded = j;
    else least = addDown(least, term);
  }
  if (unbounded < 0 && least > 0) return false;
  for (let j = 0; j < ranges.length; j++) {
    if (weights[j] === 0 || (unbounded >= 0 && j !== unbounded)) continue;
    const range = ranges[j];
    const room = divideUp(-least, Math.abs(weights[j]));
    if (weights[j] > 0) range.clip(NaN, addUp(unbounded < 0 ? range.lo : 0, room));
    else range.clip(addDown(unbounded < 0 ? range.hi : 0, -room), NaN);
    if (range.isEmpty) return false;
  }
  return true;
}
