import { inWorkspace } from '../../../engine/workspace';
import { Propagation } from '../../../bounds/contractors/propagation';
import { Degree, Facts, packed } from '../../../bounds/convexity/facts';
import { findObstacleIn } from '../../../bounds/convexity/obstacle';
import { Tape } from '../../../bounds/tape';
import { baseOfSquare } from '../../../graph/squares';
import { type Term } from '../../../graph/sums';
import { countUses } from '../../../graph/uses';
import type { NodeId } from '../../../graph/graph';
import { Op } from '../../../graph/operations';
import { startWithinBounds } from '../../../reformulation/rewriter';
import type { IntegerProblem } from '../problem';
import { asSquares, graphTerm, squareTerm, type ConvexTerm } from './convex-terms';
import { AT_LEAST, AT_MOST, ExactTerms } from './exact-terms';
import { addTo, columnForm, constantForm, NotLinear, Program, sumOf, type Form } from './program';
import { Sums } from './sums';

/** A linear program that every feasible point satisfies. With no convex term and no side left out, it is the problem. */
export interface Master {
  program: Program;
  convexTerms: ConvexTerm[];
  hasProducts: boolean;
  isExact: boolean;
}

const LARGEST_BOUND = 1e12;
const KINKS = [Op.Abs, Op.Min, Op.Max];
const enum Shape {
  Other,
  /** Made of sums, kinks and products. */
  Multilinear,
  Piecewise,
}

const flipped = (needs: number): number => (needs & AT_LEAST ? AT_MOST : 0) | (needs & AT_MOST ? AT_LEAST : 0);

class MasterBuilder {
  private readonly program = new Program();
  private readonly convexTerms: ConvexTerm[] = [];
  private readonly facts: Facts;
  private readonly sums: Sums;
  private readonly exact: ExactTerms;
  private readonly shapes: Uint8Array;
  private readonly needs: Uint8Array;
  private readonly images = new Map<NodeId, Form>();
  private isTightened = false;

  constructor(
    private readonly problem: IntegerProblem,
    private readonly checkpoint: () => void,
  ) {
    const { relaxed, discrete } = problem;
    const uses = countUses(relaxed);
    this.facts = new Facts(relaxed);
    this.sums = new Sums(this.facts, uses, checkpoint);
    this.exact = new ExactTerms(this.program, () => this.tightenBounds());
    this.needs = new Uint8Array(uses.length);
    this.shapes = new Uint8Array(uses.length);
    for (let node = 0; node < uses.length; node++) if (uses[node] > 0) this.shapes[node] = this.shapeOf(node);
    relaxed.lower.forEach((least, j) => this.program.addColumn(least, relaxed.upper[j]));
    for (const variable of discrete) this.exact.restrict(variable);
  }

  /** `pull` says which limit of a row matters, if only one can be kept: positive for the upper one. */
  build(pull: (row: number) => number): Master {
    const { program, convexTerms } = this;
    const { objective, rows, rowLower, rowUpper } = this.problem.relaxed;
    let isExact = true;
    const goal = this.split(objective, 1);
    const parts = Array.from(rows, (node, i) => {
      if (i % 256 === 0) this.checkpoint();
      const [lower, upper] = [rowLower[i], rowUpper[i]];
      if (lower === -Infinity && upper === Infinity) return undefined;
      let side = lower === -Infinity ? 1 : upper === Infinity ? -1 : 0;
      // An equation that defines a cost is as good as the inequality that its multiplier points to.
      if (side === 0 && this.shapes[node] === Shape.Other) [side, isExact] = [Math.sign(pull(i)), false];
      return { lower: side > 0 ? -Infinity : lower, upper: side < 0 ? Infinity : upper, ...this.split(node, side) };
    });
    this.writeExactTerms();
    program.objective = addTo(goal.convex, 1, this.formOf(goal.rest));
    for (const part of parts)
      if (part) program.addRow(part.lower, addTo(part.convex, 1, this.formOf(part.rest)), part.upper);
    return { program, convexTerms, hasProducts: this.exact.hasProducts, isExact: isExact && convexTerms.length === 0 };
  }

  private shapeOf(node: NodeId): Shape {
    const { facts, shapes } = this;
    const { op, first, second } = facts.graph;
    if (facts.degrees[node] <= Degree.Affine) return Shape.Piecewise;
    const parts = this.sums.partsOf(node);
    if (parts) return Math.min(...parts.map(([operand]) => shapes[operand]));
    const isProduct = op[node] === Op.Multiply || baseOfSquare(facts.graph, node) !== undefined;
    const own = KINKS.includes(op[node]) ? Shape.Piecewise : isProduct ? Shape.Multilinear : Shape.Other;
    return own && Math.min(own, shapes[first[node]], shapes[op[node] < Op.Add ? first[node] : second[node]]);
  }

