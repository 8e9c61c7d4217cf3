import type { Cover } from './cover.js';
import type { Funding } from './methods/method.js';

/** A cover and its funding: terminal reserves and valuation premiums, per unit sum assured. */
export class Contract {
  constructor(
    readonly cover: Cover,
    readonly funding: Funding,
    /** No premium is due any more. */
    readonly paidUp: boolean,
  ) {}

  /** P */
  get netPremium(): number {
    return this.paidUp ? 0 : this.cover.netPremium;
  }

  /** V_t = B(t) + g·a(t,n−t) − P·a(t,h−t) − (β−P)·a(t,k−t) */
  terminalReserve(t: number): number {
    const { cover, funding } = this;
    if (t >= cover.term) return cover.benefit.atMaturity;
    if (t === 0 && !this.paidUp) return -funding.acquisition;
    let reserve = cover.benefits(t);
    if (funding.upkeep !== 0) reserve += funding.upkeep * cover.annuityDue(t, cover.term - t);
    if (this.paidUp) return reserve;
    const repayment = funding.renewalPremium - cover.netPremium;
    reserve -= cover.netPremium * cover.annuityDue(t, cover.premiumTerm - t);
    return repayment === 0 ? reserve : reserve - repayment * cover.annuityDue(t, funding.modificationYears - t);
  }

  /** π of policy year t+1: α, β or P, less the upkeep. */
  valuationPremium(t: number): number {
    const { cover, funding } = this;
    if (this.paidUp || t >= cover.premiumTerm) return 0;
    if (t >= funding.modificationYears) return cover.netPremium;
    return (t === 0 ? funding.firstYearPremium : funding.renewalPremium) - funding.upkeep;
  }
}
