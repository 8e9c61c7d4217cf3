import { type Contract, instalmentsOf, type MonthAmounts, type Setting } from './contract.js';
import { type Exact, exact, larger, ONE, overMonths, remembered, ZERO } from './exact.js';

interface FundMonth {
  /** What the company receives as the month begins, less what it puts into the fund. */
  readonly kept: Exact;
  readonly premium: Exact;
  readonly atRisk: Exact;
  readonly fundAtEnd: Exact;
}

export function sumAtRisk({ policy }: Setting, fund: Exact): Exact {
  const assured = exact(String(policy.sumAssured));
  return policy.productBasis.product.death_benefit === 'greater_of' ? larger(ZERO, assured.minus(fund)) : assured;
}

/** The fund of a policy that stays in force, from the current month until the term ends or the fund runs out. */
function fundMonths(setting: Setting): FundMonth[] {
  const { policy, clock, rates, payments } = setting;
  const { product, basis } = policy.productBasis;
  const instalment = instalmentsOf(setting);
  const [allocation, received] = [rates.of(product.allocation ?? 1), rates.of(basis.premiums_received ?? 1)];
  const [perPolicy, ofFund] = [rates.amounts(product.fees?.per_policy), rates.of(product.fees?.of_fund)];
  const [costOfInsurance, growth] = [rates.of(product.cost_of_insurance), rates.of(basis.fund_growth)];
  const monthlyGrowth = remembered((t) => overMonths(growth(t).plus(1), 1));

  // The current month's allocation and charge are past.
  const stated = exact(String(policy.fundValue));
  let fund = stated.times(overMonths(growth(clock.years).plus(1), ONE.minus(clock.monthGone)));
  const months = [{ kept: ZERO, premium: ZERO, atRisk: sumAtRisk(setting, stated), fundAtEnd: fund }];
  for (let month = clock.months + 1; month < payments.months; month++) {
    const t = Math.floor(month / 12);
    const due = payments.premiumFallsDue(month);
    const premium = due && !policy.paidUp ? instalment(t).times(received(t)) : ZERO;
    const credited = due && policy.waived ? instalment(t) : premium;
    const allocated = credited.isZero() ? ZERO : credited.times(allocation(t));
    fund = fund.plus(allocated);
    const atRisk = sumAtRisk(setting, fund);
    const charge = perPolicy(t).plus(ofFund(t).times(fund)).plus(costOfInsurance(t).times(atRisk)).div(12);
    if (charge.gt(fund)) break;
    fund = fund.minus(charge).times(monthlyGrowth(t));
    months.push({ kept: premium.minus(allocated).plus(charge), premium, atRisk, fundAtEnd: fund });
  }
  return months;
}

/** The company's own flows under a unit-linked policy. What the fund itself pays out is not among them. */
export class UnitLinked implements Contract {
  readonly endsAt: number;
  private readonly months: FundMonth[];
  private readonly surrenderCharge: (t: number) => Exact;

  constructor(private readonly setting: Setting) {
    this.months = fundMonths(setting);
    this.endsAt = setting.clock.months + this.months.length;
    this.surrenderCharge = setting.rates.of(setting.policy.productBasis.product.surrender_charge);
  }

  fundAfter(month: number): Exact {
    return this.months[month - this.setting.clock.months].fundAtEnd;
  }

  amountsIn(month: number): MonthAmounts {
    const { policy, clock, payments, expenses } = this.setting;
    const t = Math.floor(month / 12);
    const { kept, premium, atRisk, fundAtEnd } = this.months[month - clock.months];
    const commission = premium.isZero() ? ZERO : premium.times(expenses.ofPremium(t));
    const guaranteed = (): Exact =>
      exact(policy.productBasis.product.maturity_guarantee ?? 0).times(String(policy.sumAssured));
    const stays = month + 1 === payments.months || policy.waived;
    return {
      atStart: expenses.upkeep(month).plus(commission).minus(kept),
      onDeath: atRisk.plus(expenses.perClaim(t)),
      atRisk,
      onDiagnosis: ZERO,
      claimCost: ZERO,
      onSurvival: month + 1 === policy.months ? larger(ZERO, guaranteed().minus(fundAtEnd)) : ZERO,
      onLapse: stays ? undefined : this.surrenderCharge(t).times(fundAtEnd).neg(),
    };
  }
}
