import type { AgeBasis } from '../calendar/policy-time.js';

export type Sex = 'M' | 'F';

/** One sex's one-year probabilities of death. */
export interface Rates {
  readonly firstAge: number;
  /** By attained age, from `firstAge`. */
  readonly ultimate: readonly number[];
  /** One row per issue age, one rate per policy year; null where the table states none. */
  readonly select?: { readonly firstAge: number; readonly rows: readonly (readonly (number | null)[])[] };
}

export interface MortalityTable {
  readonly name: string;
  readonly title: string;
  readonly ageBasis?: AgeBasis;
  readonly male: Rates;
  readonly female: Rates;
  /** Why a sex's rates may not be meant for it. A run warns of the policies that take them. */
  readonly doubts?: Readonly<Partial<Record<Sex, string>>>;
}

export function ratesOf(table: MortalityTable, sex: Sex): Rates {
  return sex === 'M' ? table.male : table.female;
}

export function ultimateRate(rates: Rates, age: number): number | undefined {
  return rates.ultimate[age - rates.firstAge];
}

export function lastAge(rates: Rates): number {
  return rates.firstAge + rates.ultimate.length - 1;
}

/** q for each policy year until the table ends: select while there is a rate, then ultimate. Empty outside the table. */
export function deathRates(rates: Rates, issueAge: number): number[] {
  const selectRow = rates.select?.rows[issueAge - rates.select.firstAge];
  const byYear: number[] = [];
  for (let year = 0; ; year++) {
    const rate = selectRow?.[year] ?? ultimateRate(rates, issueAge + year);
    if (rate === undefined) return byYear;
    byYear.push(rate);
    if (rate >= 1) return byYear;
  }
}

export function youngestIssueAge(rates: Rates): number {
  let age = 0;
  while (age < rates.firstAge && deathRates(rates, age).length === 0) age++;
  return age;
}
