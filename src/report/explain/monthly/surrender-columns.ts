import type { Contract } from '../../../actuarial/contract.js';
import { premiumsPaidBy } from '../../../actuarial/products/index.js';
import { type SurrenderForm, surrenderRates } from '../../../actuarial/products/surrender-values.js';
import { anyAboveZero } from '../../../actuarial/rates/rate-table.js';
import type { GrossContract } from '../../../valuation/valuers/projected-policy.js';
import { product, sum } from '../formula.js';
import { FACTOR, figure } from '../model.js';
import type { MonthColumns, MonthRow } from './month-columns.js';

/** Adds the columns that a form needs, and returns what its surrender value is a share of, at a month's end. */
type Form = (columns: MonthColumns, contract: GrossContract) => (row: MonthRow) => string;

const FORMS: Record<SurrenderForm, Form> = {
  share_of_sum: () => (row) => sum('sum_assured', row.any('bonusAtEnd')),
  share_of_premiums(columns) {
    const paidBy = premiumsPaidBy(columns.model.found.policy);
    columns.inputIfAny('paidToDate', 'Premiums due so far', ({ month }) => paidBy(month));
    return ({ any }) => product(any('paidToDate'), columns.model.refundUnit);
  },
  // S·max(0, V_t + (V_{t+1} − V_t)·r/12), where r counts the months to this one's end.
  share_of_reserve(columns, { surrenderContract }) {
    const reserve = (t: number): number => (surrenderContract as Contract).terminalReserve(t);
    const basis = columns.model.found.policy.productBasis.product.surrenderBasis?.name;
    columns.add('reserveLast', `V(t) on basis ${basis}`, ({ k, t, r, at }) =>
      k === 0
        ? { ...figure(reserve(t)), style: 'input' }
        : figure(at(r === 0 ? 'reserveNext' : 'reserveLast', -1), FACTOR),
    );
    columns.yearly('reserveNext', `V(t+1) on basis ${basis}`, (t) => reserve(t + 1));
    return ({ r, at }) =>
      `sum_assured*MAX(0,${at('reserveLast')}+(${at('reserveNext')}-${at('reserveLast')})*${r + 1}/12)`;
  },
  // G·(N − k − 1)/N
  unexpired_premium({ model }) {
    const { months } = model.found.policy;
    return ({ at }) => `gross_premium*(${months - 1}-${at('month')})/${months}`;
  },
};

/** What a leaver is paid, if the product pays leavers and this policy can lapse. */
export function surrenderColumns(columns: MonthColumns, contract: GrossContract): void {
  const { months, productBasis } = columns.model.found.policy;
  const shares = surrenderRates(productBasis.product, months);
  if (!anyAboveZero(shares)) return;
  columns.inputIfAny('maySurrender', 'May surrender', ({ pays }) => pays.maySurrender, '0');
  if (!columns.has('maySurrender')) return;
  columns.model.group('Surrender values');
  columns.rate('surrender_share', 'Share paid on lapse', shares, '0.0000');
  const whole = FORMS[productBasis.surrenderForm](columns, contract);
  columns.money('surrenderValue', 'Surrender value', (row) => product(row.at('surrender_share'), whole(row)));
}
