import { inYear, type RateTable } from '../rates/rate-table.js';

export const EXPENSE_AMOUNTS = ['per_policy', 'of_sum_assured', 'of_premium'] as const;
export type YearExpenses<Rates = RateTable> = Readonly<Record<(typeof EXPENSE_AMOUNTS)[number], Rates>>;

export const EXPENSE_TIMINGS = ['yearly', 'monthly'] as const;

export interface Expenses<Rates = RateTable> {
  readonly first_year: YearExpenses<Rates>;
  readonly renewal: YearExpenses<Rates>;
  /** Of `per_policy` and `per_claim`, at each anniversary after the valuation date. */
  readonly inflation: number;
  readonly per_claim: number;
  /** Of `per_policy` and `of_sum_assured`. */
  readonly timing: (typeof EXPENSE_TIMINGS)[number];
}

const NONE: YearExpenses = { per_policy: 0, of_sum_assured: 0, of_premium: 0 };
export const NO_EXPENSES: Expenses = { first_year: NONE, renewal: NONE, inflation: 0, per_claim: 0, timing: 'yearly' };

export function mapExpenses<From, To>(expenses: Expenses<From>, change: (rates: From) => To): Expenses<To> {
  const changed = ({ per_policy, of_sum_assured, of_premium }: YearExpenses<From>): YearExpenses<To> => ({
    per_policy: change(per_policy),
    of_sum_assured: change(of_sum_assured),
    of_premium: change(of_premium),
  });
  return { ...expenses, first_year: changed(expenses.first_year), renewal: changed(expenses.renewal) };
}

/** One policy year's costs: as the year begins, as each month does, and with each premium. */
export interface YearCosts {
  readonly perPolicy: number;
  readonly ofSum: number;
  readonly monthlyPerPolicy: number;
  readonly monthlyOfSum: number;
  /** The commission and the `of_premium`. */
  readonly ofPremium: number;
}

/** Expenses as they fall due. The last of `years` applies to all later ones. */
export interface DueExpenses extends Pick<Expenses, 'inflation' | 'per_claim'> {
  readonly years: readonly YearCosts[];
}

/** Under `monthly`, a twelfth of the renewal amounts each month, and at issue the first year's excess over them. */
export function dueExpenses(expenses: Expenses<readonly number[]>, commission: readonly number[]): DueExpenses {
  const { first_year, renewal, inflation, per_claim, timing } = expenses;
  const length = Math.max(2, commission.length, ...EXPENSE_AMOUNTS.map((name) => renewal[name].length));
  const years = Array.from({ length }, (_, t): YearCosts => {
    const stated = (name: keyof YearExpenses): number => inYear((t === 0 ? first_year : renewal)[name], t);
    const spread = (name: keyof YearExpenses): number => (timing === 'monthly' ? inYear(renewal[name], t) : 0);
    return {
      perPolicy: Math.max(0, stated('per_policy') - spread('per_policy')),
      ofSum: Math.max(0, stated('of_sum_assured') - spread('of_sum_assured')),
      monthlyPerPolicy: spread('per_policy') / 12,
      monthlyOfSum: spread('of_sum_assured') / 12,
      ofPremium: stated('of_premium') + inYear(commission, t),
    };
  });
  return { years, inflation, per_claim };
}

/** How policies leave. The lists go by policy year. */
export interface Decrements {
  /** p_t, until the table ends. */
  readonly survival: readonly number[];
  /** The share that lapses each month, and the share that is diagnosed. The last applies to all later years. */
  readonly lapses: readonly number[];
  readonly diagnoses?: readonly number[];
}

/** What illness and accidents cost. */
export interface Morbidity {
  /** A diagnosis is paid what a death would be. Otherwise it is paid the sum assured. */
  readonly accelerated: boolean;
  /** A year's claim costs as a share of the sum assured, by policy year. */
  readonly claimRates: readonly number[];
  readonly claimsInflation: number;
}
