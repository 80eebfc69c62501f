import { inWorkspace, workspace } from '../../engine/workspace';
import { SparseLdl } from '../../linalg';
import type { GraphProblem } from '../../graph/problem';
import type { ExpressionGraph, NodeId } from '../../graph/graph';
import { putGraph } from '../../graph/resident';
import type { Term } from '../../graph/sums';
import { boundsFromRows } from '../../reformulation/presolve';
import type { Interval } from '../intervals/interval';
import { Degree, ROUNDING } from './degree';
import { Ranges } from './ranges';

export { Degree };

/** Σ weight·node. */
export interface Sum {
  nodes: Int32Array;
  weights: Float64Array;
}

export function packed(terms: Term[]): Sum {
  return {
    nodes: Int32Array.from(terms, ({ node }) => node),
    weights: Float64Array.from(terms, ({ weight }) => weight),
  };
}

/**
 * What the rules of convexity ask of a node: its degree as a polynomial, and its range within the bounds. It lives in
 * the workspace.
 */
export class Facts {
  readonly graph: ExpressionGraph;
  readonly degrees: Uint8Array;
  /** Of the nodes whose degree is Constant, as a fixed variable's is. */
  readonly constants: Float64Array;
  /** The most that the curvature which was taken for rounding could gain, between the variables' bounds. */
  hiddenGain = 0;
  private readonly space = workspace();
  private readonly address: number;
  private ranges?: Ranges;
  private bounds?: Pick<GraphProblem, 'lower' | 'upper'>;

  constructor(private readonly problem: GraphProblem) {
    const { space } = this;
    const { graph, lower, upper } = problem;
    this.graph = graph;
    this.address = space.newFacts(putGraph(space, graph), space.copyOf(lower), space.copyOf(upper), lower.length);
    this.degrees = space.bytesAt(space.degreesOf(this.address), graph.size);
    this.constants = space.numbersAt(space.constantsOf(this.address));
  }

  get value(): Float64Array {
    return this.constants;
  }

  isConstant(node: NodeId): boolean {
    return this.degrees[node] === Degree.Constant;
  }

  /** The terms of these degrees that are no sums themselves. Nothing if the sum is too long to read. */
  termsOf({ nodes, weights }: Sum, least: Degree, most: Degree): Sum | undefined {
    return inWorkspace((space) => {
      const terms = space.readTerms(
        this.address,
        space.copyOf(nodes),
        space.copyOf(weights),
        nodes.length,
        least,
        most,
      );
      if (terms === 0) return undefined;
      return {
        nodes: space.indicesAt(space.nodesOfTerms(terms)).slice(),
        weights: space.numbersAt(space.weightsOfTerms(terms)).slice(),
      };
    });
  }

  /** The first term that is no square with a positive weight. */
  firstUnlikeSquare({ nodes, weights }: Sum): Term | undefined {
    const k = this.space.firstUnlikeSquare(this.address, nodes, weights, nodes.length);
    return k < 0 ? undefined : { node: nodes[k], weight: weights[k] };
  }

  /** Whether terms of at most second degree add up to a form that is never negative. Without `isHomogeneous`, only that degree counts. */
  isSemidefinite({ nodes, weights }: Sum, isHomogeneous: boolean, checkpoint: () => void): boolean {
    return inWorkspace((space) => {
      const form = space.reduceForm(
        this.address,
        space.copyOf(nodes),
        space.copyOf(weights),
        nodes.length,
        isHomogeneous,
      );
      if (form === 0) return false;
      const columnStart = space.indicesAt(space.columnStartOfForm(form));
      const size = columnStart.length - 1;
      if (size === 0) return true;
      const factors = new SparseLdl(
        { size, columnStart, rowIndex: space.indicesAt(space.rowIndexOfForm(form)) },
        { checkpoint },
      );
      const values = space.numbersAt(space.valuesOfForm(form));
      const isDefiniteWith = (shift: number): boolean => {
        for (let j = 0; j < size; j++) values[columnStart[j]] = 1 + shift;
        return factors.factor(values, 0).positive === size;
      };
      if (isDefiniteWith(-ROUNDING)) return true;
      if (space.hasFaintTerm(form) || !isDefiniteWith(ROUNDING)) return false;
      this.tolerate(space.indicesAt(space.unknownsOfForm(form)), space.numbersAt(space.diagonalOfForm(form)));
      return true;
    });
  }

  private tolerate(variables: Int32Array, diagonal: Float64Array): void {
    const { lower, upper } = (this.bounds ??= boundsFromRows(this.problem));
    variables.forEach((j, k) => {
      if (upper[j] - lower[j] < Infinity) this.hiddenGain += ROUNDING * diagonal[k] * (upper[j] - lower[j]) ** 2;
    });
  }

  rangeOf(node: NodeId): Interval {
    return (this.ranges ??= new Ranges(this.graph, this, (this.bounds ??= boundsFromRows(this.problem)))).of(node);
  }
}
