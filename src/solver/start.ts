import { inWorkspace, workspace } from '../engine/workspace';
import type { Limits, SmoothProblem } from '../graph/problem';
import { Point } from './point';
import { seededDirections, seededRandom } from './random';
import { COLD_PUSH, SEARCH_RADII, TRIES_PER_RADIUS } from './thresholds';

export type Start = Pick<Point, 'x' | 'objective'>;

/** Moves each variable to the nearest value that is a little way inside its bounds. */
export function pushInside(x: Float64Array, { lower, upper }: Limits, push = COLD_PUSH): Float64Array {
  workspace().pushAllInside(x, lower, upper, push, x.length);
  return x;
}

/** The start, inside the bounds. Where the problem is undefined there, a point nearby at which it is not. */
export function findStart(
  problem: SmoothProblem,
  start: Float64Array,
  checkpoint: () => void,
  push = COLD_PUSH,
): Start | undefined {
  return inWorkspace(() => {
    const point = new Point(problem, pushInside(start.slice(), problem, push));
    const center = point.x.slice();
    const isDefined = point.visit() || searchAround(center, point, problem, checkpoint);
    return isDefined ? { x: point.x, objective: point.objective } : undefined;
  });
}

function searchAround(center: Float64Array, point: Point, problem: Limits, checkpoint: () => void): boolean {
  const { lower, upper, start } = problem;
  const [nextDirection, random] = [seededDirections(1), seededRandom(2)];
  for (const radius of SEARCH_RADII) {
    for (let attempt = 0; attempt < TRIES_PER_RADIUS; attempt++) {
      checkpoint();
      const direction = nextDirection(start.length);
      for (let j = 0; j < start.length; j++) {
        // Most domains are positive, so that way comes first; then all down, ascending and descending.
        const patterns = [
          Math.abs(direction[j]),
          -Math.abs(direction[j]),
          (j + 1) / start.length,
          1 - j / start.length,
        ];
        const size = Math.min(radius * Math.max(1, Math.abs(center[j])), upper[j] - lower[j]);
        point.x[j] = center[j] + size * (patterns[attempt] ?? direction[j] * random());
      }
      pushInside(point.x, problem);
      if (point.visit()) return true;
    }
  }
  return false;
}
