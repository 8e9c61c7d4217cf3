/** Within `tolerance`, relative above 1. NaN and infinities always fail. Cheaper than `expect` in a long loop. */
export function expectNear(actual: number, expected: number, what = 'value', tolerance = 1e-10): void {
  const near = Number.isFinite(expected) && Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
  if (!near) throw new Error(`${what} is ${actual}, expected ${expected}`);
}
