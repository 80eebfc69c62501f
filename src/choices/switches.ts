// Lowers each either-or to binary switches. A switch relaxes a row by a bound that was proved, or else multiplies it.

import { Propagation } from '../bounds/contractors/propagation';
import { readGraph } from '../bounds/read-graph';
import { Tape } from '../bounds/tape';
import { problemOf } from '../derivatives/from-model';
import type { ExpressionGraph, NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import {
  joinedEntities,
  withMoreVariables,
  type Choice,
  type Claim,
  type Comparison,
  type Model,
  type NewVariable,
} from '../model';
import { startWithinBounds } from '../reformulation/rewriter';

/** A bound is widened by this share, for the rounding of decimal data. */
const MARGIN = 1e-9;
/** Beyond this many times a row's own limit, a bound would let the tolerance of integrality through. */
const MAX_REACH = 1e6;

/** One side of an either-or, as it was lowered. */
export interface Side {
  claim: Claim;
  /** The variable that is 1 where this side is taken. Absent if there is no other side. */
  on?: number;
  /** The rows of its comparisons, each with the switch that enforces it. */
  rows: { row: number; on?: number; comparison: Comparison }[];
}

export interface Switches {
  /** They are the last of the variables, and their rows the last of the constraints. */
  first: number;
  count: number;
  firstRow: number;
  choices: { row: number; sides: Side[] }[];
}

type Range = { lo: number; hi: number };

const comparisonsIn = (claim: Claim): Comparison[] =>
  'body' in claim ? [claim] : ('all' in claim ? claim.all : claim.any).flatMap(comparisonsIn);

/** The range that a claim leaves to a variable, as far as its comparisons of that variable alone show. */
function rangeLeft(claim: Claim, node: NodeId): Range {
  if ('body' in claim)
    return claim.body === node ? { lo: claim.lower, hi: claim.upper } : { lo: -Infinity, hi: Infinity };
  const ranges = ('all' in claim ? claim.all : claim.any).map((part) => rangeLeft(part, node));
  const [ofLows, ofHighs] = 'all' in claim ? [Math.max, Math.min] : [Math.min, Math.max];
  return { lo: ofLows(...ranges.map(({ lo }) => lo)), hi: ofHighs(...ranges.map(({ hi }) => hi)) };
}

/** Encloses each comparison's body over all feasible points. */
function encloseBodies(model: Model, choices: Choice[]): Map<NodeId, Range> {
  const problem = problemOf({ ...model, objective: undefined });
  const { graph } = model;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const { claim } of choices) {
    for (const { body } of comparisonsIn(claim).filter((each) => graph.op[each.body] === Op.Variable)) {
      const [{ lo, hi }, j] = [rangeLeft(claim, body), graph.first[body]];
      if (Math.max(lower[j], lo) <= Math.min(upper[j], hi))
        [lower[j], upper[j]] = [Math.max(lower[j], lo), Math.min(upper[j], hi)];
    }
  }
  const boxed = { ...problem, lower, upper };
  const tape = new Tape(boxed, startWithinBounds(boxed), model.discrete);
  // Where nothing is feasible, the search is left to show that.
  if (new Propagation(tape).contract()) tape.box.forEach(({ lo, hi }, j) => ([lower[j], upper[j]] = [lo, hi]));
  const bodies = choices.flatMap(({ claim }) => comparisonsIn(claim).map(({ body }) => body));
  const { roots } = readGraph({ ...boxed, rows: Int32Array.from(bodies) });
  return new Map(bodies.map((body, k) => [body, roots[k + 1].value]));
}

/** 1 for each node that may have no value somewhere, as a logarithm may. */
function partialNodes(graph: ExpressionGraph): Uint8Array {
  const isPartial = new Uint8Array(graph.size);
  const total = [
    Op.Constant,
    Op.Variable,
    Op.Negate,
    Op.Abs,
    Op.Add,
    Op.Subtract,
    Op.Multiply,
    Op.Min,
    Op.Max,
    Op.Sin,
    Op.Cos,
    Op.Exp,
  ];
  for (let node = 0; node < graph.size; node++) {
    const [op, second] = [graph.op[node], graph.second[node]];
    const isByNumber = (op === Op.Divide || op === Op.Power) && graph.isConstant(second);
    const isTotal = isByNumber
      ? op === Op.Divide || (Number.isInteger(graph.value[second]) && graph.value[second] > 0)
      : total.includes(op);
    isPartial[node] = Number(!isTotal);
    for (let k = 0; k < graph.arity(node); k++) isPartial[node] |= isPartial[graph.operand(node, k)];
  }
  return isPartial;
}

class Lowering {
  readonly added: NewVariable[] = [];
  readonly rows: (Omit<Comparison, 'unit'> & Pick<NewVariable, 'name' | 'span'>)[] = [];
  private readonly nodes = new Map<number, NodeId>();
  private readonly ranges: Map<NodeId, Range>;
  private readonly isPartial: Uint8Array;
  private owner = { name: '', span: { file: 0, start: 0, end: 0 } };

  constructor(
    private readonly model: Model,
    choices: Choice[],
  ) {
    this.ranges = encloseBodies(model, choices);
    this.isPartial = partialNodes(model.graph);
  }

  lower({ row, claim }: Choice): Side[] {
    const { constraints } = this.model;
    this.owner = { name: constraints.name(row), span: constraints.span(row) };
    return this.sidesOf(claim, undefined);
  }

