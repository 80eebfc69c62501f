import type { NodeId } from '../../graph/graph';
import type { Span } from '../../language/source';
import type { Context } from '../context';
import { ModelError } from '../errors';
import { LIMITS } from '../limits';

/** Shorter families are built member by member. */
export const LONG_FAMILY = 32;
/** The first two may make constants or begin a sum. The next three show the pattern. */
const SAMPLES = 5;

/** The members of a uniform expression, for consecutive values of its index. */
export interface Members {
  count: number;
  /** Adds one, and gives its node. */
  add(member: number): NodeId;
  /** Builds one only to see that it exists. */
  probe(member: number): void;
  /** Is told that `count` more have been added, whose nodes go on from the last by `stride`. */
  extend(count: number, stride: number): void;
}

/** Builds a few members, and makes the others from their pattern. The graph is the same as if all had been built. */
export function addMembers(members: Members, { graph, budget }: Context, span: Span): void {
  const ends: number[] = [];
  const nodes: NodeId[] = [];
  for (let member = 0; member < SAMPLES; member++) {
    nodes.push(members.add(member));
    ends.push(graph.size);
  }
  const rest = members.count - SAMPLES;
  const [length, ...lengths] = [2, 3, 4].map((member) => ends[member] - ends[member - 1]);
  const exists = (member: number): boolean => {
    try {
      members.probe(member);
      return true;
    } catch (thrown) {
      if (thrown instanceof ModelError && !thrown.isFatal) return false;
      throw thrown;
    } finally {
      graph.size = ends[SAMPLES - 1];
    }
  };
  const isRegular = lengths.every((other) => other === length) && graph.endsInPattern(length);
  if (isRegular && graph.size + rest * length <= LIMITS.graphNodes && exists(members.count - 1)) {
    graph.continuePattern(length, rest);
    members.extend(rest, nodes[4] - nodes[3]);
    return budget.step(span, rest);
  }
  for (let member = SAMPLES; member < members.count; member++) {
    budget.step(span);
    members.add(member);
  }
}
