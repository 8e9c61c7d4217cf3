import { type Assumptions, named } from '../../basis/assumptions.js';
import { decimalsOf, Money, sumOf } from '../../money/money.js';
import { groupedBy, productId } from './grouped-by.js';
import type { ReserveGroup } from './summary.js';

export const underProductFloor = ({ bases }: Assumptions, basis: string): boolean =>
  named(bases, basis).floor === 'product';

/** What lifts a product's total to its cash values or unit funds, or to zero. The gross and the net total are each tested alone. */
export function floorAdjustments(groups: readonly ReserveGroup[], assumptions: Assumptions): ReserveGroup[] {
  const pooled = groups.filter(({ basis }) => underProductFloor(assumptions, basis));
  return groupedBy(pooled, productId).flatMap((own) => {
    const { currency, product, basis } = own[0];
    const reinsured = own[0].net_reserve !== undefined;
    const total = (measure: keyof ReserveGroup): Money => sumOf(own.map((group) => String(group[measure] ?? 0)));
    const gross = Money.max(0, total('pooled_cash_value').minus(total('reserve')));
    const net = reinsured ? Money.max(0, total('pooled_net_cash_value').minus(total('net_reserve'))) : gross;
    if (gross.isZero() && net.isZero()) return [];
    const text = (amount: Money): string => amount.toFixed(decimalsOf(assumptions.decimals, currency));
    const zero = text(new Money(0));
    return {
      currency,
      product,
      basis,
      issue_year: 0,
      policies: 0,
      sum_assured: zero,
      net_premium: zero,
      valuation_premium: zero,
      unfloored_reserve: zero,
      reserve: text(gross),
      ...(reinsured && { ceded_reserve: text(gross.minus(net)), net_reserve: text(net) }),
      ...(own[0].unit_reserve !== undefined && { unit_reserve: zero, non_unit_reserve: text(gross) }),
      adjustment: true,
    };
  });
}
