import { isUnitLinked, takesBonuses } from '../actuarial/products/index.js';
import type { Assumptions } from '../basis/assumptions.js';
import { signFits } from '../files/forms/amounts.js';
import { type Amount, toAmount } from '../money/minor-units.js';
import { Money } from '../money/money.js';
import type { AmountField } from './fields/number-fields.js';
import { need, Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import { AS_COUNT, COUNT_DECIMALS, readAmountOf, timesCount } from './read-amounts.js';
import type { RowFields } from './row-fields.js';

const holdsSomething = (field: AmountField): boolean => !field.absent && field.isFilled() && /[1-9]/.test(field.text());

/** An amount that the row's product has no use for is never passed over in silence. */
function checkUnused(field: AmountField): void {
  if (holdsSomething(field)) field.suspect('unused_amount');
}

/** units × price, for the whole row. */
function valueOfUnits(policy: Policy, { fund_value, units, fund }: RowFields, { fundPrices }: Assumptions): Amount {
  const millionths = need(units.read(AS_COUNT));
  if (millionths === undefined)
    throw fund_value.missing("Give the fund's value at the valuation date, or its units and fund.");
  if (Number(millionths) < 0) throw units.reject('negative_amount', 'units cannot be negative. Mend the number.');
  const name = fund.read();
  if (name === '') throw fund.missing('Give the fund that the units are in.');
  if (!fundPrices)
    throw new Rejection(
      'no_assumption',
      'fund',
      'Units need a price. Name a file of prices under fund_prices, or give the fund_value.',
    );
  const { file, period, prices, signs = {} } = fundPrices;
  const key = name.toLowerCase();
  if (!Object.hasOwn(prices, key))
    throw new Rejection('no_assumption', 'fund', `${file} has no price of the fund ${name} for ${period}. Add one.`);
  const sign = Object.hasOwn(signs, key) ? signs[key] : '';
  if (!signFits(sign, policy.currency.code)) {
    const reason = `${file} prices the fund ${name} in ${sign}, and the policy is in ${policy.currency.code}. Give its fund_value.`;
    throw fund.reject('wrong_currency', reason);
  }
  const value = new Money(millionths).times(prices[key]).div(10 ** COUNT_DECIMALS);
  return timesCount(toAmount(value, policy.currency.decimals), policy.count);
}

/** A stated value is taken. Units beside it only check it, where they have a price. */
function readFund(policy: Policy, fields: RowFields, assumptions: Assumptions): Amount {
  const { fund_value, units } = fields;
  const stated = need(readAmountOf(fund_value, policy));
  const value = stated ?? valueOfUnits(policy, fields, assumptions);
  if (stated !== undefined && holdsSomething(units)) {
    if (stated === 0)
      throw fund_value.reject(
        'missing_value',
        'The fund is nil, but the row has units. Give its value, or leave it blank.',
      );
    try {
      const ratio = assumptions.fundPrices ? Number(valueOfUnits(policy, fields, assumptions)) / Number(stated) : 1;
      if (Math.abs(ratio - 1) > 0.01) fund_value.suspect('funds_disagree');
    } catch (problem) {
      if (!(problem instanceof Rejection)) throw problem;
    }
  }
  // Some products allocate nothing at first.
  if (value === 0 && policy.count > 0 && policy.issueDate + 20_000 <= policy.statedAt) fund_value.suspect('empty_fund');
  return value;
}

/** Fills in the vested bonus and the unit fund. A policy that has left needs no fund. Throws a Rejection. */
export function readSavings(policy: Policy, fields: RowFields, assumptions: Assumptions, left: boolean): void {
  const { product } = policy.productBasis;
  const { vested_bonus, fund_value, units } = fields;
  policy.vestedBonus = policy.fundValue = 0;
  if (vested_bonus.absent) {
    if (product.bonus_rate !== undefined) vested_bonus.suspect('no_vested_bonus');
  } else if (takesBonuses(product)) policy.vestedBonus = need(readAmountOf(vested_bonus, policy)) ?? 0;
  else checkUnused(vested_bonus);
  if (policy.vestedBonus !== 0 && policy.sumAssured === 0)
    throw fields.sum_assured.reject('not_supported', 'A vested bonus needs the sum assured that it was declared on.');
  if (!isUnitLinked(product)) {
    checkUnused(fund_value);
    checkUnused(units);
  } else if (!left) policy.fundValue = readFund(policy, fields, assumptions);
}
