// The error and gamma functions, from their series. Intervals rely on SPECIAL_ERROR.

/** Relative, but for lgamma and digamma, which cross 0, a share of 1 + |value|. */
export const SPECIAL_ERROR = 1e-12;

/** erf's power series serves below this, and erfc's continued fraction above. */
const TAIL = 1.5;
/** From here on the asymptotic series are exact to rounding. */
const LARGE = 15;
/** B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];
const LARGEST_FACTORIAL = 171;

/** The derivative of erf. The square is split so that its rounding is not magnified. */
export function erfSlope(x: number): number {
  if (Math.abs(x) > 28) return 0;
  const head = Math.fround(x);
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-head * head) * Math.exp((head - x) * (head + x));
}

export function erf(x: number): number {
  if (Math.abs(x) >= TAIL) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 1;
  for (let n = 26; n > 0; n--) sum = 1 + (sum * 2 * x * x) / (2 * n + 1);
  return erfSlope(x) * sum * x;
}

/** erfc is erfSlope over twice this. */
function tailFraction(x: number): number {
  let fraction = x;
  for (let n = Math.ceil(12 + 220 / (x * x)); n > 0; n--) fraction = x + n / 2 / fraction;
  return fraction;
}

export function erfc(x: number): number {
  return x >= TAIL ? erfSlope(x) / (2 * tailFraction(x)) : 1 - erf(x);
}

/** log Φ(z). */
export function logNormal(z: number): number {
  const x = -z * Math.SQRT1_2;
  if (x >= TAIL) return -(z * z) / 2 - Math.log(2 * Math.sqrt(Math.PI) * tailFraction(x));
  return x < 0 ? Math.log1p(-erfc(-x) / 2) : Math.log(erfc(x) / 2);
}

export function logNormalSlope(z: number): number {
  const x = -z * Math.SQRT1_2;
  return x >= TAIL ? Math.SQRT2 * tailFraction(x) : (Math.SQRT1_2 * erfSlope(x)) / erfc(x);
}

export const huber = (r: number): number => (Math.abs(r) <= 1 ? (r * r) / 2 : Math.abs(r) - 0.5);

export const huberSlope = (r: number): number => Math.max(-1, Math.min(1, r));

export const isGammaPole = (x: number): boolean => x <= 0 && x === Math.floor(x);

/** |sin πx|, with its full accuracy beside a whole number. */
export const sineOfTurns = (x: number): number => Math.abs(Math.sin(Math.PI * (x - Math.round(x))));

/** The sign of Γ just above x. */
export const gammaSign = (x: number): number => (x >= 0 || Math.floor(x) % 2 === 0 ? 1 : -1);

/** Σ weight(k)·Bₖ / xᵏ over the even k. */
function bernoulliSeries(x: number, weight: (k: number) => number): number {
  return BERNOULLI.reduceRight((sum, number, index) => (sum + weight(2 * index + 2) * number) / (x * x), 0);
}

const stirlingRest = (x: number): number => x * bernoulliSeries(x, (k) => 1 / (k * (k - 1)));

export function gamma(x: number): number {
  if (isGammaPole(x)) return NaN;
  if (x < -1) return (gammaSign(x) * Math.PI) / (sineOfTurns(x) * -x) / gamma(-x);
  if (x > LARGEST_FACTORIAL + 1) return Infinity;
  let product = 1;
  if (Number.isInteger(x)) {
    for (let k = 2; k < x; k++) product *= k;
    return product;
  }
  let steps = 0;
  for (; x + steps < LARGE; steps++) product *= x + steps;
  const z = x + steps;
  // The whole power would overflow before Γ does.
  const root = z ** (z / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * Math.exp(stirlingRest(z)) * (root * Math.exp(-z)) * root) / product;
}

/** log |Γ(x)|. */
export function lgamma(x: number): number {
  if (isGammaPole(x) || x === Infinity) return Infinity;
  if (Math.abs(x) < Number.EPSILON) return -Math.log(Math.abs(x));
  if (x < -LARGE) return Math.log(Math.PI / (sineOfTurns(x) * -x)) - lgamma(-x);
  if (x < LARGE) return Math.log(Math.abs(gamma(x)));
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingRest(x);
}

/** ψ = Γ′/Γ, or its first or second derivative. */
export function polygamma(order: 0 | 1 | 2, x: number): number {
  if (isGammaPole(x)) return NaN;
  if (x < 0) {
    const offset = x - Math.round(x);
    const cotangent = Math.abs(offset) === 0.5 ? 0 : Math.PI / Math.tan(Math.PI * offset);
    const square = (Math.PI / sineOfTurns(x)) ** 2;
    const mirrored = polygamma(order, 1 - x);
    return order === 0 ? mirrored - cotangent : order === 1 ? square - mirrored : mirrored - 2 * square * cotangent;
  }
  let sum = 0;
  let z = x;
  for (let steps = 1; z < LARGE; z = x + steps++) sum += z ** -(order + 1);
  if (order === 0) return Math.log(z) - 0.5 / z - bernoulliSeries(z, (k) => 1 / k) - sum;
  if (order === 1) return (1 + 0.5 / z + bernoulliSeries(z, () => 1)) / z + sum;
  return -(1 + 1 / z + bernoulliSeries(z, (k) => k + 1)) / z / z - 2 * sum;
}
