import { CLAIM_PERIODS } from '../../actuarial/claims.js';
import type { Contract } from '../../actuarial/contract.js';
import { premiumsPaidBy } from '../../actuarial/products/index.js';
import { bonusesByYear } from '../../actuarial/projection/bonuses.js';
import { type Moment, yearsBy } from '../../actuarial/projection/moment.js';
import type { ProductMonths } from '../../actuarial/projection/product-months.js';
import type { ProjectedPolicy } from '../../actuarial/projection/project.js';
import {
  type LapseAmounts,
  ofPremiums,
  ofReserve,
  ofSumAndBonus,
  ofUnexpiredPremium,
} from '../../actuarial/projection/surrender-amounts.js';
import type { FundPolicy } from '../../actuarial/projection/unit-fund.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import { asFloats } from '../../actuarial/rates/yearly-rates.js';
import { POWERS_OF_TEN } from '../../money/minor-units.js';
import type { Policy } from '../../portfolio/policy.js';
import { isCorrected } from '../../rules.js';
import type { GrossBasis } from './gross-basis.js';
import type { PolicyRates } from './policy-rates.js';

/** What is known of a policy before its amounts are. */
export interface GrossContract {
  readonly basis: GrossBasis;
  readonly product: ProductMonths;
  readonly rates: PolicyRates;
  /** Under `share_of_reserve`: the policy on that net premium basis. */
  readonly surrenderContract: Contract | undefined;
}

const NONE = asFloats([0]);

function lapseAmountsOf(
  { rates: { surrenderShares: shares }, surrenderContract }: GrossContract,
  policy: Policy,
  bonuses: readonly number[] | undefined,
): LapseAmounts | undefined {
  const sum = Number(policy.sumAssured);
  switch (policy.productBasis.surrenderForm) {
    case 'share_of_sum':
      return bonuses && ofSumAndBonus(shares, sum, bonuses);
    case 'share_of_premiums':
      return ofPremiums(shares, Number(policy.refundUnit), premiumsPaidBy(policy));
    case 'share_of_reserve':
      return ofReserve(shares, sum, (surrenderContract as Contract).terminalReserves);
    case 'unexpired_premium':
      return ofUnexpiredPremium(shares, Number(policy.grossPremium), policy.months);
  }
}

/** A paid-up policy earns no more bonuses. */
function bonusesOf({ bonusRates }: PolicyRates, policy: Policy, stated: Moment, months: number): number[] | undefined {
  const rates = policy.paidUp && !policy.waived ? undefined : bonusRates;
  if (rates === undefined && policy.vestedBonus === 0) return undefined;
  return bonusesByYear(
    Number(policy.vestedBonus),
    Number(policy.sumAssured),
    rates ?? NONE,
    yearsBy(stated),
    Math.ceil(months / 12),
  );
}

/** `stated` is the moment at which the row gives its premium, bonus and fund. Amounts are in minor units. */
export function projectedPolicy(
  contract: GrossContract,
  policy: Policy,
  months: number,
  today: Moment,
  stated: Moment,
  growth?: FundPolicy['growth'],
): ProjectedPolicy {
  const { basis, rates } = contract;
  const { annuity, atMaturity, refundAtMaturity } = contract.product.benefits;
  const design = policy.productBasis.product;
  const product = contract.product.firstYears(Math.ceil(months / 12));
  const sum = Number(policy.sumAssured);
  const premium = Number(policy.refundUnit ?? 0);
  const unit = policy.count * POWERS_OF_TEN[policy.currency.decimals];
  const bonuses = bonusesOf(rates, policy, stated, months);
  const fund =
    rates.fund &&
    basis.fund.project(
      { product, months, sum, premium, feeUnit: unit, growth },
      rates.fund,
      Number(policy.fundValue),
      stated,
    );
  const lapseAmounts = fund ? fund.onLapse : lapseAmountsOf(contract, policy, bonuses);

  const paysNothing = sum === 0 && isCorrected(basis.settings.rules, 'lapse_by_month');

  let maturity = atMaturity * sum + refundAtMaturity * premium;
  // A short last year earns no bonus.
  if (bonuses) maturity += bonuses[Math.max(Math.floor(months / 12), yearsBy(stated))];
  if (fund && policy.months > 0 && fund.lastsUntil >= months)
    maturity = Math.max(0, (design.maturity_guarantee ?? 0) * sum - fund.atEnd[months - 1]);
  return {
    product,
    months,
    annuity,
    sum,
    premium,
    premiumScale: rates.premiumScale,
    premiumBase: design.premium_rates === undefined ? 1 : inYear(rates.premiumScale, yearsBy(stated)) || 1,
    surrenderScale: lapseAmounts || paysNothing ? NONE : rates.surrenderShares,
    lapseAmounts,
    bonuses,
    morbidity: rates.morbidity,
    fund,
    treaty: rates.treaty,
    maturity,
    expenses: rates.expenses,
    expenseUnit: unit,
    today,
    claimPeriod: CLAIM_PERIODS[basis.settings.claims](contract.product.frequency),
  };
}
