import type { Reinsurance } from '../../../actuarial/products/product.js';
import type { MonthColumns } from './month-columns.js';

/** share·max(0, death benefit − retention) is ceded for a twelfth of the rate, and recovered with each death. */
export function treatyColumns(columns: MonthColumns, { share, retention, rates }: Reinsurance): void {
  const { model } = columns;
  model.group('Reinsurance');
  model.input('treaty_share', 'Share ceded above the retention', share, '0.00%');
  columns.rate('retention', 'Retention', retention, model.money);
  columns.rate('reinsurance_rate', 'Yearly reinsurance rate', rates);
  columns.money(
    'ceded',
    'Amount ceded',
    ({ at, any }) => `treaty_share*MAX(0,${any('deathBenefit')}-${at('retention')}*policy_count)`,
  );
  columns.money('treatyPremium', 'Reinsurance premiums', ({ k, at }) =>
    k === 0 ? 0 : `${at('inForce')}*${at('ceded')}*${at('reinsurance_rate')}/12`,
  );
  columns.money('recovery', 'Recoveries', ({ at }) => `${at('deaths')}*${at('ceded')}`);
  columns.money(
    'cededFromHere',
    'Ceded value from here on',
    ({ at }) =>
      `${at('recovery')}*${at('discount_claim')}-${at('treatyPremium')}*${at('discount_start')}+${at('cededFromHere', 1)}`,
  );
}