  /** A row's convex terms as columns, and the rest as a sum of nodes. `side` is 1 under an upper limit, and 0 between two. */
  private split(root: NodeId, side: number): { convex: Form; rest: Form } {
    const { facts, shapes } = this;
    const rest = this.sums.of(root);
    const convex = constantForm(0);
    const curved = [...rest.terms]
      .filter(([node]) => side !== 0 && shapes[node] !== Shape.Piecewise)
      .map(([node, weight]) => ({ node, weight: side * weight }));
    const isQuadratic = ({ node }: Term): boolean => facts.degrees[node] === Degree.Quadratic;
    const take = (terms: Term[]): boolean => {
      if (terms.length === 0 || findObstacleIn(facts, packed(terms), this.checkpoint)) return false;
      addTo(convex, side, terms.every(isQuadratic) ? this.addQuadratic(terms) : this.addGraphTerm(terms));
      for (const { node } of terms) rest.terms.delete(node);
      return true;
    };
    const isFormTaken = take(curved.filter(isQuadratic));
    for (const term of curved) if (!isQuadratic(term) || !isFormTaken) take([term]);
    for (const [node, weight] of rest.terms) {
      if (shapes[node] === Shape.Other) throw new NotLinear();
      this.needs[node] |= side === 0 ? AT_LEAST | AT_MOST : side * weight > 0 ? AT_LEAST : AT_MOST;
    }
    return { convex, rest };
  }

  private add(term: ConvexTerm): Form {
    this.convexTerms.push(term);
    return columnForm(term.column);
  }

  private addGraphTerm(terms: Term[]): Form {
    return this.add(graphTerm(this.program, this.facts, terms));
  }

  private addQuadratic(terms: Term[]): Form {
    const products = terms.map(({ node, weight }): [number, Form, Form] => [weight, ...this.factorsOf(node)]);
    const addSquare = (sum: Form, base: Form, weight = 1): Form =>
      addTo(sum, 1, this.add(squareTerm(this.program, base, weight)));
    if (products.every(([weight, a, b]) => weight > 0 && a === b))
      return products.reduce((sum, [weight, base]) => addSquare(sum, base, weight), constantForm(0));
    const squares = asSquares(products);
    return squares ? squares.bases.reduce((sum, base) => addSquare(sum, base), squares.rest) : this.addGraphTerm(terms);
  }

  /** One form twice for a square, or for a node of one operand. */
  private factorsOf(node: NodeId): [Form, Form] {
    const { op, first, second } = this.facts.graph;
    const a = this.formOf(this.sums.of(first[node]));
    const hasOne = op[node] < Op.Add || op[node] === Op.Power || first[node] === second[node];
    if (op[node] === Op.Power && this.facts.constants[second[node]] !== 2) throw new NotLinear();
    return [a, hasOne ? a : this.formOf(this.sums.of(second[node]))];
  }

  /** Passes down which way each node is pushed, and then writes the rows of each kink and product, operands first. */
  private writeExactTerms(): void {
    const { facts, needs, exact } = this;
    const { op, first, second } = facts.graph;
    const nodes: NodeId[] = [];
    for (let node = needs.length - 1; node >= 0; node--) {
      if (needs[node] === 0 || facts.degrees[node] <= Degree.Affine) continue;
      const parts = this.sums.partsOf(node);
      for (const [operand, weight] of parts ?? []) needs[operand] |= weight < 0 ? flipped(needs[node]) : needs[node];
      if (parts) continue;
      const passed = op[node] === Op.Max || op[node] === Op.Min ? needs[node] : AT_LEAST | AT_MOST;
      needs[first[node]] |= passed;
      if (op[node] >= Op.Add) needs[second[node]] |= passed;
      nodes.push(node);
    }
    const negated = (form: Form): Form => sumOf([-1, form]);
    for (const node of nodes.reverse()) {
      if (this.images.size % 256 === 0) this.checkpoint();
      const [a, b] = this.factorsOf(node);
      if (op[node] === Op.Min) this.images.set(node, negated(exact.max(negated(a), negated(b), flipped(needs[node]))));
      else if (!KINKS.includes(op[node])) this.images.set(node, exact.product(a, b));
      else this.images.set(node, exact.max(a, op[node] === Op.Abs ? negated(a) : b, needs[node]));
    }
  }

  /** A sum of nodes as one of columns. */
  private formOf({ terms, constant }: Form): Form {
    const form = constantForm(constant);
    for (const [node, weight] of terms) {
      const column = this.facts.graph.first[node];
      const image = this.images.get(node);
      if (image) addTo(form, weight, image);
      else form.terms.set(column, (form.terms.get(column) ?? 0) + weight);
    }
    return form;
  }

  /** Where propagation finds no feasible point, the tree is the one to say so. */
  private tightenBounds(): void {
    if (this.isTightened) return;
    this.isTightened = true;
    const { relaxed, discrete } = this.problem;
    const tape = new Tape(relaxed, startWithinBounds(relaxed), discrete);
    if (!new Propagation(tape).contract()) throw new NotLinear();
    // The rows that rest on these bounds are exact only within them.
    const { lower, upper } = this.program;
    tape.box.forEach(({ lo, hi }, j) => {
      if (Math.abs(lo) < LARGEST_BOUND) lower[j] = lo;
      if (Math.abs(hi) < LARGEST_BOUND) upper[j] = hi;
    });
  }
}

/** Nothing if some term is neither convex nor exactly linear at whole points. */
export function buildMaster(
  problem: IntegerProblem,
  pull: (row: number) => number,
  checkpoint: () => void,
): Master | undefined {
  try {
    return inWorkspace(() => new MasterBuilder(problem, checkpoint).build(pull));
  } catch (error) {
    if (error instanceof NotLinear) return undefined;
    throw error;
  }
}
