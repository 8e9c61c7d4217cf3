import { inYear } from '../rates/rate-table.js';

/**
 * B in each policy year, and after the last, from what is vested in year `stated` + 1. Each year's end adds
 * rate·(S + B). Earlier years undo that, for a policy's schedule.
 */
export function bonusesByYear(
  vested: number,
  sum: number,
  rates: readonly number[],
  stated: number,
  years: number,
): number[] {
  const bonuses = new Array<number>(Math.max(years, stated) + 1).fill(vested);
  for (let t = stated; t < years; t++) bonuses[t + 1] = bonuses[t] + inYear(rates, t) * (sum + bonuses[t]);
  for (let t = stated - 1; t >= 0; t--)
    bonuses[t] = Math.max(0, (bonuses[t + 1] - inYear(rates, t) * sum) / (1 + inYear(rates, t)));
  return bonuses;
}
