import { TooLargeError } from '../../engine/too-large';
import { inWorkspace } from '../../engine/workspace';
import type { GraphProblem } from '../../graph/problem';
import type { NodeId } from '../../graph/graph';
import { Degree, Facts, packed, type Sum } from './facts';
import { RULES_OF_CONVEXITY, type Claim } from './rules';

/** A term that is not known to curve the right way. */
export interface Obstacle {
  node: NodeId;
  /** What it would have to be. */
  needed: 'convex' | 'concave';
}

const obstacleOf = ({ node, weight }: Claim): Obstacle => ({ node, needed: weight > 0 ? 'convex' : 'concave' });

/**
 * A KKT point is a global minimum if the Lagrangian at its multipliers is convex within the bounds. That holds in any
 * convex problem, and rows without a multiplier do not matter. Gives the first term that stands in the way, if any.
 * `doubt` gains what a bound must then be lowered by.
 */
export function findObstacle(
  problem: GraphProblem,
  y: Float64Array,
  checkpoint: () => void,
  doubt = { gain: 0 },
): Obstacle | undefined {
  const { objective, rows, graph } = problem;
  const lagrangian = { nodes: new Int32Array(1 + rows.length), weights: new Float64Array(1 + rows.length) };
  lagrangian.nodes.fill(objective).set(rows, 1);
  lagrangian.weights.fill(1).set(y.subarray(0, rows.length), 1);
  try {
    return inWorkspace((space) => {
      space.task = { ...space.task, checkpoint };
      const facts = new Facts(problem);
      const obstacle = findObstacleIn(facts, lagrangian, checkpoint, new Uint8Array(graph.size));
      doubt.gain += facts.hiddenGain;
      return obstacle;
    });
  } catch (error) {
    if (error instanceof TooLargeError) return { node: objective, needed: 'convex' };
    throw error;
  }
}

/** The same for any sum of terms. `claimed` has 1 for a node once it is claimed to be convex, and 2 once concave. */
export function findObstacleIn(
  facts: Facts,
  whole: Sum,
  checkpoint: () => void,
  claimed: Record<NodeId, number> = {},
): Obstacle | undefined {
  const claims: Claim[] = [];
  let visits = 0;
  const obstacleIn = (sum: Sum): Claim | undefined => {
    const others = facts.termsOf(sum, Degree.Other, Degree.Other);
    const quadratic = others && facts.termsOf(sum, Degree.Quadratic, Degree.Quadratic);
    if (!others || !quadratic) return { node: sum.nodes[0], weight: sum.weights[0] };
    for (let k = 0; k < others.nodes.length; k++) {
      const node = others.nodes[k];
      const weight = others.weights[k];
      const mark = weight > 0 ? 1 : 2;
      if (visits++ % 1024 === 0) checkpoint();
      if (claimed[node] & mark || weight === 0) continue;
      claimed[node] |= mark;
      const reasons = firstThatApplies(facts, { node, weight: Math.sign(weight) }, checkpoint);
      if (!reasons) return { node, weight };
      for (const claim of reasons) if (facts.degrees[claim.node] > Degree.Affine) claims.push(claim);
    }
    const suspect = facts.firstUnlikeSquare(quadratic);
    return suspect && !facts.isSemidefinite(quadratic, false, checkpoint) ? suspect : undefined;
  };
  checkpoint();
  let obstacle = obstacleIn(whole);
  while (!obstacle && claims.length > 0) obstacle = obstacleIn(packed(claims.splice(-1)));
  return obstacle && obstacleOf(obstacle);
}

function firstThatApplies(facts: Facts, claim: Claim, checkpoint: () => void): Claim[] | undefined {
  for (const rule of RULES_OF_CONVEXITY) {
    const claims = rule(facts, claim, checkpoint);
    if (claims) return claims;
  }
  return undefined;
}
