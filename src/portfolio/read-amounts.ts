import type { Basis } from '../basis/assumptions.js';
import { type Amount, toAmount } from '../money/minor-units.js';
import { Money } from '../money/money.js';
import type { AmountField } from './fields/number-fields.js';
import { need, Rejection } from './outcomes.js';
import type { Currency, Policy } from './policy.js';
import type { RowFields } from './row-fields.js';

export const COUNT_DECIMALS = 6;
export const AS_COUNT: Currency = { code: '', decimals: COUNT_DECIMALS, number: 0 };

const isNegative = (amount: Amount): boolean => (typeof amount === 'number' ? amount < 0 : amount.isNegative());

/** 1 if blank. */
export function readCount({ policy_count: field }: RowFields): number | Rejection {
  const millionths = field.absent ? undefined : field.read(AS_COUNT);
  if (millionths === undefined || millionths instanceof Rejection) return millionths ?? 1;
  return isNegative(millionths)
    ? field.reject('negative_amount', 'A count cannot be negative.')
    : Number(millionths) / 10 ** COUNT_DECIMALS;
}

export function timesCount(amount: Amount, count: number): Amount {
  if (count === 1) return amount;
  const whole = typeof amount === 'number' && Number.isInteger(count) && Number.isSafeInteger(amount * count);
  return whole ? amount * count : toAmount(new Money(amount).times(count), 0);
}

export function readAmountOf(field: AmountField, policy: Policy): Amount | Rejection | undefined {
  const amount = field.read(policy.currency);
  if (amount === undefined || amount instanceof Rejection) return amount;
  if (isNegative(amount))
    return field.reject('negative_amount', `${field.column} cannot be negative. Mend the amount.`);
  return timesCount(amount, policy.count);
}

/** Per-policy expenses are stated in one currency, and mean nothing in another. */
export function expensesFit({ expenses }: Basis, currency: Currency): boolean {
  return expenses?.currency === undefined || expenses.currency === currency.code;
}

/** Reads the reinsured share, and checks that the basis can use the row's amounts. Throws a Rejection. */
export function readAmounts(policy: Policy, fields: RowFields): void {
  const { basis, refunds } = policy.productBasis;
  policy.cededShare = need(fields.ceded_share.read(0, 1)) ?? 0;
  if (refunds && (policy.paidUp || policy.sumAssured === 0)) {
    const reason =
      'A return of premium needs a sum assured and premiums paid to date. Give a paid-up policy a product without it.';
    throw fields[policy.paidUp ? 'status' : 'sum_assured'].reject('not_supported', reason);
  }
  if (!expensesFit(basis, policy.currency)) {
    const reason = `The expenses of basis ${basis.name} are in ${basis.expenses?.currency}. Give this currency a product and basis of its own.`;
    throw fields.currency.reject('wrong_currency', reason);
  }
}
