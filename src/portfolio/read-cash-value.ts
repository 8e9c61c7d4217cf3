import { isCorrected } from '../rules.js';
import { need, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import { readAmountOf } from './read-amounts.js';
import type { RowFields } from './row-fields.js';

/** Reads the cash value where a floor needs it, or where a lapse would forfeit it. `anyLapse`: some basis has lapses. */
export function readCashValue(policy: Policy, fields: RowFields, anyLapse: boolean): void {
  const { product, basis } = policy.productBasis;
  const forfeitable = anyLapse && !fields.cash_value.absent && product.surrender_values === undefined;
  const value = basis.cash_value_floor || forfeitable ? readAmountOf(fields.cash_value, policy) : undefined;
  policy.cashValue = basis.cash_value_floor ? need(value) : undefined;
  if (basis.lapse && isCorrected(basis.rules, 'cash_value_kept')) need(value);
  policy.unscaledCashValue = forfeitable && value !== undefined && !(value instanceof Rejection) && Number(value) > 0;
}
