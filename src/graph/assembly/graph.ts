import { Flags, Ints, Reals } from '../../engine/assembly/spans';
import { arityOf, isLinearIn, Op } from '../op';

/** The arrays of an ExpressionGraph. */
export class Graph {
  constructor(
    readonly size: i32,
    readonly ops: Flags,
    readonly first: Ints,
    readonly second: Ints,
    readonly value: Reals,
  ) {}

  @inline op(node: i32): i32 {
    return i32(this.ops[node]);
  }

  @inline isConstant(node: i32): bool {
    return this.op(node) === Op.Constant;
  }

  @inline arity(node: i32): i32 {
    return i32(arityOf(this.op(node)));
  }

  @inline operand(node: i32, position: i32): i32 {
    return position === 0 ? this.first[node] : position === 1 ? this.second[node] : i32(this.value[node]);
  }

  isSquare(node: i32): bool {
    const second = this.second[node];
    if (this.op(node) === Op.Power) return this.isConstant(second) && this.value[second] === 2;
    return this.op(node) === Op.Multiply && this.first[node] === second;
  }

  /** Whether a node is a linear function of its operands. */
  @inline isLinear(node: i32): bool {
    const op = this.op(node);
    if (op < Op.Add) return isLinearIn(op, Op.Variable, Op.Variable);
    return isLinearIn(op, this.op(this.first[node]), this.op(this.second[node]));
  }
}
