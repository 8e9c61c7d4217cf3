import { inYear } from '../rates/rate-table.js';

// The surrender values that change within a policy year. `shares` go by policy year, and k is a month.

/** Writes what a lapse costs at the end of each month, from `from` to before `until`. */
export type LapseAmounts = (amounts: Float64Array, from: number, until: number) => void;

const yearOf = (k: number): number => (k / 12) | 0;

/** share·(S + B), with the bonus that is added as a policy year ends. */
export function ofSumAndBonus(shares: readonly number[], sum: number, bonuses: readonly number[]): LapseAmounts {
  return (amounts, from, until) => {
    for (let k = from; k < until; k++) amounts[k] = inYear(shares, yearOf(k)) * (sum + bonuses[yearOf(k + 1)]);
  };
}

/** share × the premiums due from month 0 to month k. */
export function ofPremiums(shares: readonly number[], premium: number, paidBy: (k: number) => number): LapseAmounts {
  return (amounts, from, until) => {
    for (let k = from; k < until; k++) amounts[k] = inYear(shares, yearOf(k)) * premium * paidBy(k);
  };
}

/** share·S·max(0, V_t + (V_{t+1} − V_t)·r/12), with r = k + 1 − 12t. `reserves` are the V_t. */
export function ofReserve(shares: readonly number[], sum: number, reserves: readonly number[]): LapseAmounts {
  return (amounts, from, until) => {
    for (let k = from, t = yearOf(from); k < until; t++) {
      const last = inYear(reserves, t);
      const next = inYear(reserves, t + 1);
      const scale = inYear(shares, t) * sum;
      for (let r = k + 1 - 12 * t; r <= 12 && k < until; r++, k++) {
        amounts[k] = scale * Math.max(0, last + ((next - last) * r) / 12);
      }
    }
  };
}

/** share·G·(N − k − 1)/N, in a term of N months. */
export function ofUnexpiredPremium(shares: readonly number[], premium: number, months: number): LapseAmounts {
  return (amounts, from, until) => {
    for (let k = from; k < until; k++) amounts[k] = (inYear(shares, yearOf(k)) * premium * (months - k - 1)) / months;
  };
}
