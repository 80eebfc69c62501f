import { inWorkspace } from '../../engine/workspace';
import { SparseLdl } from '../../linalg/sparse-ldl';
import { TooLargeError } from '../../engine/too-large';
import type { NodeId } from '../../graph/graph';
import { Op } from '../../graph/operations';
import { Degree, type Facts } from './facts';

/** On a matrix with a unit diagonal, an eigenvalue this far below 0 is taken for rounding. */
const ROUNDING = 1e-13;
/** A term this small beside the diagonal could hide in that allowance, as the last does in 1e12·(x − y)² − 0.01·x². */
const FAINT = 1e-9;

/** Stands for the constant 1 among the variables. */
const ONE = -1;

/** Σ weight·unknown, with each unknown once. */
interface Affine {
  unknowns: number[];
  weights: number[];
}

/** The lower triangle by columns, without its diagonal. */
interface OffDiagonal {
  columnStart: Int32Array;
  rowIndex: Int32Array;
  values: Float64Array;
}

/** The sum of some products of affine terms, as a symmetric matrix. */
export class QuadraticForm {
  /** The unknowns are numbered as they are met. */
  private readonly places = new Map<number, number>();
  private readonly diagonal: number[] = [];
  /** The size of the faintest negative part of each of those. */
  private readonly leastNegative: number[] = [];
  /** The parts of the entries below the diagonal. Those of a square, which can lower no eigenvalue, have their row as ~row. */
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly parts: number[] = [];
  private isComplete = true;

  /** Without `isHomogeneous`, terms of lower degree are left out. */
  constructor(
    private readonly facts: Facts,
    private readonly isHomogeneous = false,
  ) {}

  /** Adds a term of at most second degree. */
  add(node: NodeId, weight: number): void {
    const { graph, degrees } = this.facts;
    const { diagonal, leastNegative } = this;
    const isProduct = degrees[node] === Degree.Quadratic;
    const left = this.affine(isProduct ? graph.first[node] : node);
    const right = !isProduct
      ? { unknowns: [this.placeOf(ONE)], weights: [1] }
      : graph.op[node] === Op.Power
        ? left
        : this.affine(graph.second[node]);
    const isSquare = weight > 0 && left === right;
    this.isComplete &&= (this.facts.visitsLeft -= left.weights.length * right.weights.length) >= 0;
    if (!this.isComplete) return;
    for (let k = 0; k < left.weights.length; k++) {
      for (let l = 0; l < right.weights.length; l++) {
        const i = left.unknowns[k];
        const j = right.unknowns[l];
        const part = weight * left.weights[k] * right.weights[l];
        if (i === j) {
          diagonal[i] += part;
          if (part < 0) leastNegative[i] = Math.min(leastNegative[i], -part);
        } else if (part !== 0) {
          this.rows.push(isSquare ? ~Math.max(i, j) : Math.max(i, j));
          this.columns.push(Math.min(i, j));
          this.parts.push(part / 2);
        }
      }
    }
  }