  /** Exactly one side is taken where `on` is 1, and none where it is 0. */
  private sidesOf(claim: Claim, on: number | undefined): Side[] {
    const written = 'any' in claim ? claim.any : [claim];
    const possible = written.filter((side) => this.isPossible(side));
    const sides = possible.length > 0 ? possible : written.slice(0, 1);
    if (sides.length === 1) return [{ claim: sides[0], on, rows: this.enforce(sides[0], on) }];
    const { graph } = this.model;
    const switches = sides.map(() => this.newSwitch());
    const total = switches.map((index) => this.nodeOf(index)).reduce((sum, node) => graph.binary(Op.Add, sum, node));
    if (on === undefined) this.addRow(total, 1, 1);
    else this.addRow(graph.binary(Op.Subtract, total, this.nodeOf(on)), 0, 0);
    return sides.map((side, k) => ({ claim: side, on: switches[k], rows: this.enforce(side, switches[k]) }));
  }

  private isPossible(claim: Claim): boolean {
    if ('all' in claim) return claim.all.every((part) => this.isPossible(part));
    if ('any' in claim) return claim.any.some((part) => this.isPossible(part));
    const { lo, hi } = this.rangeOf(claim.body);
    return !(lo > claim.upper || hi < claim.lower);
  }

  private rangeOf(body: NodeId): Range {
    const { lo, hi } = this.ranges.get(body) ?? { lo: NaN, hi: NaN };
    return lo <= hi
      ? { lo: lo - MARGIN * Math.abs(lo), hi: hi + MARGIN * Math.abs(hi) }
      : { lo: -Infinity, hi: Infinity };
  }

  private enforce(claim: Claim, on: number | undefined): Side['rows'] {
    if ('all' in claim) return claim.all.flatMap((part) => this.enforce(part, on));
    if ('any' in claim) return this.sidesOf(claim, on).flatMap(({ rows }) => rows);
    return this.switched(claim, on).map((row) => ({ row, on, comparison: claim }));
  }

  /** Where the switch is 1, each row has the body's own value less a constant, and so its multiplier. */
  private switched({ body, lower, upper, place }: Comparison & Claim, on: number | undefined): number[] {
    if (on === undefined) return [this.addRow(body, lower, upper)];
    const { graph } = this.model;
    const origin = graph.addOrigin(place);
    const [taken, { lo, hi }] = [this.nodeOf(on), this.rangeOf(body)];
    const limit = Number.isFinite(upper) ? upper : lower;
    if (!Number.isFinite(limit))
      return [this.addRow(taken, lower === Infinity || upper === -Infinity ? -Infinity : 0, Number(lower < upper))];
    // A side that is not taken need have no value.
    if (this.isPartial[body])
      return [this.addRow(graph.conditional(taken, body, graph.constant(limit), origin), lower, upper)];
    const isNear = (end: number): boolean =>
      Math.abs(end) <= MAX_REACH * Math.max(Math.abs(limit), limit === 0 ? 1 : 0);
    if ((upper < Infinity && !isNear(hi)) || (lower > -Infinity && !isNear(lo))) {
      const excess = graph.binary(Op.Subtract, body, graph.constant(limit), origin);
      return [this.addRow(graph.binary(Op.Multiply, taken, excess, origin), lower - limit, upper - limit)];
    }
    const off = graph.binary(Op.Subtract, graph.constant(1), taken);
    const relaxed = (reach: number): NodeId =>
      graph.binary(Op.Subtract, body, graph.binary(Op.Multiply, graph.constant(reach), off), origin);
    return [
      ...(upper < Infinity ? [this.addRow(relaxed(Math.max(0, hi - upper)), -Infinity, upper)] : []),
      ...(lower > -Infinity ? [this.addRow(relaxed(Math.min(0, lo - lower)), lower, Infinity)] : []),
    ];
  }

  private newSwitch(): number {
    const { name, span } = this.owner;
    const index = this.model.variables.count + this.added.length;
    this.added.push({ name: `the choice in ${name}`, span, lower: 0, upper: 1 });
    this.nodes.set(index, this.model.graph.variable(index));
    return index;
  }

  private nodeOf(index: number): NodeId {
    return this.nodes.get(index) as NodeId;
  }

  private addRow(body: NodeId, lower: number, upper: number): number {
    return this.model.constraints.count + this.rows.push({ body, lower, upper, isReversed: false, ...this.owner }) - 1;
  }
}

/** The model with variables and rows in place of its choices. Its graph grows. */
export function withSwitches(model: Model): { model: Model; switches?: Switches } {
  const { choices, constraints, variables } = model;
  if (!choices) return { model };
  const lowering = new Lowering(model, choices);
  const lowered = choices.map((choice) => ({ row: choice.row, sides: lowering.lower(choice) }));
  const { added, rows } = lowering;
  // The row that keeps a choice's place must not count as active.
  const places = new Set(choices.map(({ row }) => row));
  const limits = (side: 'lower' | 'upper', none: number): Float64Array =>
    Float64Array.from([
      ...constraints[side].map((limit, row) => (places.has(row) ? none : limit)),
      ...rows.map((row) => row[side]),
    ]);
  return {
    switches: { first: variables.count, count: added.length, firstRow: constraints.count, choices: lowered },
    model: {
      ...model,
      variables: withMoreVariables(variables, added),
      discrete: [...model.discrete, ...added.map((_, k) => ({ index: variables.count + k }))],
      constraints: {
        ...joinedEntities(constraints, rows),
        body: Int32Array.from([...constraints.body, ...rows.map(({ body }) => body)]),
        lower: limits('lower', -Infinity),
        upper: limits('upper', Infinity),
        reversed: Uint8Array.from([...constraints.reversed, ...rows.map(() => 0)]),
        pairs: constraints.pairs,
      },
    },
  };
}
