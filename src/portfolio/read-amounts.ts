import { returnsPremiums } from '../actuarial/products/surrender-values.js';
import { needsOf } from '../basis/approaches.js';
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

/** A paid-up policy returns what it paid, which its yearly premium does not show. */
function readPremiumsPaid(policy: Policy, { premiums_paid, status }: RowFields): Amount | undefined {
  const { product, basis, refunds } = policy.productBasis;
  if (!policy.paidUp || policy.waived || !returnsPremiums(product)) return undefined;
  const paid = need(readAmountOf(premiums_paid, policy));
  if (paid !== undefined || !(refunds || needsOf(basis.method).projects)) return paid;
  const reason = `${product.name} returns premiums, so a paid-up policy needs the total that it paid. Give premiums_paid.`;
  throw premiums_paid.absent ? status.reject('not_supported', reason) : premiums_paid.reject('missing_value', reason);
}

/** Reads the reinsured share and the premiums paid, and checks that the basis can use the row's amounts. Throws a Rejection. */
export function readAmounts(policy: Policy, fields: RowFields): void {
  const { product, basis, refunds } = policy.productBasis;
  policy.cededShare = need(fields.ceded_share.read(0, 1)) ?? 0;
  if (policy.cededShare > 0 && product.reinsurance)
    throw fields.ceded_share.reject(
      'not_supported',
      `${product.name} has a treaty under reinsurance. Leave ceded_share blank, or remove the treaty.`,
    );
  policy.premiumsPaid = readPremiumsPaid(policy, fields);
  if (refunds && policy.sumAssured === 0)
    throw fields.sum_assured.reject(
      'not_supported',
      'A return of premium needs a sum assured, and a policy_count, above 0.',
    );
  if (!expensesFit(basis, policy.currency)) {
    const reason = `The expenses of basis ${basis.name} are in ${basis.expenses?.currency}. Give this currency a basis of its own, with when: { currency: ${policy.currency.code} }.`;
    throw fields.currency.reject('wrong_currency', reason);
  }
  if (product.currency !== undefined && product.currency !== policy.currency.code) {
    const reason = `The fee or retention of ${product.name} is in ${product.currency}. Give it in a rate file with the key currency, or set products.${product.name}.currency.`;
    throw fields.currency.reject('wrong_currency', reason);
  }
}
