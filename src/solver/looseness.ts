import { workspace } from '../engine/workspace';
import type { KktSystem } from './kkt-system';
import { seededDirections } from './random';
import { LEAST_OBJECTIVE, LOOSE, LOOSENESS_PROBES } from './thresholds';

/** Above 1 for each loose variable, as random solves with the factors of a Newton step at x estimate it. `response` is room for one. */
export function measureLooseness(
  system: KktSystem,
  x: Float64Array,
  objective: number,
  response: Float64Array = new Float64Array(system.diagonal.length),
): Float64Array {
  const slight = LOOSE * Math.max(Math.abs(objective), LEAST_OBJECTIVE);
  // A shift hides how little curvature there is, so it leaves only a ranking.
  const least = system.shift > 0 ? 1 : 0;
  const looseness = new Float64Array(x.length).fill(least);
  const direction = seededDirections(5);
  for (let probe = 0; probe < LOOSENESS_PROBES; probe++) {
    response.fill(0).set(direction(x.length));
    workspace().timesSizes(response, 1, x, x.length);
    system.solveRoughly(response, response);
    workspace().addCompliance(looseness, slight, response, x, x.length);
  }
  return looseness;
}
