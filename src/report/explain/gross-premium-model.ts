import { claimMonth } from '../../actuarial/claims.js';
import type { Holding, Projection } from '../../actuarial/projection/projection.js';
import { ALL_DEAD } from '../../portfolio/policy.js';
import type { GrossPremiumValuer } from '../../valuation/valuers/gross-premium-valuer.js';
import { type Cell, EMPTY } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';
import { across, figure, type Model, rowOf, type Signed } from './model.js';
import type { NetModel } from './net-premium-model.js';

// Month k is on row k + 4. Row 3 is what is left of the current month after the valuation date.

const FLOW_HEADINGS = [
  'Month',
  'Years from the valuation date',
  'Spot rate',
  'Discount',
  'Claim discount',
  'At its start',
  'On death',
  'At its end',
  'Lapse rate',
  'Surrender value',
  'Guaranteed, present value',
];

function defineExpenses(model: Model): void {
  const { expenses } = model.basis;
  model.front.section('Expenses, with margins');
  model.input('policy_count', 'Policies represented', model.found.policy.count, 'General');
  for (const [year, label] of [
    ['first_year', 'First year'],
    ['renewal', 'Renewal'],
  ] as const) {
    model.input(`${year}_per_policy`, `${label}: per policy`, expenses?.[year].per_policy ?? 0, model.money);
    model.input(`${year}_of_sum`, `${label}: of the sum assured`, expenses?.[year].of_sum_assured ?? 0);
    model.input(`${year}_of_premium`, `${label}: of each premium`, expenses?.[year].of_premium ?? 0);
  }
  model.input('per_claim', 'Per death claim', expenses?.per_claim ?? 0, model.money);
  model.input('inflation', 'Inflation', expenses?.inflation ?? 0, '0.00%');
}

/** One month's cash flows, per policy in force. `now` makes it the rest of the month after the valuation date. */
function flowRow(model: Model, projection: Projection, holding: Holding, month: number, now: boolean): Cell[] {
  const [t, r] = [Math.floor(month / 12), month % 12];
  const [row, next] = [now ? 3 : rowOf(month), rowOf(month + 1)];
  const years = now ? 0 : (month - 12 * holding.year - holding.months) / 12;
  const { discounting } = projection.values;
  const spot =
    model.basis.curve && years !== 0 ? discounting.at(12 * years) ** (-1 / years) - 1 - model.basis.interest : 0;
  const timing = [
    { value: month },
    figure(years),
    figure(model.basis.curve ? `interest+${spot}` : 'interest'),
    figure(`(1+C${row})^(-B${row})`),
  ];
  const year = t < projection.term ? projection.years.at(t) : undefined;
  if (!year || r >= year.pattern.months) return timing;

  const { pattern } = year;
  const { annuity, frequency } = pattern;
  const kind = t === 0 ? 'first_year' : 'renewal';
  const inflated = `policy_count*(1+inflation)^(${t - holding.year})`;
  const payment = (at: number, inArrears: boolean, certain: boolean): string | false =>
    annuity?.inArrears === inArrears &&
    annuity.certain === certain &&
    (at * annuity.frequency) % 12 === 0 &&
    `sum_assured/${annuity.frequency}`;
  const sum = (...terms: (string | false)[]): Cell => figure(terms.filter(Boolean).join('+') || 0, model.money);
  const premiumDue = !now && r < pattern.premiumMonths && (r * frequency) % 12 === 0;
  const paid = claimMonth(pattern.claims, frequency, r, pattern.months);
  const [death, refund] = [year.death * pattern.deaths[r], pattern.refunds[r]];
  const ends = r + 1 === pattern.months;
  const [certainFirst, certainLast] = [!now && payment(r, false, true), payment(r + 1, true, true)];
  return [
    ...timing,
    figure(
      paid === undefined
        ? `IF(D${row}=D${next},D${row},(D${row}-D${next})/LN(D${row}/D${next}))`
        : `D${rowOf(12 * t + paid)}`,
    ),
    sum(
      !now && r === 0 && `${kind}_per_policy*${inflated}+${kind}_of_sum*sum_assured`,
      premiumDue && `(${kind}_of_premium-1)*gross_premium/${frequency}`,
      !now && payment(r, false, false),
    ),
    sum(
      death > 0 && `${death}*sum_assured`,
      refund > 0 && `${refund}*gross_premium`,
      death + refund > 0 && `per_claim*${inflated}`,
    ),
    sum(
      payment(r + 1, true, false),
      ends && year.lump > 0 && `${year.lump}*sum_assured`,
      ends && year.lumpRefund > 0 && `${year.lumpRefund}*gross_premium`,
    ),
    figure(pattern.last && ends ? 0 : 1 - pattern.staying),
    sum(year.surrender > 0 && `${year.surrender}*sum_assured`),
    annuity?.certain
      ? sum(certainFirst && `D${row}*${certainFirst}`, certainLast && `D${next}*${certainLast}`, `K${next}`)
      : EMPTY,
  ];
}

