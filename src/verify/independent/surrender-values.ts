import type { RateTable } from '../../actuarial/rates/rate-table.js';
import type { Setting } from './contract.js';
import { type Exact, exact, larger, remembered, ZERO } from './exact.js';
import { terminalReserves } from './net-premium.js';
import type { ByYear } from './plain-rates.js';

/** At the end of month k; undefined if there is no surrender value then. */
export type SurrenderValue = (k: number) => Exact | undefined;

const yearOf = (month: number): number => Math.floor(month / 12);

/** `bonusIn` is the bonus that has vested as each year begins. */
export function surrenderValuesOf(
  { policy, tables, clock, rates, payments }: Setting,
  bonusIn: ByYear,
): SurrenderValue {
  const { product, basis } = policy.productBasis;
  const { surrender_values: stated = 0, surrenderBasis } = product;
  const assured = exact(String(policy.sumAssured));
  const shareOf = (table: RateTable, whole: (k: number) => Exact): SurrenderValue => {
    const share = rates.of(table);
    return (k) => {
      const value = share(yearOf(k)).isZero() ? ZERO : share(yearOf(k)).times(whole(k));
      return value.isZero() ? undefined : value;
    };
  };
  /** A share of S + B, where a bonus is declared before the lapses of its month. */
  const scale = (table: RateTable): SurrenderValue => {
    const withBonus = remembered((t) => assured.plus(bonusIn(t)));
    const [value, share] = [shareOf(table, (k) => withBonus(yearOf(k + 1))), rates.of(table)];
    // The first rules went by the share, even of a sum assured of 0.
    return basis.rules > 1 ? value : (k) => value(k) ?? (share(yearOf(k)).isZero() ? undefined : ZERO);
  };

  if (typeof stated === 'number' || 'length' in stated || 'rows' in stated) return scale(stated);
  if ('share_of_premiums' in stated) return shareOf(stated.share_of_premiums, (k) => payments.premiumsTo(k));
  if ('unexpired_premium' in stated) {
    // G·(N − k − 1)/N
    const monthly = exact(String(policy.grossPremium ?? 0)).div(payments.months);
    return shareOf(stated.unexpired_premium, (k) => monthly.times(payments.months - k - 1));
  }
  if ('share_of_reserve' in stated) {
    if (!surrenderBasis) throw new Error(`${stated.basis} is not among the bases.`);
    const reserve = terminalReserves(policy, surrenderBasis, tables, clock);
    // S·max(0, V_t + (V_{t+1} − V_t)·r/12)
    return shareOf(stated.share_of_reserve, (k) => {
      const [t, r] = [yearOf(k), (k % 12) + 1];
      const rise = reserve(t + 1).minus(reserve(t));
      return assured.times(larger(ZERO, reserve(t).plus(rise.times(r).div(12))));
    });
  }
  return scale((policy.months === 0 ? stated.life : stated[`${policy.term}`]) ?? 0);
}
