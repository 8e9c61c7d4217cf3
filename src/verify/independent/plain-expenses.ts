import type { Policy } from '../../portfolio/policy.js';
import { type Exact, exact, larger, ONE, remembered, ZERO } from './exact.js';
import type { ByYear, PlainRates } from './plain-rates.js';

/** A row's expenses and commission with their margin, in minor units. */
export interface PlainExpenses {
  /** `per_policy` and `of_sum_assured`, as the month begins. */
  upkeep(month: number): Exact;
  /** The share of a premium that goes on `of_premium` and commission. */
  readonly ofPremium: ByYear;
  readonly perClaim: ByYear;
}

export function expensesOf(policy: Policy, rates: PlainRates, currentYear: number): PlainExpenses {
  const { expenses, margins, commission } = policy.productBasis.basis;
  const loading = ONE.plus(margins?.expenses ?? 0);
  const assured = exact(String(policy.sumAssured));
  const inflated = remembered((t) => ONE.plus(expenses?.inflation ?? 0).pow(t - currentYear));
  const [first, renewal] = [expenses?.first_year, expenses?.renewal].map((stated) => {
    const [perPolicy, ofSum] = [rates.amounts(stated?.per_policy), rates.of(stated?.of_sum_assured)];
    return {
      amounts: (t: number): Exact[] => [perPolicy(t).times(inflated(t)), ofSum(t).times(assured)],
      ofPremium: rates.of(stated?.of_premium),
    };
  });
  const loaded = ([perPolicy, ofSum]: Exact[]): Exact => perPolicy.plus(ofSum).times(loading);
  const inYear = (t: number): typeof first => (t === 0 ? first : renewal);

  const yearly = (month: number): Exact => (month % 12 > 0 ? ZERO : loaded(inYear(month / 12).amounts(month / 12)));
  const twelfth = remembered((t) => loaded(renewal.amounts(t)).div(12));
  const excessAtIssue = (): Exact =>
    loaded(first.amounts(0).map((amount, at) => larger(ZERO, amount.minus(renewal.amounts(0)[at]))));
  const monthly = (month: number): Exact =>
    month === 0 ? twelfth(0).plus(excessAtIssue()) : twelfth(Math.floor(month / 12));

  const [commissionRate, perClaim] = [rates.of(commission), rates.amounts(expenses?.per_claim)];
  return {
    upkeep: expenses?.timing === 'monthly' ? monthly : yearly,
    ofPremium: remembered((t) => inYear(t).ofPremium(t).times(loading).plus(commissionRate(t))),
    perClaim: remembered((t) => perClaim(t).times(inflated(t)).times(loading)),
  };
}
