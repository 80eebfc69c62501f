// What a model with unknown functions is made of, and its formulas at one instant.

import { nodesUnder, variablesUnder } from '../analysis/nodes-under';
import type { NodeId } from '../graph/graph';
import { applyOperation, Op } from '../graph/operations';
import type { Dynamics, Model } from '../model';
import type { Mesh } from './mesh';

/** An unknown function, or one of its derivatives. */
export interface Level {
  /** Its variable in the model. */
  index: number;
  /** Whether its derivative is used, which is then the next level. Otherwise it may jump. */
  isState: boolean;
  order: number;
  /** Its bounds, and the constant limits that constraints put on it alone. */
  lower: number;
  upper: number;
}

/** An answer, or a guess at one. */
export interface Curves {
  mesh: Mesh;
  /** By variable of the model. Only those that do not change with time have a meaning. */
  constants: Float64Array;
  /** By level, then by point of the mesh. */
  values: Float64Array[];
}

/** Gives as many rows as it can an unknown of their own, going on from `first`. The result has the row of each unknown. */
function matched(unknownsIn: Map<number, number[]>, first?: Map<number, number>): Map<number, number> {
  const rowOf = new Map(first);
  const assign = (row: number, tried: Set<number>): boolean =>
    (unknownsIn.get(row) ?? []).some((unknown) => {
      if (tried.has(unknown)) return false;
      const rival = rowOf.get(unknown);
      if (rival !== undefined && !assign(rival, tried.add(unknown))) return false;
      rowOf.set(unknown, row);
      return true;
    });
  const done = new Set(rowOf.values());
  for (const row of unknownsIn.keys()) if (!done.has(row)) assign(row, new Set());
  return rowOf;
}

export class System {
  readonly levels: Level[];
  /** The place among the levels of each variable that is one. */
  readonly places: Map<number, number>;
  /** The variables that are one number each, in order. */
  readonly scalars: number[];
  /** The rows that hold at every time. */
  readonly pathRows: number[];
  /** The equation of each highest derivative that has one, by its place. */
  readonly rates: Map<number, number>;
  /** The levels that may jump and that no equation settles. Absent if some equation settles none of them. */
  readonly controls?: number[];
  /** Each node's value, once `setConstants` and then `evaluate` have run. */
  readonly values: Float64Array;
  /** The variables that `evaluate` reads. */
  readonly x: Float64Array;
  private readonly moving: NodeId[];

  constructor(
    readonly model: Model,
    readonly dynamics: Dynamics,
  ) {
    const { graph, variables, constraints } = model;
    const { functions, samples, integrals, time, varies } = dynamics;
    this.levels = functions.flatMap(({ levels }) =>
      levels.map((index, order) => ({
        index,
        order,
        isState: order < levels.length - 1,
        lower: variables.lower[index],
        upper: variables.upper[index],
      })),
    );
    this.places = new Map(this.levels.map(({ index }, place) => [index, place]));
    const others = new Set([time, ...this.places.keys(), ...[...samples, ...integrals].map(({ index }) => index)]);
    this.scalars = [...variables.lower.keys()].filter((index) => !others.has(index));
    this.pathRows = [...constraints.body.keys()].filter((row) => varies[constraints.body[row]]);
    for (const row of this.pathRows) {
      const body = constraints.body[row];
      const level = graph.op[body] === Op.Variable ? this.levels[this.places.get(graph.first[body]) ?? -1] : undefined;
      if (level)
        [level.lower, level.upper] = [
          Math.max(level.lower, constraints.lower[row]),
          Math.min(level.upper, constraints.upper[row]),
        ];
    }
    const equations = this.pathRows.filter((row) => constraints.lower[row] === constraints.upper[row]);
    const jumping = [...this.levels.keys()].filter((place) => !this.levels[place].isState);
    const matchAmong = (places: number[], first?: Map<number, number>): Map<number, number> =>
      matched(
        new Map(
          equations.map((row) => [
            row,
            this.levelsUnder(constraints.body[row]).filter((place) => places.includes(place)),
          ]),
        ),
        first,
      );
    this.rates = matchAmong(jumping.filter((place) => this.levels[place].order > 0));
    const settled = matchAmong(jumping, this.rates);
    if (settled.size === equations.length) this.controls = jumping.filter((place) => !settled.has(place));
    this.values = graph.value.slice(0, graph.size);
    this.x = new Float64Array(variables.count);
    this.moving = [...varies.keys()].filter((node) => varies[node]);
  }

  get start(): number {
    return this.values[this.dynamics.from];
  }

  get length(): number {
    return this.values[this.dynamics.to] - this.start;
  }

  levelsUnder(node: NodeId): number[] {
    return variablesUnder(this.model.graph, [node]).flatMap((index) => this.places.get(index) ?? []);
  }

  /** Computes all that does not change with time. */
  setConstants(constants: Float64Array): void {
    this.x.set(constants);
    for (let node = 0; node < this.values.length; node++) this.compute(node);
  }

  /** With the levels as they stand in `x`. */
  evaluate(share: number): void {
    this.x[this.dynamics.time] = this.start + share * this.length;
    for (const node of this.moving) this.compute(node);
  }

  /** For a few formulas that do not change with time, after a change to `x`. */
  evaluatorOf(root: NodeId): () => number {
    const nodes = nodesUnder(this.model.graph, [root]).sort((a, b) => a - b);
    return () => {
      for (const node of nodes) this.compute(node);
      return this.values[root];
    };
  }

  moveTo({ values }: Curves, point: number, share: number): void {
    this.levels.forEach(({ index }, place) => (this.x[index] = values[place][point]));
    this.evaluate(share);
  }

  private compute(node: NodeId): void {
    const { op, first, second, value } = this.model.graph;
    const { values } = this;
    const operation: Op = op[node];
    if (operation === Op.Variable) values[node] = this.x[first[node]];
    else if (operation === Op.If) values[node] = values[values[first[node]] !== 0 ? second[node] : value[node]];
    else if (operation !== Op.Constant)
      values[node] = applyOperation(operation, values[first[node]], operation < Op.Add ? 0 : values[second[node]]);
  }
}
