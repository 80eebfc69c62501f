import { List } from '../../engine/assembly/list';
import { newIndices, newNumbers, Indices, Numbers } from '../../engine/assembly/memory';
import { Work } from '../../engine/assembly/work-meter';
import { Op } from '../../graph/op';
import { Graph } from '../../graph/assembly/graph';
import { ShapeTable } from './shapes';

/** Nodes, each with a coefficient. */
class Terms {
  readonly nodes: List<i32> = new List<i32>();
  readonly coefficients: List<f64> = new List<f64>();

  push(node: i32, coefficient: f64): void {
    this.nodes.push(node);
    this.coefficients.push(coefficient);
  }

  keep(count: i32): void {
    this.nodes.length = count;
    this.coefficients.length = count;
  }
}

/** Reads the graph into sums. chain.ts says what the fields hold. */
export class Sums {
  readonly offsets: Numbers;
  readonly edgeStart: Indices;
  readonly linearEnd: Indices;
  readonly elementStart: Indices;
  readonly inputs: List<i32>;
  readonly partials: List<f64>;
  readonly constants: List<f64>;
  readonly elementShape: List<i32>;
  readonly elementInput: List<i32>;
  readonly elementConstant: List<i32>;
  readonly shapes: ShapeTable;
  private readonly pending: Terms = new Terms();
  private readonly nonlinear: Terms = new Terms();

  constructor(
    private readonly graph: Graph,
    readonly slots: Indices,
    readonly variableCount: i32,
    count: i32,
  ) {
    const inputs = new List<i32>(slots.length);
    const constants = new List<f64>(slots.length >> 1);
    this.offsets = newNumbers(count);
    this.edgeStart = newIndices(count + 1);
    this.linearEnd = newIndices(count);
    this.elementStart = newIndices(count + 1);
    this.inputs = inputs;
    this.partials = new List<f64>(slots.length);
    this.constants = constants;
    this.elementShape = new List<i32>(slots.length >> 1);
    this.elementInput = new List<i32>(slots.length >> 1);
    this.elementConstant = new List<i32>(slots.length >> 1);
    this.shapes = new ShapeTable(graph, slots, inputs, constants);
  }

  /** The sums are read in order. */
  read(sum: i32, root: i32): void {
    const offsets = this.offsets;
    const linearEnd = this.linearEnd;
    const edgeStart = this.edgeStart;
    const elementStart = this.elementStart;
    offsets[sum] = this.readLinearPart(root, this.variableCount + sum);
    linearEnd[sum] = this.inputs.length;
    this.readElements();
    edgeStart[sum + 1] = this.inputs.length;
    elementStart[sum + 1] = this.elementShape.length;
  }

  /** Records the linear terms under `root`, sets the others aside, and returns the constant term. */
  private readLinearPart(root: i32, ownSlot: i32): f64 {
    const graph = this.graph;
    const value = graph.value;
    const pending = this.pending;
    let offset: f64 = 0;
    let node = root;
    let coefficient: f64 = 1;
    this.nonlinear.keep(0);
    while (true) {
      const op = graph.op(node);
      const slot = this.slots[node];
      Work.spend(4);
      if (slot >= 0 && slot !== ownSlot) {
        this.inputs.push(slot);
        this.partials.push(coefficient);
      } else if (op === Op.Constant) offset += coefficient * value[node];
      else if (!graph.isLinear(node)) this.nonlinear.push(node, coefficient);
      else {
        const second = graph.second[node];
        node = graph.first[node];
        if (op === Op.Negate) coefficient = -coefficient;
        else if (op === Op.Divide) coefficient /= value[second];
        else if (op !== Op.Multiply) pending.push(second, op === Op.Add ? coefficient : -coefficient);
        else if (graph.isConstant(node)) {
          coefficient *= value[node];
          node = second;
        } else coefficient *= value[second];
        continue;
      }
      const top = pending.nodes.length - 1;
      if (top < 0) return offset;
      node = pending.nodes.data[top];
      coefficient = pending.coefficients.data[top];
      pending.keep(top);
    }
  }

  private readElements(): void {
    const nodes = this.nonlinear.nodes;
    for (let k = 0; k < nodes.length; k++) {
      Work.spend(40);
      this.elementInput.push(this.inputs.length);
      this.elementConstant.push(this.constants.length);
      this.constants.push(this.nonlinear.coefficients.data[k]);
      this.elementShape.push(this.shapes.add(nodes.data[k]));
    }
    while (this.partials.length < this.inputs.length) this.partials.push(0);
  }
}
