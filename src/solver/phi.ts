/** A number, φ's argument, or an operator or a function with its operands. */
export type Formula = number | 'a' | [string, ...Formula[]];

/** The function φ of L(x, λ, c), with its first two derivatives. */
export interface Phi {
  name: string;
  formula: Formula;
  value(a: number): number;
  slope(a: number): number;
  curvature(a: number): number;
}

export const PHI1: Phi = { name: 'phi1', formula: 'a', value: (a) => a, slope: () => 1, curvature: () => 0 };

export const PAPER_PHIS: Phi[] = [
  PHI1,
  {
    name: 'phi2',
    formula: ['-', ['^', ['+', 1, ['/', 'a', 3]], 3], 1],
    // (1 + a/3)³ − 1, multiplied out so that it stays accurate near 0.
    value: (a) => a * (1 + (a / 3) * (1 + a / 9)),
    slope: (a) => (1 + a / 3) ** 2,
    curvature: (a) => (2 / 3) * (1 + a / 3),
  },
  {
    name: 'phi3',
    formula: ['*', 'a', ['+', ['log', ['+', 1, ['^', 'a', 2]]], 1]],
    value: (a) => a * (Math.log1p(a * a) + 1),
    slope: (a) => Math.log1p(a * a) + 1 + (2 * a * a) / (1 + a * a),
    curvature: (a) => (2 * a * (3 + a * a)) / (1 + a * a) ** 2,
  },
  {
    name: 'phi4',
    formula: ['+', 'a', ['^', 'a', 3]],
    value: (a) => a + a * a * a,
    slope: (a) => 1 + 3 * a * a,
    curvature: (a) => 6 * a,
  },
];
