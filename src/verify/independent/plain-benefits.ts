import type { ClaimsName } from '../../actuarial/claims.js';
import type { KindName } from '../../actuarial/products/index.js';
import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, ONE, ZERO } from './exact.js';
import { type ByYear, HORIZON, type PlainRates } from './plain-rates.js';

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
  critical_illness: { death: 'nothing', survival: 'nothing' },
  unit_linked: { death: 'sum', survival: 'nothing' },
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
  /** These two are as the contract states them, even if it is paid up. */
  readonly paysUntil: number;
  readonly lastPremium: number;
  readonly annuity:
    | { readonly m: number; readonly late: boolean; readonly from: number; readonly certainUntil: number }
    | undefined;
  private readonly growth: Exact[] = [ONE];
  private readonly deathBenefit: ByYear;

  /** `months` is how long the cover lasts. */
  constructor(
    private readonly policy: Policy,
    readonly months: number,
    private readonly rates: PlainRates,
  ) {
    const { payments_a_year = 1, paid, guaranteed_years = 0, death_benefits = 1 } = policy.productBasis.product;
    this.m = policy.frequency || 1;
    this.paysUntil = Math.min(policy.premiumMonths || months, months);
    this.lastPremium = this.paysUntil - 1 - ((this.paysUntil + 11) % (12 / this.m));
    this.deathBenefit = rates.of(death_benefits);
    const from = policy.deferment;
    this.annuity =
      kindOf(policy).survival === 'annuity'
        ? { m: payments_a_year, late: paid === 'in_arrears', from, certainUntil: from + guaranteed_years }
        : undefined;
  }

  onDeath(month: number): Exact {
    const { death } = kindOf(this.policy);
    const { decreases } = this.policy.productBasis.product;
    if (death === 'nothing') return ZERO;
    if (death === 'sum') return this.deathBenefit(Math.floor(month / 12));
    // A loan's balance is the value of the repayments still to come.
    const { months, loanRate } = this.policy;
    const left = months - (decreases === 'yearly' ? 12 * Math.floor(month / 12) : month);
    if (loanRate === 0) return exact(left).div(months);
    while (this.growth.length <= months)
      this.growth.push((this.growth.at(-1) as Exact).times(exact(loanRate).div(12).plus(1)));
    return ONE.minus(ONE.div(this.growth[left])).div(ONE.minus(ONE.div(this.growth[months])));
  }

  premiumFallsDue(month: number): boolean {
    return month < this.paysUntil && (month * this.m) % 12 === 0;
  }

  /** In minor units: the premiums due up to this month, waived or not; or all that a paid-up policy paid. */
  premiumsTo(month: number): Exact {
    const { paidUp, waived, premiumsPaid, grossPremium } = this.policy;
    if (paidUp && !waived) return exact(String(premiumsPaid ?? 0));
    const instalments = Math.floor(Math.min(month, this.lastPremium) / (12 / this.m)) + 1;
    return exact(String(grossPremium ?? 0))
      .times(instalments)
      .div(this.m);
  }

  refunds(event: 'death' | 'maturity', month: number): boolean {
    const { return_of_premium = '' } = this.policy.productBasis.product;
    return return_of_premium.includes(event) && month < 12 * (this.annuity?.from ?? this.months);
  }

  /** In minor units. */
  refund(event: 'death' | 'maturity', month: number): Exact {
    return this.refunds(event, month) ? this.premiumsTo(month) : ZERO;
  }

  /** To a life that reaches this month. */
  onSurvival(month: number): Exact {
    const { survival } = kindOf(this.policy);
    const { survival_benefits, maturity_benefit = 1, death_benefits = 1 } = this.policy.productBasis.product;
    const staged = exact(survival_benefits?.[month / 12] ?? 0);
    if (month < this.months) return staged;
    if (survival === 'death_benefit') return this.rates.continued(death_benefits)(HORIZON);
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
  /** Null if it must be blank. */
  readonly terminal_reserve?: Exact | null;
  readonly next_terminal_reserve?: Exact;
  readonly unfloored_reserve: Exact;
  /** What `floor: zero` gives, where that is not simply the larger of 0 and the unfloored reserve. */
  readonly zeroised?: Exact;
  /** Recoveries less reinsurance premiums. */
  readonly treaty?: Exact;
  readonly insuranceFloor?: Exact;
  readonly deficiency?: Exact;
}
