import { inYear } from '../rates/rate-table.js';
import type { DiscountedProjection } from './discounted-projection.js';

/** Reinsurance on risk premiums. The lists go by policy year. */
export interface Treaty {
  readonly share: number;
  readonly retention: readonly number[];
  /** Yearly, on the ceded amount. */
  readonly rates: readonly number[];
}

/** The present value of the recoveries less the reinsurer's premiums. `visit` is given each month that cedes any. */
export function cededValue(
  discounted: DiscountedProjection,
  { share, retention, rates }: Treaty,
  visit?: (k: number, premium: number, recovery: number, ceded: number) => void,
): number {
  const { rows, length, from } = discounted.projection;
  let value = 0;
  for (let k = 0; k < length; ) {
    const t = ((from.month + k) / 12) | 0;
    const kept = inYear(retention, t) * discounted.policy.expenseUnit;
    const rate = inYear(rates, t) / 12;
    for (const yearEnd = Math.min(length, 12 * t + 12 - from.month); k < yearEnd; k++) {
      const row = rows[k];
      if (row.deathBenefit <= kept) continue;
      const ceded = share * (row.deathBenefit - kept);
      const premium = k > 0 || from.beforePayments ? row.inForce * rate * ceded : 0;
      const recovery = row.deaths * ceded;
      value += recovery * discounted.factor('claim', k) - premium * discounted.atStart(k);
      visit?.(k, premium, recovery, ceded);
    }
  }
  return value;
}
