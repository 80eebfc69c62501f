import { List } from '../../engine/assembly/list';
import { newIndices, Bytes, Indices } from '../../engine/assembly/memory';
import { Reals } from '../../engine/assembly/spans';
import { Work } from '../../engine/assembly/work-meter';
import { Graph } from '../../graph/assembly/graph';
import { apply } from '../../graph/assembly/operations';
import { Op } from '../../graph/op';
import { Degree } from '../convexity/degree';

export class Terms {
  readonly nodes: List<i32> = new List<i32>();
  readonly weights: List<f64> = new List<f64>();
  /** Those that are still to be read. */
  readonly pendingNodes: List<i32> = new List<i32>();
  readonly pendingWeights: List<f64> = new List<f64>();

  @inline putOff(node: i32, weight: f64): void {
    this.pendingNodes.push(node);
    this.pendingWeights.push(weight);
  }
}

/** Each node's degree as a polynomial. The graph's `value` gains those of the nodes that fixed variables make constant. */
export class Facts {
  readonly degrees: Bytes;
  /** Room for a quadratic form to number the variables and the constant 1. It is 0 in between. */
  readonly places: Indices;
  /** Each shared node of a sum is read once for each user, so reading has a limit. */
  visitsLeft: f64;

  constructor(
    readonly graph: Graph,
    lower: Reals,
    upper: Reals,
    variableCount: i32,
  ) {
    const degrees = new StaticArray<u8>(graph.size);
    this.degrees = degrees;
    this.places = newIndices(variableCount + 1);
    this.visitsLeft = 1e6 + 20 * f64(graph.size);
    for (let node = 0; node < graph.size; node++) {
      const op = graph.op(node);
      const j = graph.first[node];
      if (op > Op.Variable) degrees[node] = u8(min<i32>(this.degreeOf(node), Degree.Other));
      else if (op === Op.Variable && lower[j] === upper[j]) graph.value[node] = lower[j];
      else if (op === Op.Variable) degrees[node] = u8(Degree.Affine);
    }
  }

  @inline isConstant(node: i32): bool {
    return i32(this.degrees[node]) === Degree.Constant;
  }

  private degreeOf(node: i32): i32 {
    const graph = this.graph;
    const op = graph.op(node);
    const a = graph.first[node];
    const b = op < Op.Add ? a : graph.second[node];
    const ofFirst = i32(this.degrees[a]);
    const ofSecond = i32(this.degrees[b]);
    if (op === Op.If) return Degree.Other;
    if (ofFirst + ofSecond === 0) {
      graph.value[node] = apply(op, graph.value[a], graph.value[b]);
      return Degree.Constant;
    }
    if (op === Op.Add || op === Op.Subtract || op === Op.Negate) return max(ofFirst, ofSecond);
    if (op === Op.Multiply) return ofFirst + ofSecond;
    if (ofSecond !== Degree.Constant) return Degree.Other;
    const isPolynomial = op === Op.Power && (graph.value[b] === 1 || graph.value[b] === 2);
    return op === Op.Divide ? ofFirst : isPolynomial ? i32(graph.value[b]) * ofFirst : Degree.Other;
  }

  /** Adds the terms of a sum that are no sums themselves, in the order written. False if it is too long to read. */
  addTerms(terms: Terms, root: i32, rootWeight: f64, least: i32, most: i32): bool {
    const pendingNodes = terms.pendingNodes;
    const pendingWeights = terms.pendingWeights;
    for (terms.putOff(root, 1); pendingNodes.length > 0;) {
      if (this.visitsLeft-- <= 0) return false;
      Work.spend(8);
      pendingWeights.length = --pendingNodes.length;
      const node = pendingNodes.data[pendingNodes.length];
      const weight = pendingWeights.data[pendingNodes.length];
      const degree = i32(this.degrees[node]);
      if (degree < least || this.putOffParts(terms, node, weight) || degree > most) continue;
      terms.nodes.push(node);
      terms.weights.push(rootWeight * weight);
    }
    return true;
  }

  /** False unless the node is linear in its operands. */
  private putOffParts(terms: Terms, node: i32, weight: f64): bool {
    const graph = this.graph;
    const op = graph.op(node);
    if (op <= Op.Variable || this.isConstant(node)) return false;
    const value = graph.value;
    const a = graph.first[node];
    const b = graph.second[node];
    if (op === Op.Add || op === Op.Subtract) {
      terms.putOff(b, op === Op.Add ? weight : -weight);
      terms.putOff(a, weight);
    } else if (op === Op.Negate) terms.putOff(a, -weight);
    else if (op === Op.Multiply && this.isConstant(a)) terms.putOff(b, weight * value[a]);
    else if (op === Op.Multiply && this.isConstant(b)) terms.putOff(a, weight * value[b]);
    else if (op === Op.Divide && this.isConstant(b)) terms.putOff(a, weight * (1 / value[b]));
    else if (op === Op.Power && this.isConstant(b) && value[b] === 1) terms.putOff(a, weight);
    else if (op === Op.If && this.isConstant(a) && !isNaN(value[a]))
      terms.putOff(value[a] !== 0 ? b : i32(value[node]), weight);
    else return false;
    return true;
  }
}
