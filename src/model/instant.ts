import { brief } from '../digits';
import type { ExpressionGraph, NodeId } from '../graph/graph';
import { Op } from '../graph/operations';
import { visitTerms } from '../graph/sums';
import type { Span } from '../language/source';
import { ModelError, plainSpan } from './errors';
import type { NewVariable } from './extend';
import type { Dynamics, Variables } from './model';

/** Times that differ by this share of the span are one. */
const SAME_TIME = 1e-12;
/** Stands for the constant 1 in a linear form. */
const ONE = -1;

/** Gives a variable to each derivative, sample and integral, as the expansion of a problem with dynamics meets them. */
export class Instant {
  readonly added: NewVariable[] = [];
  readonly samples: Dynamics['samples'] = [];
  readonly integrals: Dynamics['integrals'] = [];
  /** By function. */
  readonly levels = new Map<number, number[]>();
  private readonly nodes = new Map<string, NodeId>();

  constructor(
    private readonly graph: ExpressionGraph,
    private readonly variables: Variables,
    readonly time: number,
    readonly from: NodeId,
    readonly to: NodeId,
  ) {}

  /** With no time, it is the derivative at the instant itself. */
  sample(variable: number, order: number, time: NodeId | undefined, span: Span): NodeId {
    const levels = this.levels.get(variable) ?? [variable];
    const name = (primes: number): string => this.variables.name(variable) + "'".repeat(primes);
    let node = variable;
    for (let level = 1; level <= order; level++)
      node = this.nodeFor(`${variable} ${level}`, name(level), span, (index) => levels.push(index));
    if (time === undefined || time === this.time) return node;
    const share = this.shareOf(time, span);
    const of = levels[order];
    return this.nodeFor(`${of} at ${share}`, `${name(order)}(…)`, span, (index) =>
      this.samples.push({ index, of, share }),
    );
  }

  integral(integrand: NodeId, span: Span): NodeId {
    return this.nodeFor(`integral ${integrand}`, 'integral', span, (index) =>
      this.integrals.push({ index, integrand }),
    );
  }

  /** Whether two ends of a span are the same sum. */
  isSame(first: NodeId, second: NodeId): boolean {
    const [difference, size] = [this.formOf(first, second), this.formOf(first)];
    return [...difference].every(([term, weight]) => Math.abs(weight) <= SAME_TIME * Math.abs(size.get(term) ?? 0));
  }

  private nodeFor(key: string, name: string, span: Span, note: (index: number) => void): NodeId {
    let node = this.nodes.get(key);
    if (node !== undefined) return node;
    const index = this.variables.count + this.added.length;
    this.added.push({ name, span: plainSpan(span), lower: -Infinity, upper: Infinity });
    note(index);
    this.nodes.set(key, (node = this.graph.variable(index, this.graph.addOrigin(plainSpan(span)))));
    return node;
  }

  /** The weight of each term of `node` less `less`. */
  private formOf(node: NodeId, less?: NodeId): Map<NodeId, number> {
    const { graph } = this;
    const form = new Map<NodeId, number>();
    let visitsLeft = graph.size;
    const add =
      (sign: number) =>
      (term: NodeId, weight: number): void => {
        const key = graph.op[term] === Op.Constant ? ONE : term;
        form.set(key, (form.get(key) ?? 0) + sign * weight * (key === ONE ? graph.value[term] : 1));
      };
    visitTerms(graph, graph, node, () => visitsLeft-- < 0, add(1));
    if (less !== undefined) visitTerms(graph, graph, less, () => visitsLeft-- < 0, add(-1));
    return form;
  }

  private shareOf(time: NodeId, span: Span): number {
    const { graph, from, to } = this;
    const [elapsed, whole] = [time, to].map((end) => this.formOf(end, from));
    const [lead, length] = [...whole].findLast(([term, weight]) => weight !== 0 && term !== ONE) ?? [
      ONE,
      whole.get(ONE) ?? 0,
    ];
    const share = (elapsed.get(lead) ?? 0) / length;
    const fits = [...whole.keys(), ...elapsed.keys()].every((term) => {
      const [own, all] = [elapsed.get(term) ?? 0, whole.get(term) ?? 0];
      return Math.abs(own - share * all) <= SAME_TIME * Math.abs(all);
    });
    const name = this.variables.name(this.time);
    if (!fits) {
      const message = `A function is read at ${name} itself, or at a fixed share of its span, such as either end or the middle. This time is neither.`;
      throw new ModelError('moving-time', message, span);
    }
    const nearest = Math.max(0, Math.min(1, share));
    if (Math.abs(share - nearest) <= SAME_TIME) return Number(nearest.toFixed(14));
    const [at, first, last] = [time, from, to].map((node) =>
      graph.isConstant(node) ? brief(graph.value[node], 8) : undefined,
    );
    const message =
      at && first && last
        ? `${name} = ${at} is outside the span, from ${first} to ${last}.`
        : 'This time is outside the span.';
    throw new ModelError('outside-span', message, span);
  }
}
