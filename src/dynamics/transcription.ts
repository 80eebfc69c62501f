// Radau collocation: a copy of each formula at each point of a mesh, and rows that join each state to its rate.

import { nodesUnder, variablesUnder } from '../analysis/nodes-under';
import { ExpressionGraph, type NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import type { Entities, Model } from '../model';
import { interpolate, pointsOf, quadratureOf, stencilAt, type Mesh } from './mesh';
import { MATRIX, STAGES, THIRD_DIFFERENCE } from './radau';
import type { Curves, System } from './system';

/** A start below this share of its function's size is 0, or the solver would take it for a sign of the variable's size. */
const RESIDUE = 1e-6;

export class Transcription {
  readonly model: Model;
  readonly mesh: Mesh;
  /** For each row of the written model, its first row here. One more entry ends the last. */
  readonly rowStart: number[] = [];
  /** The written model's defined variables that are one number. They are the first here, and the integrals follow. */
  readonly defined: number[];
  /** Where the rows that join the states to their rates begin: state by state, then point by point from point 1. */
  readonly firstJoin: number;
  private readonly graph = new ExpressionGraph();
  private readonly points: number[];
  /** The place among the states of each level that is one. */
  private readonly statePlaces: Map<number, number>;
  /** Of the span. */
  private length: NodeId = -1;
  /** By written node: its one copy, or one for each point. */
  private readonly copies: (NodeId | Int32Array)[] = [];
  /** By level, then point, in the user's units. */
  private readonly levelNodes: Int32Array[];
  private readonly rows: { body: NodeId; lower: number; upper: number; reversed: number }[] = [];

  /** The solver's variable for a level is its value over its entry of `sizes`. */
  constructor(
    private readonly system: System,
    guess: Curves,
    readonly sizes: number[],
    /** Of a span with a free end. */
    leastLength = 0,
    /** Whether a state that the guess never has below 0 must stay so. */
    private readonly keepsSigns = false,
  ) {
    const { model, dynamics, scalars, levels } = system;
    const { graph } = this;
    this.mesh = guess.mesh;
    this.points = pointsOf(guess.mesh);
    const states = [...levels.keys()].filter((place) => levels[place].isState);
    this.statePlaces = new Map(states.map((place, k) => [place, k]));
    Object.assign(graph, { spans: model.graph.spans });
    const variables = this.variablesFrom(guess);
    for (let j = 0; j < variables.count; j++) graph.variable(j);
    this.levelNodes = levels.map((_, place) =>
      Int32Array.from(this.points, (_, point) => this.times(sizes[place], this.indexOf(place, point))),
    );
    this.defined = [...model.definedVariables.body.keys()].filter(
      (k) => !dynamics.varies[model.definedVariables.body[k]],
    );
    const definitions = this.defined.map((k) => model.definedVariables.body[k]);
    const integrals = this.copyAll([
      ...model.constraints.body,
      ...definitions,
      ...(model.objective ? [model.objective.body] : []),
    ]);

    for (let row = 0; row < model.constraints.count; row++) this.copyRow(row);
    this.firstJoin = this.rows.length;
    this.rowStart.push(this.firstJoin);
    this.joinStates();
    this.smoothControls();
    if (!graph.isConstant(this.length))
      this.rows.push({ body: this.length, lower: leastLength, upper: Infinity, reversed: 0 });
    const { rows } = this;
    const writtenRow = (row: number): number => this.rowStart.findLastIndex((start) => start <= row);
    const stateOf = (row: number): number =>
      levels[states[Math.floor((row - this.firstJoin) / (this.points.length - 1))]]?.index ?? dynamics.time;
    const named = (count: number, of: (k: number) => [Entities, number]): Entities => ({
      count,
      name: (k) => of(k)[0].name(of(k)[1]),
      span: (k) => of(k)[0].span(of(k)[1]),
    });
    this.model = {
      ...model,
      graph,
      dynamics: undefined,
      variables,
      discrete: model.discrete.map((each) => ({ ...each, index: scalars.indexOf(each.index) })),
      objective: model.objective && { ...model.objective, body: this.copyAt(model.objective.body) },
      definedVariables: {
        ...named(definitions.length + integrals.length, (k) =>
          k < definitions.length
            ? [model.definedVariables, this.defined[k]]
            : [model.variables, dynamics.integrals[k - definitions.length].index],
        ),
        body: Int32Array.from([...definitions.map((node) => this.copyAt(node)), ...integrals]),
      },
      constraints: {
        ...named(rows.length, (row) =>
          row < this.firstJoin ? [model.constraints, writtenRow(row)] : [model.variables, stateOf(row)],
        ),
        body: Int32Array.from(rows, ({ body }) => body),
        lower: Float64Array.from(rows, ({ lower }) => lower),
        upper: Float64Array.from(rows, ({ upper }) => upper),
        reversed: Uint8Array.from(rows, ({ reversed }) => reversed),
      },
    };
  }

  /** Only a state has a variable at point 0, and another level has that of point 1 there. */
  indexOf(place: number, point: number): number {
    const { scalars, levels } = this.system;
    const atStart = point === 0 ? this.statePlaces.get(place) : undefined;
    return scalars.length + (atStart ?? this.statePlaces.size + Math.max(0, point - 1) * levels.length + place);
  }

  /** By level and point, from a vector over this model's variables. */
  levelsOf(x: ArrayLike<number>): Float64Array[] {
    return this.system.levels.map(({ isState }, place) => {
      const values = Float64Array.from(this.points, (_, point) => this.sizes[place] * x[this.indexOf(place, point)]);
      if (!isState) values[0] = interpolate(values, stencilAt(this.mesh, 0, false));
      return values;
    });
  }

  private variablesFrom({ constants, values }: Curves): Model['variables'] {
    const { model, scalars, levels } = this.system;
    const written = model.variables;
    const count = this.indexOf(levels.length - 1, this.points.length - 1) + 1;
    const owners = new Int32Array(count);
    const [lower, upper, start] = [0, 1, 2].map(() => new Float64Array(count));
    const set = (j: number, index: number, size: number, value: number): void => {
      owners[j] = index;
      [lower[j], upper[j], start[j]] = [written.lower[index] / size, written.upper[index] / size, value / size];
    };
    scalars.forEach((index, j) => set(j, index, 1, constants[index]));
    levels.forEach(({ index, lower: least, upper: most }, place) =>
      values[place].forEach((value, point) =>
        set(
          this.indexOf(place, point),
          index,
          this.sizes[place],
          Math.max(least, Math.min(most, Math.abs(value) < RESIDUE * this.sizes[place] ? 0 : value)),
        ),
      ),
    );
    levels.forEach(({ isState }, place) => {
      if (!this.keepsSigns || !isState || values[place].some((value) => value < 0)) return;
      for (const j of this.points.map((_, point) => this.indexOf(place, point))) lower[j] = Math.max(0, lower[j]);
    });
    return {
      count,
      name: (j) => written.name(owners[j]),
      span: (j) => written.span(owners[j]),
      lower,
      upper,
      start,
      hasWrittenStart: true,
    };
  }

  private times(factor: number, node: NodeId): NodeId {
    return factor === 1 ? node : this.graph.binary(Op.Multiply, this.graph.constant(factor), node);
  }

  private sum(weights: number[], nodeAt: (k: number) => NodeId): NodeId {
    const terms = weights.flatMap((weight, k) => (weight === 0 ? [] : [this.times(weight, nodeAt(k))]));
    return terms.reduce((sum, term) => this.graph.binary(Op.Add, sum, term));
  }

  private copyAt(node: NodeId, point = 0): NodeId {
    const copy = this.copies[node];
    return typeof copy === 'number' ? copy : copy[point];
  }

  /** Gives the node of each integral. */
  private copyAll(roots: NodeId[]): NodeId[] {
    const { model, dynamics, scalars, levels, places } = this.system;
    const { graph, points } = this;
    const source = model.graph;
    const samples = new Map(dynamics.samples.map((sample) => [sample.index, sample]));
    const integrands = new Map(dynamics.integrals.map(({ index, integrand }) => [index, integrand]));
    const integrals = new Map<number, NodeId>();
    const quadrature = quadratureOf(this.mesh);
    const copyVariable = (index: number, point: number): NodeId => {
      const [place, sample, integrand] = [places.get(index), samples.get(index), integrands.get(index)];
      if (place !== undefined) return this.levelNodes[place][point];
      if (index === dynamics.time)
        return graph.binary(Op.Add, this.copyAt(dynamics.from), this.times(points[point], this.length));
      if (sample) {
        const of = places.get(sample.of) ?? 0;
        const [first, weights] = stencilAt(this.mesh, sample.share, levels[of].isState);
        return this.sum(weights, (k) => this.levelNodes[of][first + k]);
      }
      if (integrand === undefined) return scalars.indexOf(index);
      const total = graph.binary(
        Op.Multiply,
        this.length,
        this.sum(quadrature, (k) => this.copyAt(integrand, k)),
      );
      integrals.set(index, total);
      return total;
    };
    const copyNode = (node: NodeId, point: number): NodeId => {
      const [op, origin] = [source.op[node], source.origin[node]];
      if (op === Op.Constant) return graph.constant(source.value[node], origin);
      if (op === Op.Variable) return copyVariable(source.first[node], point);
      const operand = (position: number): NodeId => this.copyAt(source.operand(node, position), point);
      if (op < Op.Add) return graph.unary(op, operand(0), origin);
      return op < Op.If
        ? graph.binary(op, operand(0), operand(1), origin)
        : graph.conditional(operand(0), operand(1), operand(2), origin);
    };
    const copyUnder = (tops: NodeId[]): void => {
      for (const node of nodesUnder(source, tops).sort((a, b) => a - b))
        this.copies[node] ??= dynamics.varies[node]
          ? Int32Array.from(points, (_, point) => copyNode(node, point))
          : copyNode(node, 0);
    };
    copyUnder([dynamics.from, dynamics.to]);
    const [from, to] = [dynamics.from, dynamics.to].map((end) => this.copyAt(end));
    this.length = graph.isConstant(from) && graph.value[from] === 0 ? to : graph.binary(Op.Subtract, to, from);
    copyUnder([...roots, ...integrands.values()]);
    return dynamics.integrals.map(({ index }) => integrals.get(index) ?? copyVariable(index, 0));
  }

  private copyRow(row: number): void {
    const { model, dynamics, levels } = this.system;
    const { body, lower, upper, reversed } = model.constraints;
    this.rowStart.push(this.rows.length);
    const add = (point: number): number =>
      this.rows.push({
        body: this.copyAt(body[row], point),
        lower: lower[row],
        upper: upper[row],
        reversed: reversed[row],
      });
    if (!dynamics.varies[body[row]]) return void add(0);
    // A formula in the time itself, such as 1/t, often has no value at the start.
    const isOfStates = this.system.levelsUnder(body[row]).every((place) => levels[place].isState);
    const holdsAtStart = isOfStates && !variablesUnder(model.graph, [body[row]]).includes(dynamics.time);
    for (let point = holdsAtStart ? 0 : 1; point < this.points.length; point++) add(point);
  }

  /** In the solver's own variables.  */
  private joinStates(): void {
    const { graph, mesh, sizes } = this;
    this.system.levels.forEach(({ isState }, place) => {
      for (let interval = 0; isState && interval < mesh.length - 1; interval++) {
        const first = STAGES * interval;
        const reach = ((mesh[interval + 1] - mesh[interval]) * sizes[place + 1]) / sizes[place];
        MATRIX.forEach((weights, stage) => {
          const rate = this.sum(
            weights.map((weight) => reach * weight),
            (k) => this.indexOf(place + 1, first + 1 + k),
          );
          const rise = graph.binary(Op.Subtract, this.indexOf(place, first + 1 + stage), this.indexOf(place, first));
          this.rows.push({
            body: graph.binary(Op.Subtract, rise, graph.binary(Op.Multiply, this.length, rate)),
            lower: 0,
            upper: 0,
            reversed: 0,
          });
        });
      }
    });
  }

  /** A cubic control lets the rule's own error pass for a gain, and a singular control then swings from point to point. */
  private smoothControls(): void {
    for (const place of this.system.controls ?? []) {
      for (let first = 1; first < this.points.length; first += STAGES) {
        const body = this.sum(THIRD_DIFFERENCE, (k) => this.indexOf(place, first + k));
        this.rows.push({ body, lower: 0, upper: 0, reversed: 0 });
      }
    }
  }
}
