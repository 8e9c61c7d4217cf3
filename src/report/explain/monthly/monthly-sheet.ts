import type { GrossPremiumReserve } from '../../../actuarial/projection/gross-premium-reserve.js';
import { addMonths, toIso } from '../../../calendar/dates.js';
import type { GrossContract } from '../../../valuation/valuers/projected-policy.js';
import { date } from '../../layout/cell.js';
import { Sheet } from '../../layout/sheet.js';
import type { Model } from '../model.js';
import { sheetLives } from '../sheet-lives.js';
import { decrementColumns } from './decrement-columns.js';
import { discountColumns, financingColumns } from './discount-columns.js';
import { fundColumns } from './fund-columns.js';
import { lineColumns } from './line-columns.js';
import { MonthColumns, type MonthRow, type Name } from './month-columns.js';
import { benefitColumns, premiumColumns } from './product-columns.js';
import { expenseColumns, rateColumns } from './rate-columns.js';
import { surrenderColumns } from './surrender-columns.js';
import { treatyColumns } from './treaty-columns.js';

/** Formulas for the front sheet. */
export interface MonthlyValues {
  /** Of all the months' lines. */
  readonly value: string;
  /** With a fund, under `floor: zero`: the least non-unit reserve with which no later month needs new money. */
  readonly financing?: string;
  /** Of a treaty: its recoveries less its premiums. */
  readonly ceded?: string;
}

function columnsOf(model: Model, reserve: GrossPremiumReserve, contract: GrossContract): MonthColumns {
  const { policy, valuationDate } = model.found;
  const { reinsurance } = policy.productBasis.product;
  const { fund } = reserve.policy;
  const lives = sheetLives(model, reserve);
  const columns = new MonthColumns(model, reserve.policy);
  columns.add('month', 'Month', ({ month }) => ({ value: month }));
  columns.add('from', 'From', ({ k, month }) => ({
    ...date(toIso(k === 0 ? valuationDate : addMonths(policy.issueDate, month))),
    style: 'right',
  }));
  rateColumns(columns, lives);
  premiumColumns(columns);
  expenseColumns(columns);
  if (fund) fundColumns(columns);
  else {
    benefitColumns(columns, contract.product.benefits);
    surrenderColumns(columns, contract);
  }
  decrementColumns(columns, lives);
  lineColumns(columns);
  discountColumns(columns, reserve.factors);
  if (fund && model.basis.floor === 'zero') financingColumns(columns);
  if (reinsurance) treatyColumns(columns, reinsurance);
  return columns;
}

function notesOn(columns: MonthColumns): string[] {
  const { model, projected } = columns;
  const premiums = model.refundUnit === 'premiums_paid' ? 'the premiums paid' : 'the yearly premium';
  return [
    'Outgo is positive. The first row is the rest of the current month, whose start is past.',
    projected.fund
      ? "The fund is that of a policy that stays in force. It pays its own benefits, so the cash flows are only the company's. The policy ends when the fund cannot pay a month's charge."
      : `What is paid is a share of the sum assured. A premium or a refund is a share of ${premiums}.`,
    columns.has('surrenderValue')
      ? 'A policy lapses only in a month whose May surrender is 1 if it has a surrender value, or whose May lapse is 1 if it has none.'
      : 'A policy lapses only in a month whose May lapse is 1.',
  ];
}

/** Adds the projection as formulas, with the columns that this policy needs. */
export function monthlySheet(model: Model, reserve: GrossPremiumReserve, contract: GrossContract): MonthlyValues {
  const columns = columnsOf(model, reserve, contract);
  const sheet = new Sheet('Monthly');
  model.sheets.push(sheet);
  sheet.frozenColumns = 2;
  sheet.paragraph('The projection, by policy month', 'section');
  for (const note of notesOn(columns)) sheet.paragraph(note, 'note');
  const rows = columns.writeTo(sheet);
  const ifAny = (row: MonthRow, name: Name): string | undefined =>
    columns.has(name) ? sheet.reference(row.at(name)) : undefined;
  return {
    value: sheet.reference(rows[0].at('valueFromHere')),
    financing: ifAny(rows[rows.length - 1], 'greatestValue'),
    ceded: ifAny(rows[0], 'cededFromHere'),
  };
}
