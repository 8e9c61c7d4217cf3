import { isRateFile, type RateFile, type RateKey, type RateTable } from '../../actuarial/rates/rate-table.js';
import { type YearlyRates, yearlyRates } from '../../actuarial/rates/yearly-rates.js';
import { completedMonths } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';

/** t, at the date for which the policy's row speaks. */
export function statedYear({ issueDate, statedAt }: Policy): number {
  return statedAt < issueDate ? 0 : Math.floor(completedMonths(issueDate, statedAt) / 12);
}

function valueInWords({ name, classes }: RateKey, policy: Policy, t: number): string | number {
  const ofLife: Record<string, string | number> = {
    policy_year: t + 1,
    age: policy.issueAge + t,
    issue_age: policy.issueAge,
    sex: policy.sex,
    product: policy.productBasis.product.name,
    currency: policy.currency.code,
  };
  if (Object.hasOwn(ofLife, name)) return ofLife[name];
  const { word = '', number = Number.NaN } = policy.keyValues[classes?.place ?? -1] ?? {};
  return word || (Number.isNaN(number) ? '(blank)' : number);
}

function noRow({ file, column, keys }: RateFile, policy: Policy, t: number): Rejection {
  const wanted = keys.map((key) => `${key.name} ${valueInWords(key, policy, t)}`).join(', ');
  return new Rejection(
    'no_assumption',
    'product',
    `${file} has no row for ${wanted}. Add one that gives its ${column}.`,
  );
}

/** Gathers one policy's rates, and keeps the first row that it needs and a file lacks. */
export class RateFinder {
  missing: Rejection | undefined;
  /** Some table was a file, so another policy of the product may have other rates. */
  anyFile = false;
  /** The first year t from which every file has its rows. */
  completeFrom = 0;

  constructor(private readonly policy: Policy) {}

  /** The years t with from ≤ t < until are needed. Without `from`, they start with the policy's current one. */
  find(table: RateTable, until: number, from?: number): YearlyRates {
    const rates = yearlyRates(table, this.policy);
    this.anyFile ||= isRateFile(table);
    const [first = until] = rates.gaps;
    if (first >= until) return rates;
    const start = from ?? statedYear(this.policy);
    const gap = rates.firstGap(start, until);
    if (gap >= 0) this.missing ??= noRow(table as RateFile, this.policy, gap);
    else if (from === undefined) {
      const past = rates.gaps.findLast((t) => t < Math.min(start, until)) ?? -1;
      this.completeFrom = Math.max(this.completeFrom, past + 1);
    }
    return rates;
  }
}
