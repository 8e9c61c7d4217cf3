import type { ClaimsName } from '../../actuarial/claims.js';
import type { KindName } from '../../actuarial/products/index.js';
import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, ONE, ZERO } from './exact.js';

interface Kind {
  /** What a death is paid: nothing, the sum assured by policy year, or the balance of a loan. */
  readonly death: 'nothing' | 'sum' | 'loan';
  /** What survival is paid: nothing, the maturity benefit, the last death benefit, or an annuity. */
  readonly survival: 'nothing' | 'maturity' | 'death_benefit' | 'annuity';
}

const KINDS: Record<KindName, Kind> = {
  term: { death: 'sum', survival: 'nothing' },
  endowment: { death: 'sum', survival: 'maturity' },
  whole_life: { death: 'sum', survival: 'death_benefit' },
  pure_endowment: { death: 'nothing', survival: 'maturity' },
  decreasing_term: { death: 'loan', survival: 'nothing' },
  credit_life: { death: 'loan', survival: 'nothing' },
  annuity: { death: 'nothing', survival: 'annuity' },
  health: { death: 'nothing', survival: 'nothing' },
  accident: { death: 'nothing', survival: 'nothing' },
};

export const kindOf = ({ productBasis }: Policy): Kind => KINDS[productBasis.product.benefit];

/** The months of the periods at whose ends claims are paid, by premiums a year; undefined if they are paid at once. */
const CLAIM_PERIODS: Record<ClaimsName, (m: number) => number | undefined> = {
  end_of_year: () => 12,
  end_of_period: (m) => 12 / m,
  immediate: () => undefined,
};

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
    const { payments_a_year = 1, paid, guaranteed_years = 0 } = policy.productBasis.product;
    this.m = policy.frequency || 1;
    this.paysUntil = Math.min(policy.premiumMonths || months, months);
    const from = policy.deferment;
    this.annuity =
      kindOf(policy).survival === 'annuity'
        ? { m: payments_a_year, late: paid === 'in_arrears', from, certainUntil: from + guaranteed_years }
        : undefined;
  }

  onDeath(month: number): Exact {
    const { death } = kindOf(this.policy);
    const { death_benefits = [1], decreases } = this.policy.productBasis.product;
    if (death === 'nothing') return ZERO;
    if (death === 'sum') return exact(death_benefits[Math.floor(month / 12)] ?? death_benefits.at(-1));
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
    const { survival } = kindOf(this.policy);
    const { survival_benefits, maturity_benefit = 1 } = this.policy.productBasis.product;
    const staged = exact(survival_benefits?.[month / 12] ?? 0);
    if (month < this.months) return staged;
    if (survival === 'death_benefit') return this.onDeath(12_000);
    return staged.plus(survival === 'maturity' ? maturity_benefit : 0);
  }

  /** The month in which a death during this one is paid; undefined if at once. */
  claimPaid(month: number): number | undefined {
    const { claims } = this.policy.productBasis.basis;
    const period = CLAIM_PERIODS[claims](this.m);
    return period === undefined ? undefined : Math.min(this.months, month - (month % period) + period);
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
