import { isUnitLinked } from '../../actuarial/products/index.js';
import { goesByTerm, surrenderRates } from '../../actuarial/products/surrender-values.js';
import { type DueExpenses, dueExpenses, type Morbidity, NO_EXPENSES } from '../../actuarial/projection/assumptions.js';
import type { Treaty } from '../../actuarial/projection/treaty.js';
import type { FundRates } from '../../actuarial/projection/unit-fund.js';
import { anyAboveZero, mapRates, type RateTable } from '../../actuarial/rates/rate-table.js';
import type { YearlyRates } from '../../actuarial/rates/yearly-rates.js';
import type { Basis, Product } from '../../basis/assumptions.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import { RateFinder } from './rate-finder.js';

/** What a gross premium basis and a product give one policy. The lists go by policy year. */
export interface PolicyRates {
  readonly expenses: DueExpenses;
  /** Monthly. */
  readonly lapses: readonly number[];
  readonly diagnoses: readonly number[] | undefined;
  readonly morbidity: Morbidity | undefined;
  /** Its `premium_rates`, or the share of the premiums due that come in. */
  readonly premiumScale: readonly number[];
  /** Of whatever its product's form of surrender value is a share of. */
  readonly surrenderShares: readonly number[];
  readonly bonusRates: readonly number[] | undefined;
  readonly fund: FundRates | undefined;
  readonly treaty: Treaty | undefined;
  /** The years before this one lack a row of some file, and take a later year's. */
  readonly completeFrom: number;
  /** No file or term makes a difference, so these are the rates of all the product's policies. */
  readonly common: boolean;
}

/** Finds the rates of one product's policies on one basis. */
export class ProductRates {
  private readonly incidence: RateTable | undefined;
  private readonly claimRates: RateTable | undefined;
  private readonly paysLeavers: boolean;
  private readonly expenses = new Map<string, DueExpenses>();
  private common: PolicyRates | undefined;

  constructor(
    private readonly product: Product,
    private readonly basis: Basis,
  ) {
    const { incidence, claim_rates } = product;
    const scale = basis.morbidityScale ?? 1;
    this.incidence = incidence === undefined ? undefined : mapRates(incidence, (rate) => Math.min(1, rate * scale));
    this.claimRates = claim_rates === undefined ? undefined : mapRates(claim_rates, (rate) => rate * scale);
    this.paysLeavers = isUnitLinked(product) || goesByTerm(product) || anyAboveZero(surrenderRates(product, 0));
  }

  /** The cover lasts for `years`. */
  of(policy: Policy, years: number): PolicyRates | Rejection {
    if (this.common && !policy.waived) return this.common;
    const { product, basis } = this;
    const shares = surrenderRates(product, policy.months);
    if (shares === undefined)
      return new Rejection(
        'not_supported',
        'term',
        `${product.name} has no surrender values for this term. Add its scale.`,
      );

    // A rate is needed only in the years in which it applies.
    const due = policy.paidUp && !policy.waived ? 0 : Math.min(years, policy.premiumTerm || years);
    const paying = policy.waived ? 0 : due;
    const mayLeave = policy.waived ? 0 : product.benefit === 'annuity' ? policy.deferment : years;
    const lapsing = basis.lapse === undefined ? 0 : this.paysLeavers ? mayLeave : Math.min(mayLeave, paying);
    const finder = new RateFinder(policy).findForLives(basis, years);
    const list = (table: RateTable | undefined, until = years): readonly number[] =>
      finder.find(table ?? 0, until).list;
    const received = isUnitLinked(product) ? basis.premiums_received : product.premium_rates;
    const premiumScale = list(policy.waived ? 0 : (received ?? 1), paying);
    const { reinsurance, bonus_rate } = product;
    const expenses = this.expensesOf(finder, years, paying);
    const lapses = finder.find(basis.lapse ?? 0, lapsing).monthlyShares;
    const diagnoses = this.incidence === undefined ? undefined : finder.find(this.incidence, years).monthlyShares;
    const morbidity =
      (this.incidence ?? this.claimRates) === undefined
        ? undefined
        : {
            accelerated: product.benefit !== 'critical_illness',
            claimRates: list(this.claimRates),
            claimsInflation: basis.claims_inflation ?? 0,
          };
    const fund = isUnitLinked(product)
      ? {
          allocation: list(product.allocation ?? 1, due),
          invested: policy.waived ? list(1) : premiumScale,
          feePerPolicy: list(product.fees?.per_policy),
          feeOfFund: list(product.fees?.of_fund),
          costOfInsurance: list(product.cost_of_insurance),
          growth: finder.find(basis.fund_growth ?? 0, years).monthlyGrowth,
          surrenderCharge: list(product.surrender_charge, lapsing),
          greaterOf: product.death_benefit === 'greater_of',
        }
      : undefined;
    const rates = {
      expenses,
      lapses,
      diagnoses,
      morbidity,
      premiumScale,
      surrenderShares: list(shares, lapsing),
      bonusRates: bonus_rate === undefined ? undefined : list(bonus_rate, policy.paidUp && !policy.waived ? 0 : years),
      fund,
      treaty: reinsurance && {
        share: reinsurance.share,
        retention: list(reinsurance.retention),
        rates: list(reinsurance.rates),
      },
      completeFrom: finder.completeFrom,
      common: !finder.anyFile && !policy.waived && !goesByTerm(product),
    };
    if (rates.common) this.common = rates;
    return finder.missing ?? rates;
  }

  private expensesOf(finder: RateFinder, years: number, paying: number): DueExpenses {
    const { expenses = NO_EXPENSES, commission = 0 } = this.basis;
    const { first_year: first, renewal, timing } = expenses;
    // The renewal amounts start with year 2, unless they are spread over every month.
    const upkeepFrom = timing === 'monthly' ? 0 : 1;
    const found: YearlyRates[] = [
      finder.find(first.per_policy, 1),
      finder.find(first.of_sum_assured, 1),
      finder.find(first.of_premium, Math.min(1, paying)),
      finder.find(renewal.per_policy, years, upkeepFrom),
      finder.find(renewal.of_sum_assured, years, upkeepFrom),
      finder.find(renewal.of_premium, paying, 1),
      finder.find(commission, paying),
    ];
    let key = '';
    for (const { id } of found) key += `${id} `;
    let due = this.expenses.get(key);
    if (!due) {
      const [first_year, later] = [0, 3].map((at) => ({
        per_policy: found[at].list,
        of_sum_assured: found[at + 1].list,
        of_premium: found[at + 2].list,
      }));
      due = dueExpenses({ ...expenses, first_year, renewal: later }, found[6].list);
      this.expenses.set(key, due);
    }
    return due;
  }
}
