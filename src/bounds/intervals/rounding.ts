// JavaScript cannot set the rounding mode, so each result is moved outwards after the fact.

/** Nearer to 0, a double has too few digits for a relative margin to hold, and is slow. */
export const TINY = 1e-290;
const SHRINK = 1 - Number.EPSILON;
const GROW = 1 + Number.EPSILON;
/** The `Math` functions err by under two units in the last place. This allows for eight. */
export const LIBRARY_ERROR = 8 * Number.EPSILON;
const SPLITTER = 2 ** 27 + 1;

/** Below any real number that rounds to x. 0 is taken as exact, and a NaN for any number. */
export function down(x: number): number {
  if (x > TINY) return x === Infinity ? Number.MAX_VALUE : x * SHRINK;
  return x >= 0 ? 0 : x < -TINY ? x * GROW : x < 0 ? -2 * TINY : -Infinity;
}

export function up(x: number): number {
  return -down(-x);
}

/** The exact a + b less its rounded value, by Knuth's two-sum. */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** Whether a·b is a double, by Dekker's product. */
export function isExactProduct(a: number, b: number): boolean {
  const product = a * b;
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const error = aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
  return a === 0 || b === 0 || (error === 0 && Math.abs(product) > 1e-250);
}

/** ∞ − ∞ gives −∞. */
export function addDown(a: number, b: number): number {
  const sum = a + b;
  return sumError(a, b) >= 0 ? sum : Number.isNaN(sum) ? -Infinity : down(sum);
}

export function addUp(a: number, b: number): number {
  return -addDown(-a, -b);
}

/** 0·∞ gives 0, since an infinite end is never reached. */
export function multiplyDown(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (a === 1 || a === -1 || b === 1 || b === -1) return product;
  return product === 0 && a > 0 !== b > 0 ? -TINY : down(product);
}

export function multiplyUp(a: number, b: number): number {
  return -multiplyDown(-a, b);
}

/** For b ≥ 0, where 0 stands for a limit from above. */
export function divideDown(a: number, b: number): number {
  if (a === 0 || b === 1) return a;
  if (b === 0) return a > 0 ? Number.MAX_VALUE : -Infinity;
  const quotient = a / b;
  if (Number.isNaN(quotient)) return a > 0 ? 0 : -Infinity;
  return quotient === 0 && a < 0 && b < Infinity ? -TINY : down(quotient);
}

export function divideUp(a: number, b: number): number {
  return -divideDown(-a, b);
}
