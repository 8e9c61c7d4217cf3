import { CLAIM_TIMINGS, type ClaimsName } from './claims.js';
import { FRACTIONAL_RULES, type FractionalName } from './fractional.js';
import { interestAt } from './interest.js';
import type { Status } from './status.js';

/** Present values at duration t, over k years. Years past the end of the status add nothing. */
export interface PresentValues {
  readonly years: number;
  /** The single statuses whose values add up to these. */
  readonly parts: readonly { readonly sign: number; readonly columns: Commutation }[];
  /** E(t,k): 1 paid on survival. */
  endowment(t: number, k: number): number;
  /** a(t,k): 1 a year, paid in advance in m parts. */
  annuityDue(t: number, k: number): number;
  /** A(t,k): 1 paid on death. */
  insurance(t: number, k: number): number;
}

export interface Conventions {
  readonly interest: number;
  readonly fractional: FractionalName;
  readonly claims: ClaimsName;
}

/** Commutation columns from the issue date, so that each present value is one subtraction and one division. */
export class Commutation implements PresentValues {
  readonly years: number;
  readonly parts: PresentValues['parts'] = [{ sign: 1, columns: this }];
  /** D_t = E(0,t) */
  readonly D: number[];
  /** N_t = Σ D_j · a(j,1), j ≥ t */
  readonly N: number[];
  /** M_t = Σ D_j · A(j,1), j ≥ t */
  readonly M: number[];

  constructor(
    readonly status: Status,
    conventions: Conventions,
    m: number,
  ) {
    const interest = interestAt(conventions.interest);
    const yearAnnuity = FRACTIONAL_RULES[conventions.fractional](interest, m);
    const yearInsurance = CLAIM_TIMINGS[conventions.claims](interest, m);
    const years = status.survival.length;
    // Copies of an array of floats, which spares growing them and changing their kind.
    const [D, N, M] = [status.force.slice(), status.force.slice(), status.force.slice()];
    D[0] = 1;
    for (let t = 0; t < years; t++) D[t + 1] = D[t] * interest.discount * status.survival[t];
    N[years] = M[years] = 0;
    for (let t = years - 1; t >= 0; t--) {
      const annuity = yearAnnuity(status, t);
      N[t] = N[t + 1] + D[t] * annuity;
      M[t] = M[t + 1] + D[t] * yearInsurance(status.survival[t], annuity);
    }
    this.years = years;
    this.D = D;
    this.N = N;
    this.M = M;
  }

  endowment(t: number, k: number): number {
    if (k < 0 || t + k > this.years || !(this.D[t] > 0)) return 0;
    return this.D[t + k] / this.D[t];
  }

  annuityDue(t: number, k: number): number {
    if (k <= 0 || t >= this.years) return 0;
    return (this.N[t] - this.N[Math.min(t + k, this.years)]) / this.D[t];
  }

  insurance(t: number, k: number): number {
    if (k <= 0 || t >= this.years) return 0;
    return (this.M[t] - this.M[Math.min(t + k, this.years)]) / this.D[t];
  }
}

/** A status that has failed. */
export const NO_LIFE: Commutation = new Commutation(
  { survival: [], force: [0] },
  { interest: 0, fractional: 'udd', claims: 'end_of_year' },
  1,
);

/** Until the second death, with both alive at t: each value is life 1 + life 2 − joint life. */
export class LastSurvivor implements PresentValues {
  readonly years: number;
  readonly parts: PresentValues['parts'];

  constructor(
    readonly first: Commutation,
    readonly second: Commutation,
    readonly joint: Commutation,
  ) {
    this.parts = [first, second, joint].map((columns) => ({ sign: columns === joint ? -1 : 1, columns }));
    this.years = Math.max(first.years, second.years);
  }

  endowment(t: number, k: number): number {
    return this.first.endowment(t, k) + this.second.endowment(t, k) - this.joint.endowment(t, k);
  }

  annuityDue(t: number, k: number): number {
    return this.first.annuityDue(t, k) + this.second.annuityDue(t, k) - this.joint.annuityDue(t, k);
  }

  insurance(t: number, k: number): number {
    return this.first.insurance(t, k) + this.second.insurance(t, k) - this.joint.insurance(t, k);
  }
}
