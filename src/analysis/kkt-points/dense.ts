/** By rows. */
export type Matrix = number[][];

export const dot = (a: number[], b: number[]): number => a.reduce((total, value, k) => total + value * b[k], 0);
export const norm = (a: number[]): number => Math.hypot(...a);

/** A right singular vector, its image under the matrix, and the length of that. */
export interface Singular {
  direction: number[];
  image: number[];
  value: number;
}

const MAX_SWEEPS = 30;
/** A singular value below this share of the largest is taken for 0. */
const RANK_TOLERANCE = 1e-10;

/** By one-sided Jacobi rotations, largest first. */
export function singularValues(matrix: Matrix, columns: number): Singular[] {
  const images = Array.from({ length: columns }, (_, j) => matrix.map((row) => row[j]));
  const directions = images.map((_, j) => images.map((_, k) => Number(j === k)));
  const floor = 1e-34 * images.reduce((total, image) => total + dot(image, image), 0);
  for (let sweep = 0, isRotated = true; isRotated && sweep < MAX_SWEEPS; sweep++) {
    isRotated = false;
    for (let p = 0; p < columns; p++) {
      for (let q = p + 1; q < columns; q++) {
        const [α, β, γ] = [dot(images[p], images[p]), dot(images[q], images[q]), dot(images[p], images[q])];
        if (!(Math.abs(γ) > 1e-15 * Math.sqrt(α * β) && Math.min(α, β) > floor)) continue;
        isRotated = true;
        const ζ = (β - α) / (2 * γ);
        const tangent = (ζ < 0 ? -1 : 1) / (Math.abs(ζ) + Math.sqrt(1 + ζ * ζ));
        rotate(images[p], images[q], tangent);
        rotate(directions[p], directions[q], tangent);
      }
    }
  }
  return images
    .map((image, j) => ({ direction: directions[j], image, value: norm(image) }))
    .sort((a, b) => b.value - a.value);
}

function rotate(a: number[], b: number[], tangent: number): void {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cosine * (first - tangent * b[k]);
    b[k] = cosine * (tangent * first + b[k]);
  }
}

export function pseudoInverse(matrix: Matrix, columns: number): Matrix {
  const kept = singularValues(matrix, columns).filter(({ value }, _, all) => value > RANK_TOLERANCE * all[0].value);
  return Array.from({ length: columns }, (_, j) =>
    matrix.map((_, i) =>
      kept.reduce((total, { direction, image, value }) => total + (direction[j] * image[i]) / value / value, 0),
    ),
  );
}

/** An orthonormal basis of the directions that no row sees, whatever the rows' lengths. */
export function nullSpace(rows: Matrix, columns: number, tolerance = 1e-8): Matrix {
  const units = rows.map((row) => row.map((value) => value / norm(row) || 0));
  return singularValues(units, columns).flatMap(({ direction, value }) => (value <= tolerance ? [direction] : []));
}

/** Of a symmetric matrix. A shift makes them singular values. */
export function eigenvalues(matrix: Matrix): number[] {
  const shift = norm(matrix.flat());
  const shifted = matrix.map((row, i) => row.map((value, j) => (i === j ? value + shift : value)));
  return singularValues(shifted, matrix.length).map(({ value }) => value - shift);
}
