import type { Span } from '../language/source';
import { applyOperation, arityOf, Op } from './operations';

/** An index into an ExpressionGraph. */
export type NodeId = number;

const INITIAL_CAPACITY = 1024;
const FAST_GROWTH = 2 ** 21;

function grown<T extends Uint8Array | Int32Array | Float64Array>(array: T, capacity: number): T {
  const larger = new (array.constructor as new (length: number) => T)(capacity);
  larger.set(array);
  return larger;
}

/**
 * Every expression of a model, in parallel typed arrays. Operands always come before their users, so
 * one loop evaluates the graph and nothing needs recursion. A node may have many users.
 */
export class ExpressionGraph {
  size = 0;
  op = new Uint8Array(INITIAL_CAPACITY);
  /** The first operand, or a variable's index. */
  first = new Int32Array(INITIAL_CAPACITY);
  second = new Int32Array(INITIAL_CAPACITY);
  /** A constant's value, or the third operand of `If`. */
  value = new Float64Array(INITIAL_CAPACITY);
  /** An index into `spans`, or -1. */
  origin = new Int32Array(INITIAL_CAPACITY);
  readonly spans: Span[] = [];
  /** The constants that were squares of terms in the variables, such as (0·a − y)². True if one includes a weight. */
  readonly foldedSquares = new Map<NodeId, boolean>();

  /** Registers a place in the source once, for all the nodes that it expands to. */
  addOrigin(span: Span): number {
    return this.spans.push(span) - 1;
  }

  constant(value: number, origin = -1): NodeId {
    return this.append(Op.Constant, -1, -1, value, origin);
  }

  variable(index: number, origin = -1): NodeId {
    return this.append(Op.Variable, index, -1, 0, origin);
  }

  unary(op: Op, operand: NodeId, origin = -1): NodeId {
    if (this.isConstant(operand)) return this.constant(applyOperation(op, this.value[operand], 0), origin);
    return this.append(op, operand, -1, 0, origin);
  }

  binary(op: Op, left: NodeId, right: NodeId, origin = -1): NodeId {
    if (this.isConstant(left) && this.isConstant(right)) {
      return this.constant(applyOperation(op, this.value[left], this.value[right]), origin);
    }
    return this.append(op, left, right, 0, origin);
  }

  conditional(condition: NodeId, whenTrue: NodeId, whenFalse: NodeId, origin = -1): NodeId {
    if (this.isConstant(condition)) return this.value[condition] !== 0 ? whenTrue : whenFalse;
    return this.append(Op.If, condition, whenTrue, whenFalse, origin);
  }

  /** The same nodes, to be renumbered or replaced by constants. It is full, so adding a node ends the sharing. */
  copy(): ExpressionGraph {
    const { size, op, first, second, value, origin, spans } = this;
    const own = { op: op.slice(0, size), first: first.slice(0, size), value: value.slice(0, size) };
    const shared = { size, spans, second: second.subarray(0, size), origin: origin.subarray(0, size) };
    return Object.assign(new ExpressionGraph(), own, shared);
  }

  /** Whether the last three blocks of this length are the same operations, on operands that move by equal steps. */
  endsInPattern(length: number): boolean {
    const { op, first, second, size } = this;
    for (let node = size - length; node < size; node++) {
      const [before, earlier] = [node - length, node - 2 * length];
      if (op[node] === Op.Constant || op[node] === Op.If || op[node] !== op[before] || op[node] !== op[earlier])
        return false;
      if ([first, second].some((operand) => operand[node] + operand[earlier] !== 2 * operand[before])) return false;
    }
    return true;
  }

  /** Adds `count` more such blocks. */
  continuePattern(length: number, count: number): void {
    const [start, end] = [this.size, this.size + count * length];
    if (end > this.op.length) this.reserve(Math.max(end, 2 * start));
    const { op, first, second, origin } = this;
    for (let node = start; node < end; node++) {
      first[node] = 2 * first[node - length] - first[node - 2 * length];
      second[node] = 2 * second[node - length] - second[node - 2 * length];
    }
    for (let done = length; done < end - start + length; done *= 2)
      for (const same of [op, origin])
        same.copyWithin(start - length + done, start - length, Math.min(start - length + done, end - done));
    this.size = end;
  }

  isConstant(node: NodeId): boolean {
    return this.op[node] === Op.Constant;
  }

  arity(node: NodeId): number {
    return arityOf(this.op[node]);
  }

  operand(node: NodeId, position: number): NodeId {
    return position === 0 ? this.first[node] : position === 1 ? this.second[node] : this.value[node];
  }

  spanOf(node: NodeId): Span | undefined {
    return this.origin[node] < 0 ? undefined : this.spans[this.origin[node]];
  }

  private append(op: Op, first: number, second: number, value: number, origin: number): NodeId {
    if (this.size === this.op.length) this.reserve((this.size < FAST_GROWTH ? 4 : 2) * this.size + 1);
    const node = this.size++;
    this.op[node] = op;
    this.first[node] = first;
    this.second[node] = second;
    // A page that holds no constant is never written, and so takes no memory.
    if (op === Op.Constant || op === Op.If) this.value[node] = value;
    this.origin[node] = origin;
    return node;
  }

  /** Room that is never written costs next to nothing, while each regrowth copies everything. */
  reserve(capacity: number): void {
    if (capacity <= this.op.length) return;
    this.op = grown(this.op, capacity);
    this.first = grown(this.first, capacity);
    this.second = grown(this.second, capacity);
    this.value = grown(this.value, capacity);
    this.origin = grown(this.origin, capacity);
  }
}
