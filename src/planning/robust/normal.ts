// The standard normal distribution, to about twelve digits, far into its tails.

const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/**
 * The chance that a standard normal variable is at most `z`.
 *
 * @example
 * normalCdf((limit - mean) / Math.sqrt(variance)); // the chance of finishing within the limit
 */
export function normalCdf(z: number): number {
  if (z > 0) return 1 - normalCdf(-z);
  if (z < -2.5) {
    // Laplace's continued fraction, as the series would lose its digits to cancellation here.
    let fraction = -z;
    for (let k = 100; k > 0; k--) fraction = -z + k / fraction;
    return density(z) / fraction;
  }
  let sum = 0;
  for (let k = 3, term = z; Math.abs(term) > 1e-18; term *= (z * z) / k, k += 2) sum += term;
  return 0.5 + density(z) * sum;
}

/**
 * The inverse of `normalCdf`.
 *
 * @example
 * mean + normalQuantile(0.95) * Math.sqrt(variance); // the time that is kept in 95 % of all cases
 */
export function normalQuantile(probability: number): number {
  if (!(probability >= 0 && probability <= 1)) throw new RangeError(`${probability} is not a probability.`);
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability === 0) return -Infinity;
  let [low, high] = [-40, 0];
  for (let halvings = 0; halvings < 60; halvings++) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) < probability) low = middle;
    else high = middle;
  }
  return high;
}
