// Both TypeScript and AssemblyScript read this file.

export const enum Degree {
  Constant,
  Affine,
  Quadratic,
  Other,
}
