import { newNumbers, newRoom, Bytes, Indices, Numbers } from '../../engine/assembly/memory';
import { Reals, spanOf } from '../../engine/assembly/spans';
import { Op } from '../../graph/op';
import { applyOperation } from '../../graph/assembly/host';
import { firstPartial, secondPartial } from './host';
import { update } from './last-point';

function slopeByFirst(op: i32, a: f64, b: f64, v: f64): f64 {
  if (op === Op.Multiply) return b;
  return op === Op.Power && b === 2 ? 2 * a : firstPartial(op, a, b, v);
}

function slopeBySecond(op: i32, a: f64, b: f64, v: f64): f64 {
  return op === Op.Multiply ? a : secondPartial(op, a, b, v);
}

/** What an operand's error adds to its user's. An undefined slope adds nothing. */
function carried(slope: f64, bound: f64): f64 {
  const error = abs(slope) * bound;
  return isNaN(error) ? 0 : error;
}

/** The plain evaluator's passes over the graph. */
export class Sweeps {
  readonly adjoints: Numbers;
  /** Beside each adjoint, the sum of the sizes of its terms. */
  readonly magnitudes: Numbers;
  /** The caller reads a gradient here, and then its magnitudes. */
  readonly byVariable: Numbers;
  /** The caller writes the rows' weights here. */
  readonly byRow: Numbers;
  private readonly x: Numbers;
  private hasValues: bool = false;
  /** The third operand of each `If`. */
  private readonly third: Indices;
  /** The nodes from this one on have no derivative to clear. */
  private swept: i32;

  /** `values` comes as the graph's `value`, so the constants are in place. */
  constructor(
    private readonly op: Bytes,
    private readonly first: Indices,
    private readonly second: Indices,
    readonly values: Numbers,
    private readonly rows: Indices,
    variableCount: i32,
  ) {
    const third = changetype<Indices>(newRoom(4 * op.length));
    for (let node = 0; node < op.length; node++) if (i32(op[node]) === Op.If) third[node] = i32(values[node]);
    this.third = third;
    this.swept = op.length;
    this.adjoints = changetype<Numbers>(newRoom(8 * op.length));
    this.magnitudes = changetype<Numbers>(newRoom(8 * op.length));
    this.byVariable = newNumbers(2 * variableCount);
    this.x = newNumbers(variableCount);
    this.byRow = newNumbers(rows.length);
  }

  forward(point: Reals): bool {
    if (!update(spanOf(this.x), point, this.x.length) && this.hasValues) return false;
    const op = this.op;
    const first = this.first;
    const second = this.second;
    const values = this.values;
    const x = this.x;
    for (let node = 0, size = op.length; node < size; node++) {
      const operation = i32(op[node]);
      if (operation === Op.Constant) continue;
      if (operation === Op.Variable) {
        values[node] = x[first[node]];
        continue;
      }
      const a = values[first[node]];
      const b = operation < Op.Add ? 0 : values[second[node]];
      if (operation === Op.Add) values[node] = a + b;
      else if (operation === Op.Subtract) values[node] = a - b;
      else if (operation === Op.Multiply) values[node] = a * b;
      else if (operation === Op.Power && b === 2) values[node] = a * a;
      else if (operation === Op.If) values[node] = isNaN(a) ? NaN : values[this.branchOf(node)];
      else values[node] = applyOperation(operation, a, b);
    }
    return (this.hasValues = true);
  }

  /** Leaves each node's bound in `magnitudes`. */
  boundRounding(): void {
    const op = this.op;
    const first = this.first;
    const second = this.second;
    const values = this.values;
    const bounds = this.magnitudes;
    this.swept = op.length;
    for (let node = 0, size = op.length; node < size; node++) {
      const operation = i32(op[node]);
      let bound = abs(values[node]);
      if (operation === Op.Constant) bound = 0;
      else if (operation === Op.If) bound = bounds[this.branchOf(node)];
      else if (operation === Op.Add || operation === Op.Subtract)
        bound = bound + bounds[first[node]] + bounds[second[node]];
      else if (operation !== Op.Variable) {
        const a = values[first[node]];
        const b = operation < Op.Add ? 0 : values[second[node]];
        bound += carried(slopeByFirst(operation, a, b, values[node]), bounds[first[node]]);
        if (operation >= Op.Add && i32(op[second[node]]) !== Op.Constant)
          bound += carried(slopeBySecond(operation, a, b, values[node]), bounds[second[node]]);
      }
      bounds[node] = isFinite(bound) ? bound : 0;
    }
  }

  /** Begins a gradient. Returns the number of nodes that it can reach. */
  seed(objective: i32, objectiveWeight: f64, hasRows: bool): i32 {
    const rows = this.rows;
    const y = this.byRow;
    this.adjoints.fill(0, 0, this.swept);
    this.magnitudes.fill(0, 0, this.swept);
    this.byVariable.fill(0);
    this.pass(objective, objectiveWeight, 1, 1);
    if (hasRows) for (let row = 0; row < rows.length; row++) this.pass(rows[row], y[row], 1, 1);
    // The objective is expanded before the rows, so its gradient alone needs little of the graph.
    return (this.swept = hasRows ? this.op.length : objective + 1);
  }

  /** Passes on the adjoints of the nodes below `end`, down to `start`. */
  backward(start: i32, end: i32): void {
    const op = this.op;
    const first = this.first;
    const second = this.second;
    const values = this.values;
    const adjoints = this.adjoints;
    const magnitudes = this.magnitudes;
    const gradient = this.byVariable;
    const variableCount = gradient.length >> 1;
    for (let node = end - 1; node >= start; node--) {
      const operation = i32(op[node]);
      const magnitude = magnitudes[node];
      if (magnitude === 0 || operation === Op.Constant) continue;
      const adjoint = adjoints[node];
      const left = first[node];
      const right = second[node];
      if (operation === Op.Variable) {
        gradient[left] += adjoint;
        gradient[variableCount + left] += magnitude;
      } else if (operation === Op.Add || operation === Op.Subtract) {
        adjoints[left] += adjoint;
        adjoints[right] += operation === Op.Add ? adjoint : -adjoint;
        magnitudes[left] += magnitude;
        magnitudes[right] += magnitude;
      } else if (operation === Op.If) this.pass(this.branchOf(node), 1, adjoint, magnitude);
      else {
        const a = values[left];
        const b = operation < Op.Add ? 0 : values[right];
        this.pass(left, slopeByFirst(operation, a, b, values[node]), adjoint, magnitude);
        if (operation >= Op.Add && i32(op[right]) !== Op.Constant)
          this.pass(right, slopeBySecond(operation, a, b, values[node]), adjoint, magnitude);
      }
    }
  }

  /** For a node whose slope the caller chooses. */
  passFrom(node: i32, operand: i32, partial: f64): void {
    const magnitude = this.magnitudes[node];
    if (magnitude !== 0) this.pass(operand, partial, this.adjoints[node], magnitude);
  }

  private pass(operand: i32, partial: f64, adjoint: f64, magnitude: f64): void {
    if (partial === 0) return;
    const adjoints = this.adjoints;
    const magnitudes = this.magnitudes;
    adjoints[operand] += partial * adjoint;
    magnitudes[operand] += abs(partial) * magnitude;
  }

  branchOf(node: i32): i32 {
    return this.values[this.first[node]] !== 0 ? this.second[node] : this.third[node];
  }
}
