import { List } from '../../engine/assembly/list';
import { Indices } from '../../engine/assembly/memory';
import { Op } from '../../graph/op';
import { INPUT_TOKEN, MAX_RULED_POWER, POWER_TOKEN } from '../tokens';
import { Graph } from '../../graph/assembly/graph';

/** Sorts small expressions by shape, so that all members of an indexed family share one kernel. */
export class ShapeTable {
  /** Where each shape begins in `tokens`, and where the last ends. */
  readonly start: List<i32> = new List<i32>();
  readonly tokens: List<i32> = new List<i32>();
  private readonly latestByHash: Map<i32, i32> = new Map<i32, i32>();
  /** For each shape, the one before it with the same hash, or -1. */
  private readonly earlier: List<i32> = new List<i32>();
  private firstInput: i32 = 0;

  /** `slots` gives the place in the value vector of each node that is an input, else -1. */
  constructor(
    private readonly graph: Graph,
    private readonly slots: Indices,
    private readonly inputs: List<i32>,
    private readonly constants: List<f64>,
  ) {
    this.start.push(0);
  }

  /** Appends the expression's distinct inputs and its constants to their lists, and returns its shape. */
  add(node: i32): i32 {
    const tokens = this.tokens;
    const from = tokens.length;
    this.firstInput = this.inputs.length;
    this.readOperation(node);

    let hash = 0;
    for (let k = from; k < tokens.length; k++) hash = hash * 251 + tokens.data[k];
    const latest = this.latestByHash.has(hash) ? this.latestByHash.get(hash) : -1;
    for (let shape = latest; shape >= 0; shape = this.earlier.data[shape]) {
      if (!this.matches(shape, from)) continue;
      tokens.length = from;
      return shape;
    }
    this.latestByHash.set(hash, this.earlier.length);
    this.earlier.push(latest);
    this.start.push(tokens.length);
    return this.earlier.length - 1;
  }

  private matches(shape: i32, from: i32): bool {
    const tokens = this.tokens.data;
    const start = this.start.data[shape];
    const length = this.tokens.length - from;
    if (this.start.data[shape + 1] - start !== length) return false;
    for (let k = 0; k < length; k++) if (tokens[start + k] !== tokens[from + k]) return false;
    return true;
  }

  private readOperation(node: i32): void {
    const graph = this.graph;
    const op = graph.op(node);
    this.readOperand(graph.first[node]);
    if (op === Op.Power && graph.isConstant(graph.second[node])) {
      const power = graph.value[graph.second[node]];
      if (power >= 1 && power <= MAX_RULED_POWER && power === floor(power)) {
        this.tokens.push(POWER_TOKEN + i32(power));
        return;
      }
    }
    for (let position = 1; position < graph.arity(node); position++) this.readOperand(graph.operand(node, position));
    this.tokens.push(op);
  }

  private readOperand(node: i32): void {
    const slot = this.slots[node];
    if (slot >= 0) {
      const inputs = this.inputs;
      let position = this.firstInput;
      while (position < inputs.length && inputs.data[position] !== slot) position++;
      if (position === inputs.length) inputs.push(slot);
      this.tokens.push(INPUT_TOKEN + position - this.firstInput);
    } else if (this.graph.isConstant(node)) {
      this.constants.push(this.graph.value[node]);
      this.tokens.push(Op.Constant);
    } else {
      this.readOperation(node);
    }
  }
}
