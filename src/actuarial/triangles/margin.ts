/** Φ(x) = ½ + φ(x)·(x + x³/3 + x⁵/(3·5) + …) (Marsaglia 2004). */
function normal(x: number): number {
  let series = 0;
  for (let term = x, n = 3; series + term !== series; n += 2) {
    series += term;
    term *= (x * x) / n;
  }
  return 0.5 + (series * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/** Φ⁻¹(p), by bisection. */
export function normalQuantile(p: number): number {
  let [low, high] = [-8, 8];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (normal(middle) < p) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** That quantile of a lognormal with this mean and standard error, less the mean, and at least 0. */
export function marginAt(confidence: number, mean: number, standardError: number): number {
  if (mean <= 0) return 0;
  const variance = Math.log1p((standardError / mean) ** 2);
  return Math.max(0, mean * Math.expm1(normalQuantile(confidence) * Math.sqrt(variance) - variance / 2));
}
