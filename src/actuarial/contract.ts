import type { Cover } from './cover.js';
import type { Funding } from './methods/method.js';
import type { PresentValues } from './present-values.js';

/** A cover and its funding: terminal reserves and valuation premiums, per unit sum assured. */
export class Contract {
  private schedule?: readonly number[];
  private byStatus?: readonly { readonly sign: number; readonly contract: Contract }[];

  constructor(
    readonly cover: Cover,
    readonly funding: Funding,
    /** No premium is due any more. */
    readonly paidUp: boolean,
    /** The premiums were set for other lives than those now covered. */
    private readonly continued = false,
  ) {}

  /** P */
  get netPremium(): number {
    return this.paidUp ? 0 : this.cover.netPremium;
  }

  /** The same premiums and benefits on one status. */
  continuedBy(values: PresentValues, term = this.cover.term): Contract {
    return new Contract(this.cover.continuedBy(values, term), this.funding, this.paidUp, true);
  }

  /** Contracts on single statuses that add up to this one: itself, or life 1 + life 2 − joint life. */
  get parts(): readonly { readonly sign: number; readonly contract: Contract }[] {
    const { parts } = this.cover.values;
    this.byStatus ??= parts.map(({ sign, columns }) => ({
      sign,
      contract: parts.length > 1 ? this.continuedBy(columns) : this,
    }));
    return this.byStatus;
  }

  /** V_t = B(t) + g·a(t,n−t) − P·a(t,h−t) − (β−P)·a(t,k−t) */
  terminalReserve(t: number): number {
    const { cover, funding } = this;
    if (t >= cover.term) return cover.benefit.atMaturity;
    if (t === 0 && !this.paidUp && !this.continued) return -funding.acquisition;
    let reserve = cover.benefits(t);
    if (funding.upkeep !== 0) reserve += funding.upkeep * cover.upkeepAnnuity(t);
    if (this.paidUp) return reserve;
    if (t === 0) reserve += (funding.renewalPremium - funding.firstYearPremium) * cover.firstYearAnnuity;
    const { netPremium } = cover;
    const repayment = funding.renewalPremium - netPremium;
    reserve -= netPremium * cover.annuityDue(t, cover.premiumTerm - t);
    return repayment === 0 ? reserve : reserve - repayment * cover.annuityDue(t, funding.modificationYears - t);
  }

  /** V_t from issue to the end of the term. */
  get terminalReserves(): readonly number[] {
    this.schedule ??= Array.from({ length: this.cover.term + 1 }, (_, t) => this.terminalReserve(t));
    return this.schedule;
  }

  /** π of policy year t+1: α, β or P, less the upkeep. */
  valuationPremium(t: number): number {
    const { cover, funding } = this;
    if (this.paidUp || t >= cover.premiumTerm) return 0;
    if (t >= funding.modificationYears) return cover.netPremium;
    return (t === 0 ? funding.firstYearPremium : funding.renewalPremium) - funding.upkeep;
  }

  /** The value at t of each future year's max(0, π − G). The premium is level in year 1, in years 2 to k, and after. */
  deficiency(t: number, grossPremium: number): number {
    const { cover } = this;
    let value = 0;
    let from = t;
    for (const until of [1, this.funding.modificationYears, cover.premiumTerm]) {
      if (until <= from) continue;
      const shortfall = Math.max(0, this.valuationPremium(from) - grossPremium);
      value += shortfall * (cover.annuityDue(t, until - t) - cover.annuityDue(t, from - t));
      from = until;
    }
    return value;
  }
}
