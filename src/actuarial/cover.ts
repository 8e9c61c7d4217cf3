import type { Benefit } from './benefits.js';
import type { InsuredLives } from './lives.js';
import type { PresentValues } from './present-values.js';

/** A cover with its terms and premium, carried on by one status of its lives, such as the survivor of two. */
export interface Continuation {
  readonly values: PresentValues;
  readonly term: number;
  readonly netPremium: number;
}

/** A level benefit on insured lives, with its terms: everything that a reserve method reads. Per unit sum assured. */
export class Cover {
  readonly values: PresentValues;
  /** n */
  readonly term: number;
  /** h */
  readonly premiumTerm: number;
  private premium: number | undefined;

  /** A term of 0 is for life; a premium term of 0 is the whole term. */
  constructor(
    readonly lives: InsuredLives,
    readonly benefit: Benefit,
    term: number,
    premiumTerm: number,
    continuation?: Continuation,
  ) {
    this.values = continuation?.values ?? (benefit.forLife ? lives.forLife() : lives.forTerm());
    this.term = continuation?.term ?? (benefit.forLife ? this.values.years : term);
    this.premiumTerm = Math.min(premiumTerm || this.term, this.term);
    this.premium = continuation?.netPremium;
  }

  /** P = B(0)/a(0,h) */
  get netPremium(): number {
    this.premium ??= this.benefits(0) / this.annuityDue(0, this.premiumTerm);
    return this.premium;
  }

  continuedBy(values: PresentValues, term: number): Cover {
    return new Cover(this.lives, this.benefit, term, this.premiumTerm, { values, term, netPremium: this.netPremium });
  }

  /** B(t) */
  benefits(t: number): number {
    const { benefit, values } = this;
    const left = this.term - t;
    return benefit.onDeath * values.insurance(t, left) + benefit.atMaturity * values.endowment(t, left);
  }

  /** a(t,k), of premiums. */
  annuityDue(t: number, k: number): number {
    return this.values.annuityDue(t, k);
  }

  /** a(t,k), of what is due while the cover lasts. */
  upkeepAnnuity(t: number, k = this.term - t): number {
    return this.values.annuityDue(t, k);
  }

  /** The value at t of the death benefits of policy year t+1. */
  claims(t: number): number {
    return this.benefit.onDeath * this.values.insurance(t, 1);
  }

  /** a₁ = a(0,1) */
  get firstYearAnnuity(): number {
    return this.annuityDue(0, 1);
  }

  /** c: the cost of the first year's cover. */
  get firstYearCost(): number {
    return this.claims(0);
  }
}
