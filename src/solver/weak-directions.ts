import { workspace } from '../engine/workspace';
import type { SmoothProblem } from '../graph/problem';
import { addScaled, dot } from '../linalg/vectors';
import type { KktSystem } from './kkt-system';
import type { Point } from './point';
import { seededDirections } from './random';
import {
  DIRECTIONS_WHEN_SMALL,
  DIRECTIONS_WHEN_UNSURE,
  FIRM_CURVATURE,
  FLAT_CURVATURE,
  PROBE_LENGTHS,
  SMALL_PROBLEM,
} from './thresholds';

export interface StationaryPoint {
  problem: SmoothProblem;
  point: Point;
  /** Holds the factors of a Newton step at or next to the point. */
  system: KktSystem;
}

/** Inverse iteration on the present factors. Returns the curvature along the direction that it leaves. */
function bendTowardsLeastCurvature(system: KktSystem, direction: Float64Array, rounds: number): number {
  const rightSide = new Float64Array(system.diagonal.length);
  const solution = new Float64Array(system.diagonal.length);
  const image = solution.subarray(0, direction.length);
  let curvature = Infinity;
  for (let round = 0; round < rounds; round++) {
    rightSide.set(direction);
    system.solveRoughly(rightSide, solution);
    const squaredLength = dot(image, image);
    if (!(squaredLength > 0 && squaredLength < Infinity)) break;
    curvature = dot(image, direction) / squaredLength - system.shift;
    direction.set(image);
    workspace().divideBy(direction, Math.sqrt(squaredLength), direction.length);
  }
  return curvature;
}

function* stepsAlong(direction: Float64Array, x: Float64Array): Generator<Float64Array> {
  const relativeSize = workspace().relativeSize(direction, x, x.length);
  for (const length of PROBE_LENGTHS) {
    for (const sign of [1, -1]) {
      const step = new Float64Array(x.length);
      addScaled(step, step, (sign * length) / relativeSize, direction);
      yield step;
    }
  }
}

/**
 * Offers steps along the directions of least curvature until `tryStep` takes one. That leads away from a
 * saddle, a maximum, an inflection such as that of x³, and a kink or jump that the derivatives do not show.
 */
export function probeWeakDirections(at: StationaryPoint, tryStep: (step: Float64Array) => boolean): boolean {
  const { problem, point, system } = at;
  const nextDirection = seededDirections(2);
  const isShifted = system.shift > 0;
  const isUnsure = isShifted || problem.hasKinks;
  const isSmall = point.x.length <= SMALL_PROBLEM;
  for (let attempt = 0, attempts = 1; attempt < attempts; attempt++) {
    const direction = nextDirection(point.x.length);
    const curvature = bendTowardsLeastCurvature(system, direction, attempt > 0 ? 1 : isShifted ? 20 : 2);
    if (attempt === 0 && !isUnsure && curvature > FIRM_CURVATURE) return false;
    const isFlat = attempt === 0 && curvature < FLAT_CURVATURE;
    if (isSmall && (isUnsure || isFlat)) attempts = DIRECTIONS_WHEN_SMALL;
    else if (isUnsure) attempts = DIRECTIONS_WHEN_UNSURE;
    for (const step of stepsAlong(direction, point.x)) if (tryStep(step)) return true;
  }
  return false;
}