/** Backwards: the month's own flows, then the next month's value for those who neither die nor lapse. */
function valueSheet(
  model: Model,
  flows: Sheet,
  status: Sheet,
  months: number,
  current: number,
  vesting: number,
): Sheet {
  const sheet = model.sheet(
    `${status.name} monthly`,
    `${status.name}: present values at the valuation date, per policy in force`,
    ['Month', 'Chance of death', 'Value of what is to come'],
  );
  const addRow = (month: number, from: number, row: number): void => {
    const q = status.reference(`B${rowOf(Math.floor(month / 12))}`);
    const [next, gone] = [rowOf(month + 1), from - 12 * Math.floor(month / 12)];
    const of = (column: string, at = row): string => flows.reference(column + at);
    const onwards = `C${next}${month + 1 === vesting ? `+${of('K', next)}` : ''}`;
    const survivors = `${of('D', next)}*(${of('H')}+${of('I')}*${of('J')})+(1-${of('I')})*(${onwards})`;
    sheet.add(
      { value: from },
      figure(`${month + 1 - from}/12*${q}/(1-${gone}/12*${q})`),
      figure(`${of('D')}*${of('F')}+B${row}*${of('G')}*${of('E')}+(1-B${row})*(${survivors})`, model.money),
    );
  };
  if (current < months) addRow(Math.floor(current), current, 3);
  else sheet.add();
  for (let month = 0; month < months; month++) addRow(month, month, rowOf(month));
  return sheet;
}

/** Adds the monthly projection, and puts its reserves in the Reserve sheet beside net level. */
export function grossPremiumModel(model: Model, { reserves, living }: NetModel, valuer: GrossPremiumValuer): string {
  const { policy, valuationDate } = model.found;
  const { projection } = valuer;
  const holding = valuer.holdingOf(policy);
  const months = policy.months && policy.deaths !== ALL_DEAD ? policy.months : 12 * projection.term;
  const current = 12 * holding.year + holding.months;
  const vesting = 12 * (projection.years.annuity?.from ?? Number.POSITIVE_INFINITY);
  defineExpenses(model);
  const flows = model.sheet(
    'Cash flows',
    'Each month, per policy in force; outgo is positive. The first row is the rest of the current month.',
    FLOW_HEADINGS,
  );
  flows.add(...flowRow(model, projection, holding, Math.floor(current), true));
  for (let month = 0; month <= months; month++) flows.add(...flowRow(model, projection, holding, month, false));
  const values: Signed = living.map(({ sign, sheet }, index) => {
    const lasts = Math.min(months, 12 * projection.statuses[index].columns.years);
    return { sign, sheet: valueSheet(model, flows, sheet, lasts, current, vesting) };
  });
  const valueAt = (month: number, row: number): string =>
    across(values, `C${row}`) + (month >= vesting ? `+${flows.reference(`K${row}`)}` : '');

  for (let t = 0; t < projection.term; t++) {
    const row = rowOf(12 * t);
    const { cells } = reserves.rows[rowOf(t) - 1];
    reserves.rows[rowOf(t) - 1] = {
      cells: cells.with(6, figure(`(${valueAt(12 * t, row)})/${flows.reference(`D${row}`)}`, model.money)),
    };
  }
  model.front.section('At the valuation date');
  const outlived = `${valuer.reserveAt(policy, valuationDate) / holding.sum}*sum_assured`;
  model.define(
    'unfloored',
    'Benefits and expenses less premiums, before floors',
    current < months ? valueAt(current, 3) : outlived,
    model.money,
  );
  return model.basis.floor === 'zero' ? 'MAX(0,unfloored)' : 'unfloored';
}
