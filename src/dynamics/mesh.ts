// A mesh lists the ends of its intervals, as shares of the span. Point 0 is the start, and each interval has STAGES more.

import { lagrangeWeights, POINTS, POINTS_WITH_START, STAGES, WEIGHTS } from './radau';

export type Mesh = number[];

/** So many given times become ends of intervals, since a condition there may put a kink in the answer. */
const MAX_GIVEN_TIMES = 40;
/** A share of the span that arithmetic can hardly divide. */
const NARROWEST = 1e-12;

export function firstMesh(intervals: number, givenTimes: number[]): Mesh {
  const times = new Set([0, 1, ...givenTimes]);
  const ends = times.size <= MAX_GIVEN_TIMES ? [...times].sort((a, b) => a - b) : [0, 1];
  return divided(ends, (i) => Math.ceil(intervals * (ends[i + 1] - ends[i]) - 1e-9));
}

export function divided(mesh: Mesh, piecesOf: (interval: number) => number): Mesh {
  const finer = mesh.slice(0, -1).flatMap((from, i) => {
    const width = mesh[i + 1] - from;
    const pieces = width > NARROWEST ? Math.max(1, piecesOf(i)) : 1;
    return Array.from({ length: pieces }, (_, k) => from + (k * width) / pieces);
  });
  return [...finer, 1];
}

export function pointsOf(mesh: Mesh): number[] {
  return [0, ...mesh.slice(1).flatMap((to, i) => POINTS.map((s) => (s === 1 ? to : mesh[i] + s * (to - mesh[i]))))];
}

/** What each point counts for in an integral over the shares. */
export function quadratureOf(mesh: Mesh): number[] {
  return [0, ...mesh.slice(1).flatMap((to, i) => WEIGHTS.map((weight) => weight * (to - mesh[i])))];
}

/** An end belongs to the interval before it. */
export function intervalAt(mesh: Mesh, share: number): number {
  let [low, high] = [0, mesh.length - 2];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (share <= mesh[middle + 1]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The first point that a value at this share is made from, and the weights from there on. Only a state has the start. */
export function stencilAt(
  mesh: Mesh,
  share: number,
  isState: boolean,
  interval = intervalAt(mesh, share),
): [first: number, weights: number[]] {
  const s = (share - mesh[interval]) / (mesh[interval + 1] - mesh[interval]);
  return [STAGES * interval + Number(!isState), lagrangeWeights(isState ? POINTS_WITH_START : POINTS, s)];
}

export function interpolate(values: ArrayLike<number>, [first, weights]: [number, number[]]): number {
  return weights.reduce((sum, weight, k) => sum + weight * values[first + k], 0);
}
