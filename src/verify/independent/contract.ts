import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import type { Clock } from './clock.js';
import { type Exact, exact, remembered } from './exact.js';
import type { PlainBenefits } from './plain-benefits.js';
import type { PlainExpenses } from './plain-expenses.js';
import type { ByYear, PlainRates } from './plain-rates.js';

/** What every part of one policy's gross premium valuation starts from. */
export interface Setting {
  readonly policy: Policy;
  readonly tables: Assumptions['tables'];
  readonly clock: Clock;
  readonly rates: PlainRates;
  readonly payments: PlainBenefits;
  readonly expenses: PlainExpenses;
}

/** What the company pays in one month on each event, for the whole row in minor units. Income is negative. */
export interface MonthAmounts {
  readonly atStart: Exact;
  /** With the claim's expense. */
  readonly onDeath: Exact;
  /** The part of that which a treaty covers. */
  readonly atRisk: Exact;
  /** With the claim's expense. */
  readonly onDiagnosis: Exact;
  /** Of a whole month's claims that end nothing. */
  readonly claimCost: Exact;
  readonly onSurvival: Exact;
  /** Undefined if nobody can lapse at this month's end. */
  readonly onLapse: Exact | undefined;
}

export interface Contract {
  /** The first month that has no flows. */
  readonly endsAt: number;
  amountsIn(month: number): MonthAmounts;
}

/** G/m, times the year's premium rate over the current year's. */
export function instalmentsOf({ policy, clock, rates, payments }: Setting): ByYear {
  const scale = rates.of(policy.productBasis.product.premium_rates ?? 1);
  const current = exact(String(policy.grossPremium ?? 0)).div(payments.m);
  return remembered((t) => (t === clock.years ? current : current.times(scale(t)).div(scale(clock.years))));
}
