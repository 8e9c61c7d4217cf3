import type { Benefit } from './benefits.js';
import type { InsuredLives } from './lives.js';
import type { PresentValues } from './present-values.js';

/** A benefit on insured lives, with its terms: everything that a reserve method reads. Per unit sum assured. */
export class Cover {
  readonly values: PresentValues;
  /** n */
  readonly term: number;
  /** h */
  readonly premiumTerm: number;
  /** P = B(0)/a(0,h) */
  readonly netPremium: number;

  /** A term of 0 is for life; a premium term of 0 is the whole term. */
  constructor(
    readonly lives: InsuredLives,
    readonly benefit: Benefit,
    term: number,
    premiumTerm: number,
  ) {
    this.values = benefit.forLife ? lives.forLife() : lives.forTerm();
    this.term = benefit.forLife ? this.values.years : term;
    this.premiumTerm = Math.min(premiumTerm || this.term, this.term);
    this.netPremium = this.benefits(0) / this.annuityDue(0, this.premiumTerm);
  }

  /** B(t) */
  benefits(t: number): number {
    const { benefit, values } = this;
    const left = this.term - t;
    return benefit.onDeath * values.insurance(t, left) + benefit.atMaturity * values.endowment(t, left);
  }

  /** a(t,k) */
  annuityDue(t: number, k: number): number {
    return this.values.annuityDue(t, k);
  }

  /** a₁ = a(0,1) */
  get firstYearAnnuity(): number {
    return this.annuityDue(0, 1);
  }

  /** c: the cost of the first year's cover. */
  get firstYearCost(): number {
    return this.benefit.onDeath * this.values.insurance(0, 1);
  }
}
