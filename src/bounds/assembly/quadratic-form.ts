import { List } from '../../engine/assembly/list';
import { newIndices, newNumbers, Indices, Numbers } from '../../engine/assembly/memory';
import { Op } from '../../graph/op';
import { Degree, ROUNDING } from '../convexity/degree';
import { Facts, Terms } from './facts';

/** A term this small beside the diagonal could hide in the allowance for rounding, as the last does in 1e12·(x − y)² − 0.01·x². */
const FAINT = 1e-9;

/** Stands for the constant 1 among the variables. */
const ONE = -1;

/** A lower triangle with a unit diagonal, by columns, each of which begins with its diagonal entry. */
export class ScaledForm {
  constructor(
    readonly columnStart: Indices,
    readonly rowIndex: Indices,
    readonly values: Numbers,
    /** The variable of each column, or −1 for the constant 1, and its diagonal entry before scaling. */
    readonly unknowns: Indices,
    readonly diagonal: Numbers,
  ) {}

  hasFaintTerm: bool = false;
}

/** The sum of some products of affine terms, as a symmetric matrix. */
export class QuadraticForm {
  /** The unknowns are numbered as they are met. */
  private readonly unknowns: List<i32> = new List<i32>();
  private readonly diagonal: List<f64> = new List<f64>();
  /** The size of the faintest negative part of each of those. */
  private readonly leastNegative: List<f64> = new List<f64>();
  /** The parts of the entries below the diagonal. Those of a square, which can lower no eigenvalue, have their row as ~row. */
  private readonly rows: List<i32> = new List<i32>();
  private readonly columns: List<i32> = new List<i32>();
  private readonly parts: List<f64> = new List<f64>();
  /** The factors of the present product, one after the other, and where each unknown last stood in them. */
  private readonly factors: Terms = new Terms();
  private readonly latest: List<i32> = new List<i32>();
  private isComplete: bool = true;

  /** Without `isHomogeneous`, terms of lower degree are left out. */
  constructor(
    private readonly facts: Facts,
    private readonly isHomogeneous: bool,
  ) {}

  /** Adds a term of at most second degree. */
  add(node: i32, weight: f64): void {
    const graph = this.facts.graph;
    const factors = this.factors;
    const isProduct = i32(this.facts.degrees[node]) === Degree.Quadratic;
    const isPower = isProduct && graph.op(node) === Op.Power;
    factors.nodes.length = factors.weights.length = 0;
    const leftEnd = this.addFactor(isProduct ? graph.first[node] : node);
    if (!isProduct) {
      factors.nodes.push(this.placeOf(ONE));
      factors.weights.push(1);
    } else if (!isPower) this.addFactor(graph.second[node]);
    const rightStart = isPower ? 0 : leftEnd;
    const end = factors.nodes.length;
    this.facts.visitsLeft -= f64(leftEnd) * (end - rightStart);
    this.isComplete = this.isComplete && this.facts.visitsLeft >= 0;
    for (let k = 0; k < leftEnd && this.isComplete; k++)
      for (let l = rightStart; l < end; l++) {
        const part = weight * factors.weights.data[k] * factors.weights.data[l];
        this.addPart(factors.nodes.data[k], factors.nodes.data[l], part, isPower && weight > 0);
      }
  }

  /** Null if the form may be negative. Empty if a dominant diagonal says that it never is. */
  finish(): ScaledForm | null {
    const size = this.diagonal.length;
    const diagonal = this.diagonal.data;
    this.forgetPlaces();
    if (!this.isComplete) return null;
    for (let j = 0; j < size; j++) if (!(diagonal[j] >= 0 && diagonal[j] < Infinity)) return null;
    const form = this.gather();
    const values = form.values;
    const room = newNumbers(size);
    const roots = newNumbers(size);
    for (let j = 0; j < size; j++) roots[j] = sqrt((room[j] = diagonal[j]));
    form.hasFaintTerm = this.hasFaintTerm(roots);
    const margin = form.hasFaintTerm ? ROUNDING : 0;
    let isDominant = true;
    for (let j = 0; j < size; j++) {
      values[form.columnStart[j]] = 1;
      for (let k = form.columnStart[j] + 1; k < form.columnStart[j + 1]; k++) {
        const i = form.rowIndex[k];
        if (!(diagonal[i] > 0 && diagonal[j] > 0 && isFinite(values[k]))) return null;
        room[i] -= abs(values[k]);
        room[j] -= abs(values[k]);
        values[k] = values[k] / roots[i] / roots[j];
      }
      isDominant = isDominant && room[j] >= margin * diagonal[j];
    }
    return isDominant
      ? new ScaledForm(newIndices(1), newIndices(0), newNumbers(0), newIndices(0), newNumbers(0))
      : form;
  }

