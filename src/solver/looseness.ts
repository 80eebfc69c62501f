import type { KktSystem } from './kkt-system';
import { randomDirection, seededRandom } from './random';
import { LEAST_OBJECTIVE, LOOSE, LOOSENESS_PROBES } from './thresholds';

/** Above 1 for each loose variable, as random solves with the factors of a Newton step at x estimate it. */
export function measureLooseness(system: KktSystem, x: Float64Array, objective: number): Float64Array {
  const slight = LOOSE * Math.max(Math.abs(objective), LEAST_OBJECTIVE);
  // A shift hides how little curvature there is, so it leaves only a ranking.
  const least = system.shift > 0 ? 1 : 0;
  const looseness = new Float64Array(x.length).fill(least);
  const response = new Float64Array(system.diagonal.length);
  const random = seededRandom(5);
  for (let probe = 0; probe < LOOSENESS_PROBES; probe++) {
    response.fill(0).set(randomDirection(x.length, random));
    for (let j = 0; j < x.length; j++) response[j] *= Math.max(1, Math.abs(x[j]));
    system.solveRoughly(response, response);
    for (let j = 0; j < x.length; j++) {
      const compliance = Math.abs(response[j]) / Math.max(1, Math.abs(x[j]));
      looseness[j] += Number.isNaN(compliance) ? Infinity : slight * compliance;
    }
  }
  return looseness;
}
