import type { Expenses } from '../../../actuarial/projection/assumptions.js';
import { CASH_FLOW_LINES, type LineName, linesOf } from '../../../actuarial/projection/lines.js';
import { yearsBy } from '../../../actuarial/projection/moment.js';
import { less, negative, ONE, product, sum, ZERO } from '../formula.js';
import type { MonthColumns, MonthRow } from './month-columns.js';

const survivors = ({ at }: MonthRow): string => less(at('inForce'), at('deaths'));
const undiagnosed = (row: MonthRow): string => product(survivors(row), less(ONE, row.any('diagnosed')));

/** Those who are paid a survival benefit: during a guarantee, all who were alive when the annuity began. */
const payees = ({ at, any }: MonthRow, living: string): string =>
  any('guaranteed') === ZERO ? living : `IF(${at('guaranteed')}=1,${at('vested')},${living})`;

const perDeath = ({ any }: MonthRow, { model }: MonthColumns): string =>
  sum(any('deathBenefit'), product(any('refundOnDeath'), model.refundUnit));

/** The part of the yearly expenses that falls due as the month begins. The month of issue is never projected. */
const EXPENSES_DUE: Record<Expenses['timing'], (row: MonthRow, yearly: string) => string> = {
  yearly: ({ r }, yearly) => (r === 0 ? yearly : ZERO),
  monthly: (_, yearly) => `${yearly}/12`,
};

/** Outgo is positive. With a fund, these are the company's own flows. */
const LINE_FORMULAS: Record<LineName, (row: MonthRow, columns: MonthColumns) => string> = {
  premiums: ({ at, any }) => product(less(any('allocated'), any('received')), at('inForce')),
  fund_charges: ({ at }) => negative(product(at('inForce'), at('charge'))),
  commission({ t, at, any }) {
    const ofPremium = t === 0 ? 'first_year_of_premium' : at('renewal_of_premium');
    return product(at('inForce'), any('received'), sum(ofPremium, any('commission_rate')));
  },
  expenses(row, { model }) {
    const { at } = row;
    const yearly = `${at('inForce')}*(${at('renewal_per_policy')}*${at('inflated')}+${at('renewal_of_sum')}*sum_assured)`;
    return EXPENSES_DUE[model.basis.expenses?.timing ?? 'yearly'](row, yearly);
  },
  annuities: (row) => product(payees(row, row.at('inForce')), row.any('inAdvance'), 'sum_assured'),
  death_claims: (row, columns) => product(row.at('deaths'), perDeath(row, columns)),
  claim_expenses({ at, any }, { projected }) {
    const expense = `${at('deaths')}*per_claim*${at('inflated')}`;
    if (projected.fund) return expense;
    const paid = sum(any('onDeath'), any('refundOnDeath'), any('bonus'));
    return paid === ZERO ? ZERO : `IF(${paid}>0,${expense},0)`;
  },
  health_claims(row, columns) {
    const { today, morbidity } = columns.projected;
    const perDiagnosis = morbidity?.accelerated ? perDeath(row, columns) : 'sum_assured';
    const inflation = `(1+claims_inflation)^${row.t - yearsBy(today)}`;
    const exposed = row.k === 0 ? '(1-month_gone)/12' : '1/12';
    const costs = product('sum_assured', row.any('claim_rate'), inflation, exposed);
    return product(survivors(row), sum(product(row.any('diagnosed'), perDiagnosis), costs));
  },
  diagnosis_expenses: (row) => product(survivors(row), row.any('diagnosed'), 'per_claim', row.at('inflated')),
  survival_benefits(row, { model }) {
    const { any, last } = row;
    const paid = sum(
      product(any('onSurvival'), 'sum_assured'),
      product(any('refundOnSurvival'), model.refundUnit),
      last ? sum(any('bonusAtEnd'), any('guarantee')) : ZERO,
    );
    return product(payees(row, undiagnosed(row)), paid);
  },
  surrenders(row) {
    const { at, any } = row;
    // A fund pays the leaver, and the company keeps the charge.
    const cost = less(any('surrenderValue'), product(any('surrender_charge'), any('fundAtEnd')));
    return product(cost, undiagnosed(row), at('lapsing'));
  },
};

/** The cash flow lines. In the current month, those of its start are past. */
export function lineColumns(columns: MonthColumns): void {
  for (const name of linesOf(columns.projected)) {
    const { label, paid } = CASH_FLOW_LINES[name];
    columns.moneyIfAny(name, label, (row) =>
      row.k === 0 && paid === 'start' ? ZERO : LINE_FORMULAS[name](row, columns),
    );
  }
}
