import { periodEnd } from '../../../actuarial/claims.js';
import { CASH_FLOW_LINES, LINE_NAMES, TIMINGS, type Timing } from '../../../actuarial/projection/lines.js';
import type { MonthlyFactors } from '../../../actuarial/projection/monthly-factors.js';
import { product, sum } from '../formula.js';
import type { MonthColumns, MonthRow } from './month-columns.js';

/** The discount factor of each timing, and the present value of the lines. */
export function discountColumns(columns: MonthColumns, { discounting, gone }: MonthlyFactors): void {
  const { curve, interest } = columns.model.basis;
  const { claimPeriod, months } = columns.projected;
  const spread = (after: number): number => discounting.at(after) ** (-12 / after) - 1 - interest;
  const ofTiming = (paid: Timing, { at, any }: MonthRow): string => {
    const lines = LINE_NAMES.filter((name) => CASH_FLOW_LINES[name].paid === paid).map((name) => any(name));
    return product(sum(...lines), at(`discount_${paid}`));
  };
  columns.formula('years', 'Years to its end', ({ k }) => `(${k + 1}-month_gone)/12`, '0.0000');
  columns.formula('spot', 'Spot rate', ({ k }) => (curve ? `interest+${spread(k + 1 - gone)}` : 'interest'), '0.0000%');
  columns.formula('discount_start', 'Discount at its start', ({ k, at }) => (k === 0 ? 1 : at('discount_end', -1)));
  columns.formula('discount_claim', 'Discount of claims', ({ month, at }) => {
    if (claimPeriod > 0) return at('discount_end', periodEnd(month, claimPeriod, months) - month - 1);
    const [start, end] = [at('discount_start'), at('discount_end')];
    return `IF(${start}=${end},${start},(${start}-${end})/LN(${start}/${end}))`;
  });
  columns.formula('discount_end', 'Discount at its end', ({ at }) => `(1+${at('spot')})^(-${at('years')})`);
  columns.money('value', 'Present value', (row) => sum(...TIMINGS.map((paid) => ofTiming(paid, row))));
  columns.money('valueFromHere', 'Present value from here on', ({ at }) => sum(at('value'), at('valueFromHere', 1)));
}

/** The greatest of 0 and the present values up to each month's end. With that, no later month needs new money. */
export function financingColumns(columns: MonthColumns): void {
  columns.money('valueSoFar', 'Present value up to here', ({ k, at }) =>
    k === 0 ? at('value') : sum(at('valueSoFar', -1), at('value')),
  );
  columns.money(
    'greatestValue',
    'Greatest so far',
    ({ k, at }) => `MAX(${k === 0 ? 0 : at('greatestValue', -1)},${at('valueSoFar')})`,
  );
}
