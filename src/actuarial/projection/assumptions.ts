export interface YearExpenses {
  readonly per_policy: number;
  readonly of_sum_assured: number;
  readonly of_premium: number;
}

export interface Expenses {
  readonly first_year: YearExpenses;
  readonly renewal: YearExpenses;
  /** Of `per_policy` and `per_claim`, at each anniversary after the valuation date. */
  readonly inflation: number;
  readonly per_claim: number;
}

const NONE: YearExpenses = { per_policy: 0, of_sum_assured: 0, of_premium: 0 };
export const NO_EXPENSES: Expenses = { first_year: NONE, renewal: NONE, inflation: 0, per_claim: 0 };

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
