import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, ONE, ZERO } from './exact.js';

/** What one policy pays and is paid, per unit sum assured unless it says otherwise. Months count from 0. */
export class PlainBenefits {
  readonly m: number;
  readonly paysUntil: number;
  readonly annuity:
    | { readonly m: number; readonly late: boolean; readonly from: number; readonly certainUntil: number }
    | undefined;
  private readonly growth: Exact[] = [ONE];

  /** `months` is how long the cover lasts. */
  constructor(
    private readonly policy: Policy,
    readonly months: number,
  ) {
    const { benefit, payments_a_year = 1, paid, guaranteed_years = 0 } = policy.productBasis.product;
    this.m = policy.frequency || 1;
    this.paysUntil = Math.min(policy.premiumMonths || months, months);
    const from = policy.deferment;
    this.annuity =
      benefit === 'annuity'
        ? { m: payments_a_year, late: paid === 'in_arrears', from, certainUntil: from + guaranteed_years }
        : undefined;
  }

  onDeath(month: number): Exact {
    const { benefit, death_benefits = [1], decreases } = this.policy.productBasis.product;
    if (benefit === 'annuity' || benefit === 'pure_endowment') return ZERO;
    if (benefit !== 'decreasing_term' && benefit !== 'credit_life')
      return exact(death_benefits[Math.floor(month / 12)] ?? death_benefits.at(-1));
    // A loan's balance is the value of the repayments still to come.
    const { months, loanRate } = this.policy;
    const left = months - (decreases === 'yearly' ? 12 * Math.floor(month / 12) : month);
    if (loanRate === 0) return exact(left).div(months);
    while (this.growth.length <= months)
      this.growth.push((this.growth.at(-1) as Exact).times(exact(loanRate).div(12).plus(1)));
    return ONE.minus(ONE.div(this.growth[left])).div(ONE.minus(ONE.div(this.growth[months])));
  }

  /** In yearly premiums. */
  refund(event: 'death' | 'maturity', month: number): Exact {
    if (
      !this.policy.productBasis.product.return_of_premium?.includes(event) ||
      month >= 12 * (this.annuity?.from ?? this.months)
    )
      return ZERO;
    return exact(Math.floor(Math.min(month, this.paysUntil - 1) / (12 / this.m)) + 1).div(this.m);
  }

  /** To a life that reaches this month. */
  onSurvival(month: number): Exact {
    const { benefit, survival_benefits, maturity_benefit = 1 } = this.policy.productBasis.product;
    const staged = exact(survival_benefits?.[month / 12] ?? 0);
    if (month < this.months) return staged;
    if (benefit === 'whole_life') return this.onDeath(12_000);
    return staged.plus(benefit === 'endowment' || benefit === 'pure_endowment' ? maturity_benefit : 0);
  }

  /** The month in which a death during this one is paid; undefined if at once. */
  claimPaid(month: number): number | undefined {
    const { claims } = this.policy.productBasis.basis;
    const period = claims === 'end_of_period' ? 12 / this.m : 12;
    return claims === 'immediate' ? undefined : Math.min(this.months, month - (month % period) + period);
  }
}

/** A policy's figures, in minor units. */
export interface Recomputed {
  readonly net_premium?: Exact;
  readonly valuation_premium?: Exact;
  readonly terminal_reserve?: Exact;
  readonly next_terminal_reserve?: Exact;
  readonly unfloored_reserve: Exact;
  readonly insuranceFloor?: Exact;
  readonly deficiency?: Exact;
}