  private addPart(i: i32, j: i32, part: f64, isOfSquare: bool): void {
    const diagonal = this.diagonal.data;
    const leastNegative = this.leastNegative.data;
    if (i === j) {
      diagonal[i] += part;
      if (part < 0) leastNegative[i] = min(leastNegative[i], -part);
    } else if (part !== 0) {
      this.rows.push(isOfSquare ? ~max(i, j) : max(i, j));
      this.columns.push(min(i, j));
      this.parts.push(part / 2);
    }
  }

  /** Adds up the parts of each entry, and leaves out those that cancel. */
  private gather(): ScaledForm {
    const size = this.diagonal.length;
    const count = this.parts.length;
    const rows = this.rows.data;
    const latest = newIndices(size).fill(-1);
    const earlier = newIndices(count);
    for (let k = count - 1; k >= 0; k--) {
      earlier[k] = latest[this.columns.data[k]];
      latest[this.columns.data[k]] = k;
    }
    const columnStart = newIndices(size + 1);
    const rowIndex = new List<i32>(size + count);
    const values = new List<f64>(size + count);
    const sums = newNumbers(size);
    for (let j = 0; j < size; j++) {
      rowIndex.push(j);
      values.push(0);
      for (let k = latest[j]; k >= 0; k = earlier[k]) sums[max(rows[k], ~rows[k])] += this.parts.data[k];
      for (let k = latest[j]; k >= 0; k = earlier[k]) {
        const i = max(rows[k], ~rows[k]);
        if (sums[i] === 0) continue;
        rowIndex.push(i);
        values.push(sums[i]);
        sums[i] = 0;
      }
      columnStart[j + 1] = rowIndex.length;
    }
    return new ScaledForm(
      columnStart,
      rowIndex.finish(),
      values.finish(),
      this.unknowns.finish(),
      this.diagonal.finish(),
    );
  }

  private hasFaintTerm(roots: Numbers): bool {
    const rows = this.rows.data;
    for (let j = 0; j < roots.length; j++) if (this.leastNegative.data[j] < FAINT * this.diagonal.data[j]) return true;
    for (let k = 0; k < this.parts.length; k++)
      if (rows[k] >= 0 && abs(this.parts.data[k]) < FAINT * roots[rows[k]] * roots[this.columns.data[k]]) return true;
    return false;
  }

  private placeOf(unknown: i32): i32 {
    const places = this.facts.places;
    if (places[unknown + 1] === 0) {
      this.unknowns.push(unknown);
      this.diagonal.push(0);
      this.leastNegative.push(Infinity);
      this.latest.push(0);
      places[unknown + 1] = this.unknowns.length;
    }
    return places[unknown + 1] - 1;
  }

  private forgetPlaces(): void {
    const places = this.facts.places;
    for (let k = 0; k < this.unknowns.length; k++) places[this.unknowns.data[k] + 1] = 0;
  }

  /** Appends Σ weight·unknown to the factors, with each unknown once. Returns where it ends. */
  private addFactor(root: i32): i32 {
    const facts = this.facts;
    const factors = this.factors;
    const start = factors.nodes.length;
    const least = this.isHomogeneous ? Degree.Constant : Degree.Affine;
    this.isComplete = this.isComplete && facts.addTerms(factors, root, 1, least, Degree.Other);
    const nodes = factors.nodes.data;
    const weights = factors.weights.data;
    let end = start;
    for (let k = start; k < factors.nodes.length; k++) {
      const isConstant = facts.isConstant(nodes[k]);
      const weight = weights[k] * (isConstant ? facts.graph.value[nodes[k]] : 1);
      const place = this.placeOf(isConstant ? ONE : facts.graph.first[nodes[k]]);
      const latest = this.latest.data;
      const at = latest[place];
      if (at >= start && at < end && nodes[at] === place) weights[at] += weight;
      else {
        nodes[end] = place;
        weights[end] = weight;
        latest[place] = end++;
      }
    }
    factors.nodes.length = factors.weights.length = end;
    return end;
  }
}
