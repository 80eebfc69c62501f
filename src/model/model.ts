import type { Span } from '../language/source';
import type { DiscreteVariable, Pair } from '../graph/problem';
import type { ExpressionGraph, NodeId } from '../graph/graph';

/** Names are made on demand: most of a large model's are needed only for the report. */
export interface Entities {
  count: number;
  /** `x`, `x[1]` or `flow['a','b']`. */
  name(index: number): string;
  /** The declaration. */
  span(index: number): Span;
}

/** A fixed variable has its value as both bounds. */
export interface Variables extends Entities {
  lower: Float64Array;
  upper: Float64Array;
  /** 0 where the user gave none. */
  start: Float64Array;
  /** Whether the user gave any. */
  hasWrittenStart: boolean;
}

/**
 * lower ≤ body ≤ upper. The bound is the constraint's constant side; where neither side is constant,
 * the body is left − right and the bound is 0.
 */
export interface Constraints extends Entities {
  body: Int32Array;
  lower: Float64Array;
  upper: Float64Array;
  /** 1 where the body is the right side, as in `2 = y`. It decides the sign of an equality's multiplier. */
  reversed: Uint8Array;
  /** The shadow prices of an earlier solve, which make the start a warm one. */
  prices?: Float64Array;
  /** The complementarity conditions, by their rows' bodies. Absent if there is none. */
  pairs?: Map<NodeId, Pair>;
}

/** Variables declared as `var z = expression`. Each is one node, shared by its users. */
export interface DefinedVariables extends Entities {
  body: Int32Array;
}

export interface Objective {
  name: string;
  span: Span;
  body: NodeId;
  maximize: boolean;
}

export interface OptionLine {
  name: string;
  value: string;
  nameSpan: Span;
  valueSpan: Span;
}

/** lower ≤ body ≤ upper, as one part of an either-or. */
export interface Comparison {
  body: NodeId;
  lower: number;
  upper: number;
  isReversed: boolean;
  unit?: string;
}

/** `place` is the text of a side, which `isNegated` says it is the opposite of. */
export type Claim = (Comparison | { all: Claim[] } | { any: Claim[] }) & { place: Span; isNegated?: boolean };

/** An either-or or an implication. Its row of the constraints always holds, and only keeps its place and name. */
export interface Choice {
  row: number;
  claim: Claim;
}

/**
 * A problem with unknown functions is expanded at one instant. The time, each function and derivative, each value at a
 * given time and each integral is then a variable of the model. All indices here are those variables'.
 */
export interface Dynamics {
  time: number;
  from: NodeId;
  to: NodeId;
  /** `levels` has the function, then each of its derivatives up to the highest that is used. */
  functions: { levels: number[]; guess?: NodeId }[];
  /** `of` is a level, and `share` is 0 at the start of the span and 1 at its end. */
  samples: { index: number; of: number; share: number }[];
  /** An inner one comes before one that holds it. */
  integrals: { index: number; integrand: NodeId }[];
  /** 1 for each node that depends on the time. */
  varies: Uint8Array;
}

/** The problem as the user wrote it, expanded and not yet presolved. */
export interface Model {
  graph: ExpressionGraph;
  variables: Variables;
  definedVariables: DefinedVariables;
  constraints: Constraints;
  /** Absent in a feasibility problem. */
  objective?: Objective;
  choices?: Choice[];
  dynamics?: Dynamics;
  /** By declared name, where a name has one. */
  units?: Map<string, string>;
  /** The `option` lines that were run, in order. */
  options: OptionLine[];
  /** In rising order. Empty where integrality is relaxed. */
  discrete: DiscreteVariable[];
  /** How many integer or binary variables are treated as continuous. */
  relaxedVariables: number;
  /** The scalar numeric params that were used, in order of declaration. */
  parameters: { name: string; value: number }[];
  /** How many members each set and each indexed name has, where the expansion needed to know. */
  sizes: Map<string, number>;
  /** The numeric params in use that have this many members, with their values at some positions. */
  columns?(size: number, positions: number[]): { name: string; values: number[] }[];
  /** The group of each row, if one column of this many rows is used as a set. */
  groups?(size: number): string[] | undefined;
}
