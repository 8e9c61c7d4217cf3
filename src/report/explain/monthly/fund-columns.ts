import { ONE, product, sum, ZERO } from '../formula.js';
import { type MonthColumns, overMonth } from './month-columns.js';

/** The fund of a policy that stays in force. In the current month, its allocation and charge are past. */
export function fundColumns(columns: MonthColumns): void {
  const { model } = columns;
  const { months, productBasis } = model.found.policy;
  const {
    allocation = 1,
    fees,
    cost_of_insurance = 0,
    surrender_charge,
    death_benefit,
    maturity_guarantee,
  } = productBasis.product;
  model.group('The unit fund');
  columns.rate('fund_growth', 'Yearly growth, before fees', model.basis.fund_growth ?? 0, '0.000%');
  if (columns.has('premium')) columns.rate('allocation', 'Share allocated', allocation, '0.00%');
  columns.rate('fee_per_policy', 'Yearly fee per policy', fees?.per_policy ?? 0, model.money);
  columns.rate('fee_of_fund', 'Yearly fee, of the fund', fees?.of_fund ?? 0, '0.000%');
  columns.rate('cost_of_insurance', 'Yearly cost of insurance', cost_of_insurance);
  columns.rate('surrender_charge', 'Surrender charge', surrender_charge, '0.00%');

  columns.moneyIfAny('allocated', 'Allocation', ({ k, any, at }) => {
    const invested = columns.has('premiums_received') ? at('premiums_received') : ONE;
    return k === 0 ? ZERO : product(any('premium'), 'gross_premium', any('allocation'), invested);
  });
  columns.money('fund', 'Fund before the charge', ({ k, at, any }) =>
    k === 0 ? 'fund_value' : sum(at('fundAtEnd', -1), any('allocated')),
  );
  columns.money('deathBenefit', 'Sum at risk', ({ at }) =>
    death_benefit === 'greater_of' ? `MAX(0,sum_assured-${at('fund')})` : 'sum_assured',
  );
  columns.money('charge', 'Charge', ({ k, at }) =>
    k === 0
      ? 0
      : `(${at('fee_per_policy')}*policy_count+${at('fee_of_fund')}*${at('fund')}+${at('cost_of_insurance')}*${at('deathBenefit')})/12`,
  );
  columns.formula(
    'lasts',
    'Fund lasts',
    ({ k, at }) => (k === 0 ? 1 : `IF(${at('charge')}>${at('fund')},0,${at('lasts', -1)})`),
    '0',
  );
  columns.money('fundAtEnd', 'Fund at its end', (row) => {
    const { at } = row;
    return `${at('lasts')}*(${at('fund')}-${at('charge')})*${overMonth(`1+${at('fund_growth')}`, row)}`;
  });
  if (maturity_guarantee === undefined || months === 0) return;
  model.input('maturity_guarantee', 'Maturity guarantee, of the sum assured', maturity_guarantee, '0.00%');
  columns.money('guarantee', 'Added by the guarantee', ({ last, at }) =>
    last ? `MAX(0,maturity_guarantee*sum_assured-${at('fundAtEnd')})` : 0,
  );
}
