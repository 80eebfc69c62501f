/** With more degrees of freedom, the quantile is within 10⁻⁴ of this one's. */
const MAX_FREEDOM = 30_000;

/** P(|T| ≤ √ν·tan θ), which for a whole ν is a finite series. */
function coverage(θ: number, ν: number): number {
  const isOdd = ν % 2 === 1;
  let term = isOdd ? Math.cos(θ) : 1;
  let series = 0;
  for (let k = isOdd ? 1 : 0; k <= ν - 2; k += 2) {
    series += term;
    term *= (Math.cos(θ) ** 2 * (k + 1)) / (k + 2);
  }
  return isOdd ? (2 / Math.PI) * (θ + Math.sin(θ) * series) : Math.sin(θ) * series;
}

/** The t within which Student's distribution has this share of its mass, to either side of 0. */
export function studentQuantile(share: number, freedom: number): number {
  const ν = Math.min(freedom, MAX_FREEDOM);
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 45; step++) {
    const middle = (low + high) / 2;
    if (coverage(middle, ν) < share) low = middle;
    else high = middle;
  }
  return Math.sqrt(ν) * Math.tan(low);
}
