// Both TypeScript and AssemblyScript read this file.

export const enum Degree {
  Constant,
  Affine,
  Quadratic,
  Other,
}

/** On a matrix with a unit diagonal, an eigenvalue this near to 0 may be rounding. */
export const ROUNDING = 1e-13;