  /** Whether the form is never negative. Dominant diagonals say so at once, and else a factorisation does. */
  isSemidefinite(checkpoint: () => void): boolean {
    const { diagonal } = this;
    if (!this.isComplete || !diagonal.every((entry) => entry >= 0 && entry < Infinity)) return false;
    const below = this.gather();
    const { columnStart, rowIndex, values } = below;
    const room = diagonal.slice();
    for (let j = 0; j < diagonal.length; j++) {
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        const i = rowIndex[k];
        if (!(diagonal[i] > 0 && diagonal[j] > 0 && Number.isFinite(values[k]))) return false;
        room[i] -= Math.abs(values[k]);
        room[j] -= Math.abs(values[k]);
      }
    }
    const allowance = this.hasFaintTerm() ? -ROUNDING : ROUNDING;
    return (
      room.every((left, j) => left >= Math.max(0, -allowance) * diagonal[j]) ||
      this.factors(below, allowance, checkpoint)
    );
  }

  /** Adds up the parts of each entry, and leaves out those that cancel. */
  private gather(): OffDiagonal {
    const { rows, columns, parts } = this;
    const size = this.diagonal.length;
    const latest = new Int32Array(size).fill(-1);
    const earlier = new Int32Array(parts.length);
    for (let k = parts.length - 1; k >= 0; k--) {
      earlier[k] = latest[columns[k]];
      latest[columns[k]] = k;
    }
    const below = {
      columnStart: new Int32Array(size + 1),
      rowIndex: new Int32Array(parts.length),
      values: new Float64Array(parts.length),
    };
    const sums = new Float64Array(size);
    let count = 0;
    for (let j = 0; j < size; j++) {
      for (let k = latest[j]; k >= 0; k = earlier[k]) sums[rows[k] < 0 ? ~rows[k] : rows[k]] += parts[k];
      for (let k = latest[j]; k >= 0; k = earlier[k]) {
        const i = rows[k] < 0 ? ~rows[k] : rows[k];
        if (sums[i] === 0) continue;
        below.rowIndex[count] = i;
        below.values[count++] = sums[i];
        sums[i] = 0;
      }
      below.columnStart[j + 1] = count;
    }
    return below;
  }

  /** Whether the matrix, brought to a unit diagonal and shifted by the allowance, is positive definite. */
  private factors(below: OffDiagonal, allowance: number, checkpoint: () => void): boolean {
    const size = this.diagonal.length;
    const roots = this.diagonal.map(Math.sqrt);
    const columnStart = below.columnStart.map((start, j) => start + j);
    const rowIndex = new Int32Array(columnStart[size]);
    const values = new Float64Array(columnStart[size]);
    for (let j = 0, entry = 0; j < size; j++) {
      rowIndex[entry] = j;
      values[entry++] = 1 + allowance;
      for (let k = below.columnStart[j]; k < below.columnStart[j + 1]; k++) {
        rowIndex[entry] = below.rowIndex[k];
        values[entry++] = below.values[k] / roots[below.rowIndex[k]] / roots[j];
      }
    }
    try {
      const pattern = { size, columnStart, rowIndex };
      return inWorkspace(() => new SparseLdl(pattern, { checkpoint }).factor(values, 0).positive === size);
    } catch (error) {
      if (error instanceof TooLargeError) return false;
      throw error;
    }
  }

  private hasFaintTerm(): boolean {
    const { diagonal, rows, columns, parts } = this;
    if (this.leastNegative.some((part, j) => part < FAINT * diagonal[j])) return true;
    for (let k = 0; k < parts.length; k++)
      if (rows[k] >= 0 && Math.abs(parts[k]) < FAINT * Math.sqrt(diagonal[rows[k]]) * Math.sqrt(diagonal[columns[k]]))
        return true;
    return false;
  }

  private placeOf(unknown: number): number {
    let place = this.places.get(unknown);
    if (place === undefined) {
      this.places.set(unknown, (place = this.diagonal.push(0) - 1));
      this.leastNegative.push(Infinity);
    }
    return place;
  }

  private affine(root: NodeId): Affine {
    const { facts } = this;
    const { op, first } = facts.graph;
    if (op[root] === Op.Variable && !facts.isConstant(root))
      return { unknowns: [this.placeOf(first[root])], weights: [1] };
    const terms = new Map<number, number>();
    const isRead = facts.eachTerm(root, 1, this.isHomogeneous ? Degree.Constant : Degree.Affine, (node, weight) => {
      const place = this.placeOf(facts.isConstant(node) ? ONE : first[node]);
      terms.set(place, (terms.get(place) ?? 0) + weight * (facts.isConstant(node) ? facts.constants[node] : 1));
    });
    this.isComplete &&= isRead;
    return { unknowns: [...terms.keys()], weights: [...terms.values()] };
  }
}
