// An object crosses as its address.
import { Bytes, Indices, Numbers } from '../../engine/assembly/memory';
import { Ints, Reals } from '../../engine/assembly/spans';
import { Graph } from '../../graph/assembly/graph';
import { Facts, Terms } from './facts';
import { QuadraticForm, ScaledForm } from './quadratic-form';

/** Takes the graph over, which must be a copy. */
export function newFacts(graph: Graph, lower: Reals, upper: Reals, variableCount: i32): Facts {
  return new Facts(graph, lower, upper, variableCount);
}

export function degreesOf(facts: Facts): Bytes {
  return facts.degrees;
}

export function constantsOf(facts: Facts): Reals {
  return facts.graph.value;
}

/** The terms of Σ weight·root whose degree is from `least` to `most`. Null if the sum is too long to read. */
export function readTerms(facts: Facts, roots: Ints, weights: Reals, count: i32, least: i32, most: i32): Terms | null {
  const terms = new Terms();
  for (let k = 0; k < count; k++)
    if (weights[k] !== 0 && !facts.addTerms(terms, roots[k], weights[k], least, most)) return null;
  return terms;
}

export function nodesOfTerms(terms: Terms): Indices {
  return terms.nodes.finish();
}

export function weightsOfTerms(terms: Terms): Numbers {
  return terms.weights.finish();
}

/** The first term that has a weight and is no square with a positive one, or −1. */
export function firstUnlikeSquare(facts: Facts, nodes: Ints, weights: Reals, count: i32): i32 {
  const graph = facts.graph;
  for (let k = 0; k < count; k++) if (weights[k] !== 0 && !(weights[k] > 0 && graph.isSquare(nodes[k]))) return k;
  return -1;
}

/** Null if the form is not known to be semidefinite, and else what must still be positive definite for that. */
export function reduceForm(
  facts: Facts,
  nodes: Ints,
  weights: Reals,
  count: i32,
  isHomogeneous: bool,
): ScaledForm | null {
  const form = new QuadraticForm(facts, isHomogeneous);
  for (let k = 0; k < count; k++) if (weights[k] !== 0) form.add(nodes[k], weights[k]);
  return form.finish();
}

export function columnStartOfForm(form: ScaledForm): Indices {
  return form.columnStart;
}

export function rowIndexOfForm(form: ScaledForm): Indices {
  return form.rowIndex;
}

export function valuesOfForm(form: ScaledForm): Numbers {
  return form.values;
}

export function unknownsOfForm(form: ScaledForm): Indices {
  return form.unknowns;
}

export function diagonalOfForm(form: ScaledForm): Numbers {
  return form.diagonal;
}

export function hasFaintTerm(form: ScaledForm): bool {
  return form.hasFaintTerm;
}
