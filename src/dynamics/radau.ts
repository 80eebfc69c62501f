// The Radau IIA rule on [0, 1]. Its last point is the end, which makes it damp what is too stiff to follow.

/** The zeros of P₄(2s − 1) − P₃(2s − 1), where P is Legendre's polynomial. */
export const POINTS = [0.08858795951270394, 0.4094668644407347, 0.787659461760847, 1];
export const STAGES = POINTS.length;
export const POINTS_WITH_START = [0, ...POINTS];

/** What each node's value counts for in the polynomial through them all, at s. */
export function lagrangeWeights(nodes: number[], s: number): number[] {
  return nodes.map((own) =>
    nodes.reduce((weight, other) => (other === own ? weight : (weight * (s - other)) / (own - other)), 1),
  );
}

/** Simpson's rule, which is exact for these cubics. */
function integralsUpTo(s: number): number[] {
  const [first, middle, last] = [0, s / 2, s].map((at) => lagrangeWeights(POINTS, at));
  return POINTS.map((_, k) => (s * (first[k] + 4 * middle[k] + last[k])) / 6);
}

/** The rise up to point j is Σ MATRIX[j][k]·(the rate at point k). */
export const MATRIX = POINTS.map(integralsUpTo);
export const WEIGHTS = MATRIX[STAGES - 1];

/** Weights that give 0 on the points exactly if the values there are a parabola's. */
export const THIRD_DIFFERENCE = POINTS.map((own) =>
  POINTS.reduce((weight, other) => (other === own ? weight : weight / (own - other)), 1 / 16),
);
