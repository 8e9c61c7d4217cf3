import type { Interest } from './interest.js';
import type { Status } from './status.js';

/** a(t,1): one year's premiums of 1, paid in m parts. Longer annuities are sums of these, since each rule telescopes. */
export type YearAnnuity = (status: Status, t: number) => number;

/** How survival within a year is approximated. */
export type FractionalRule = (interest: Interest, m: number) => YearAnnuity;

/** 1 − (m−1)/2m · (1 − E) */
const woolhouse2: FractionalRule = (interest, m) => (status, t) =>
  1 - ((m - 1) / (2 * m)) * (1 - interest.discount * status.survival[t]);

/** The two-term value, less (m²−1)/12m² · (δ + μ_t − E·(δ + μ_{t+1})) */
const woolhouse3: FractionalRule = (interest, m) => {
  const twoTerms = woolhouse2(interest, m);
  const weight = (m * m - 1) / (12 * m * m);
  return (status, t) => {
    const endowment = interest.discount * status.survival[t];
    const slope = interest.force + status.force[t] - endowment * (interest.force + status.force[t + 1]);
    return twoTerms(status, t) - weight * slope;
  };
};

/** (1/m) Σ v^(r/m) · (1 − (r/m)·q), r = 0 … m−1 */
const udd: FractionalRule = (interest, m) => {
  let certain = 0;
  let lostPerDeath = 0;
  for (let r = 0; r < m; r++) {
    const instalment = interest.discount ** (r / m) / m;
    certain += instalment;
    lostPerDeath += (instalment * r) / m;
  }
  return (status, t) => certain - lostPerDeath * (1 - status.survival[t]);
};

export const FRACTIONAL_RULES = { woolhouse3, woolhouse2, udd } as const;
export type FractionalName = keyof typeof FRACTIONAL_RULES;
