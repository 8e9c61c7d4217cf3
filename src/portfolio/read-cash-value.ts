import { isUnitLinked } from '../actuarial/products/index.js';
import { surrenderRates } from '../actuarial/products/surrender-values.js';
import { inYear } from '../actuarial/rates/rate-table.js';
import { yearlyRates } from '../actuarial/rates/yearly-rates.js';
import { type CivilDate, completedMonths } from '../calendar/dates.js';
import { isCorrected } from '../rules.js';
import type { Row } from './fields/row.js';
import { need, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import { readAmountOf } from './read-amounts.js';
import type { RowFields } from './row-fields.js';

/** A scale of zeros is meant as it stands. Any other is by year and for every age, so it is never exact. */
function isFarAboveScale(cashValue: number, policy: Policy, date: CivilDate): boolean {
  const { product, surrenderForm } = policy.productBasis;
  if (surrenderForm !== 'share_of_sum') return false;
  const scale = yearlyRates(surrenderRates(product, policy.months) ?? 0, policy).list;
  const t = Math.max(0, Math.floor(completedMonths(policy.issueDate, date) / 12));
  const share = Math.max(inYear(scale, t), inYear(scale, t + 1));
  return (
    scale.some((each) => each > 0) &&
    !policy.paidUp &&
    cashValue > 2 * share * (Number(policy.sumAssured) + Number(policy.vestedBonus))
  );
}

/** Reads the cash value where a floor needs it, or where a lapse could forfeit it. `anyLapse`: some basis has lapses. */
export function readCashValue(policy: Policy, fields: RowFields, row: Row, date: CivilDate, anyLapse: boolean): void {
  const { product, basis } = policy.productBasis;
  const lapsing = anyLapse && !fields.cash_value.absent && !isUnitLinked(product);
  const value = basis.cash_value_floor || lapsing ? readAmountOf(fields.cash_value, policy) : undefined;
  policy.cashValue = basis.cash_value_floor ? need(value) : undefined;
  policy.unscaledCashValue = false;
  if (!lapsing) return;
  const amount = value instanceof Rejection ? 0 : Number(value ?? 0);
  if (product.surrender_values === undefined) {
    if (basis.lapse && isCorrected(basis.rules, 'cash_value_kept')) need(value);
    policy.unscaledCashValue = amount > 0;
  } else if (basis.lapse && isFarAboveScale(amount, policy, date)) row.suspect('scale_below_cash_value', product.name);
}
