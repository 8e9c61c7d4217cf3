import { isRateFile, type RateFile, type RateTable } from '../../actuarial/rates/rate-table.js';
import { type YearlyRates, yearlyRates } from '../../actuarial/rates/yearly-rates.js';
import type { Basis } from '../../basis/assumptions.js';
import { completedMonths } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';

/** t, at the date for which the policy's row speaks. */
export function statedYear({ issueDate, statedAt }: Policy): number {
  return statedAt < issueDate ? 0 : Math.floor(completedMonths(issueDate, statedAt) / 12);
}

/** `place` is the key's among the policy's `keyValues`. */
export function valueInWords(policy: Policy, t: number, name: string, place = -1): string | number {
  const ofLife: Record<string, string | number> = {
    policy_year: t + 1,
    age: policy.issueAge + t,
    issue_age: policy.issueAge,
    sex: policy.sex,
    product: policy.productBasis.product.name,
    currency: policy.currency.code,
  };
  if (Object.hasOwn(ofLife, name)) return ofLife[name];
  const { word = '', number = Number.NaN } = policy.keyValues[place] ?? {};
  return word || (Number.isNaN(number) ? '(blank)' : number);
}

function noRow({ file, column, keys }: RateFile, policy: Policy, t: number): Rejection {
  const wanted = keys.map(({ name, classes }) => `${name} ${valueInWords(policy, t, name, classes?.place)}`).join(', ');
  return new Rejection(
    'no_assumption',
    'product',
    `${file} has no row for ${wanted}. Add one that gives its ${column}.`,
  );
}

/** Gathers one policy's rates, and keeps the first row that it needs and a file lacks. */
export class RateFinder {
  missing: Rejection | undefined;
  anyFile = false;
  /** The first year t from which every file has its rows. */
  completeFrom = 0;

  /** `fromIssue`: the past years are needed too, as they are for a net premium. */
  constructor(
    private readonly policy: Policy,
    private readonly fromIssue = false,
  ) {}

  /** Of a rate that applies in the years t with first ≤ t < until. */
  find(table: RateTable, until: number, first = 0): YearlyRates {
    const rates = yearlyRates(table, this.policy);
    this.anyFile ||= isRateFile(table);
    if (rates.firstGap(first, until) < 0) return rates;
    const start = this.fromIssue ? first : Math.max(first, statedYear(this.policy));
    const gap = rates.firstGap(start, until);
    if (gap >= 0) this.missing ??= noRow(table as RateFile, this.policy, gap);
    else
      this.completeFrom = Math.max(
        this.completeFrom,
        1 + (rates.gaps.findLast((t) => t < Math.min(start, until)) ?? 0),
      );
    return rates;
  }

  /** Those that the policy's mortality and death benefits need. */
  findForLives({ multipliers, improvement }: Basis, years: number): this {
    const { death_benefits } = this.policy.productBasis.product;
    for (const table of [multipliers, improvement?.rate, death_benefits])
      if (table !== undefined) this.find(table, years);
    return this;
  }
}
