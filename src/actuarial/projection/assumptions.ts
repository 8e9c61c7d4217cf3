export interface YearExpenses {
  readonly per_policy: number;
  readonly of_sum_assured: number;
  readonly of_premium: number;
}

export const EXPENSE_TIMINGS = ['yearly', 'monthly'] as const;

export interface Expenses {
  readonly first_year: YearExpenses;
  readonly renewal: YearExpenses;
  /** Of `per_policy` and `per_claim`, at each anniversary after the valuation date. */
  readonly inflation: number;
  readonly per_claim: number;
  /** Of `per_policy` and `of_sum_assured`. */
  readonly timing: (typeof EXPENSE_TIMINGS)[number];
}

/** Expenses as they fall due: `first_year` at issue, `renewal` at each anniversary, and `monthly` as each month begins. */
export interface DueExpenses extends Omit<Expenses, 'timing'> {
  readonly monthly: Omit<YearExpenses, 'of_premium'>;
}

const NONE: YearExpenses = { per_policy: 0, of_sum_assured: 0, of_premium: 0 };
const NO_EXPENSES: Expenses = { first_year: NONE, renewal: NONE, inflation: 0, per_claim: 0, timing: 'yearly' };

/** Under `monthly`, a twelfth of the renewal amounts each month, and at issue the first year's excess over them. */
export function dueExpenses({
  first_year,
  renewal,
  inflation,
  per_claim,
  timing,
}: Expenses = NO_EXPENSES): DueExpenses {
  if (timing === 'yearly') return { first_year, renewal, monthly: NONE, inflation, per_claim };
  return {
    first_year: {
      per_policy: Math.max(0, first_year.per_policy - renewal.per_policy),
      of_sum_assured: Math.max(0, first_year.of_sum_assured - renewal.of_sum_assured),
      of_premium: first_year.of_premium,
    },
    renewal: { per_policy: 0, of_sum_assured: 0, of_premium: renewal.of_premium },
    monthly: { per_policy: renewal.per_policy / 12, of_sum_assured: renewal.of_sum_assured / 12 },
    inflation,
    per_claim,
  };
}

/** How policies leave. Both lists go by policy year. */
export interface Decrements {
  /** p_t, until the table ends. */
  readonly survival: readonly number[];
  /** The share that lapses each month. The last applies to all later years. */
  readonly lapses: readonly number[];
}

/** 1 − (1 − w)^(1/12), for each yearly rate w. */
export function monthlyLapses(yearly: readonly number[] = [0]): number[] {
  return yearly.map((rate) => 1 - (1 - rate) ** (1 / 12));
}
