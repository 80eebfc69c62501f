import { newNumbers, newRoom, Bytes, Indices, Numbers } from '../../engine/assembly/memory';
import { Reals, spanOf } from '../../engine/assembly/spans';
import { Op } from '../../graph/op';
import { apply } from '../../graph/assembly/operations';
import { update } from './last-point';
import { slopeByFirst, slopeBySecond } from './partials';

/** What an operand's error adds to its user's. An undefined slope adds nothing. */
function carried(slope: f64, bound: f64): f64 {
  const error = abs(slope) * bound;
  return isNaN(error) ? 0 : error;
}

function addTo(pairs: usize, node: i32, pair: v128): void {
  const at = pairs + (usize(node) << 4);
  v128.store(at, f64x2.add(v128.load(at), pair));
}

/** The plain evaluator's passes over the graph. */
export class Sweeps {
  /** For each node, its adjoint and the sum of the sizes of that one's terms. All are 0 between two passes. */
  readonly pairs: Numbers;
  /** The caller reads a gradient here, and then its magnitudes. */
  readonly byVariable: Numbers;
  /** The caller writes the rows' weights here, and reads what is gathered for each row and then the objective. */
  readonly byRow: Numbers;
  private readonly x: Numbers;
  private hasValues: bool = false;
  /** The third operand of each `If`. */
  private readonly third: Indices;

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
    this.pairs = newNumbers(2 * op.length);
    this.byVariable = newNumbers(2 * variableCount);
    this.x = newNumbers(variableCount);
    this.byRow = newNumbers(rows.length + 1);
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
      else values[node] = apply(operation, a, b);
    }
    return (this.hasValues = true);
  }

  gather(byNode: Numbers, objective: i32): void {
    const rows = this.rows;
    const byRow = this.byRow;
    for (let row = 0; row < rows.length; row++) byRow[row] = byNode[rows[row]];
    byRow[rows.length] = byNode[objective];
  }

  /** Leaves each node's bound at the start of `pairs`, which the caller must clear. */
  boundRounding(): void {
    const op = this.op;
    const first = this.first;
    const second = this.second;
    const values = this.values;
    const bounds = this.pairs;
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
    spanOf(this.byVariable).clear(this.byVariable.length);
    this.pass(objective, objectiveWeight, f64x2.splat(1));
    if (hasRows) for (let row = 0; row < rows.length; row++) this.pass(rows[row], y[row], f64x2.splat(1));
    // The objective is expanded before the rows, so its gradient alone needs little of the graph.
    return hasRows ? this.op.length : objective + 1;
  }

  /** Passes on the adjoints of the nodes below `end`, down to `start`. */
  backward(start: i32, end: i32): void {
    const op = this.op;
    const first = this.first;
    const second = this.second;
    const values = this.values;
    const pairs = changetype<usize>(this.pairs);
    const gradient = this.byVariable;
    const variableCount = gradient.length >> 1;
    for (let node = end - 1; node >= start; node--) {
      const pair = v128.load(pairs + (usize(node) << 4));
      if (f64x2.extract_lane(pair, 1) === 0) continue;
      v128.store(pairs + (usize(node) << 4), f64x2.splat(0));
      const operation = i32(op[node]);
      const left = first[node];
      const right = second[node];
      if (operation === Op.Variable) {
        gradient[left] += f64x2.extract_lane(pair, 0);
        gradient[variableCount + left] += f64x2.extract_lane(pair, 1);
      } else if (operation === Op.Add || operation === Op.Subtract) {
        addTo(pairs, left, pair);
        addTo(pairs, right, operation === Op.Add ? pair : f64x2.mul(pair, f64x2(-1, 1)));
      } else if (operation === Op.Multiply) {
        if (i32(op[left]) !== Op.Constant) this.pass(left, values[right], pair);
        if (i32(op[right]) !== Op.Constant) this.pass(right, values[left], pair);
      } else if (operation === Op.If) addTo(pairs, this.branchOf(node), pair);
      else if (operation !== Op.Constant) {
        const a = values[left];
        const b = operation < Op.Add ? 0 : values[right];
        if (i32(op[left]) !== Op.Constant) this.pass(left, slopeByFirst(operation, a, b, values[node]), pair);
        if (operation >= Op.Add && i32(op[right]) !== Op.Constant)
          this.pass(right, slopeBySecond(operation, a, b, values[node]), pair);
      }
    }
  }

  /** For a node whose slopes the caller chooses. It must then clear the node's pair. */
  passFrom(node: i32, operand: i32, partial: f64): void {
    const pair = v128.load(changetype<usize>(this.pairs) + (usize(node) << 4));
    if (f64x2.extract_lane(pair, 1) !== 0) this.pass(operand, partial, pair);
  }

  @inline private pass(operand: i32, partial: f64, pair: v128): void {
    if (partial !== 0) addTo(changetype<usize>(this.pairs), operand, f64x2.mul(f64x2(partial, abs(partial)), pair));
  }

  branchOf(node: i32): i32 {
    return this.values[this.first[node]] !== 0 ? this.second[node] : this.third[node];
  }
}
