/** An effective yearly rate i, and what follows from it. */
export interface Interest {
  readonly rate: number;
  /** v = 1/(1+i) */
  readonly discount: number;
  /** δ = ln(1+i) */
  readonly force: number;
}

export function interestAt(rate: number): Interest {
  return { rate, discount: 1 / (1 + rate), force: Math.log1p(rate) };
}

/** d⁽ᵐ⁾ = m(1 − v^(1/m)) */
export function nominalDiscount(interest: Interest, m: number): number {
  return -m * Math.expm1(-interest.force / m);
}
