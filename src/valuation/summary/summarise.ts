import type { Assumptions } from '../../basis/assumptions.js';
import { type Decimals, decimalsOf, Money } from '../../money/money.js';
import { asMoney } from '../../money/totals-table.js';
import type { Layout } from '../../portfolio/layout.js';
import { COUNT_DECIMALS } from '../../portfolio/read-amounts.js';
import { type Extra, extrasOf } from '../policy-columns.js';
import { type LineOf, RESERVE_MEASURES, type Tables, type Tally } from '../tally.js';
import { cashFlowsOf } from './cash-flows.js';
import { floorAdjustments } from './product-floor.js';
import { runOffOf, sensitivitiesOf } from './series.js';
import type { ReserveGroup, RowGroup, SegmentTotals, Summary } from './summary.js';

export function rowGroups({ tables }: Tally, { decimals }: Assumptions): RowGroup[] {
  return tables.rows.sorted().map(({ key: { outcome, code, currency }, totals }) => ({
    outcome,
    code,
    currency,
    rows: Number(totals.rows.value),
    ...asMoney(totals, ['sum_assured'], decimalsOf(decimals, currency)),
    rows_without_sum: Number(totals.rows_without_sum.value),
  }));
}

function reserveGroups(tables: Tables, extras: readonly Extra[], decimals: Decimals): ReserveGroup[] {
  return tables.reserves.sorted().map(({ key, totals }) => {
    const places = decimalsOf(decimals, key.currency);
    const own = tables.extras.line(key);
    const count = new Money(String(own.policy_count.value)).div(10 ** COUNT_DECIMALS).toFixed();
    return {
      ...key,
      policies: Number(totals.policies.value),
      ...asMoney(totals, RESERVE_MEASURES, places),
      ...asMoney(own, extras, places),
      ...(extras.includes('policy_count') && { policy_count: count }),
    };
  });
}

export function summarise(tally: Tally, assumptions: Assumptions, layout: Layout): Summary {
  const { tables } = tally;
  const { decimals } = assumptions;
  const extras = extrasOf(assumptions, layout);
  const reserves = reserveGroups(tables, extras, decimals);
  const segment = (currency: string, totals: LineOf<'groups'>): SegmentTotals => ({
    currency,
    policies: Number(totals.policies.value),
    ...asMoney(totals, ['sum_assured', 'reserve'], decimalsOf(decimals, currency)),
  });
  return {
    format: 1,
    forms: layout.forms,
    extras,
    reserves: [...reserves, ...floorAdjustments(reserves, assumptions)],
    rows: rowGroups(tally, assumptions),
    classes: tables.classes.sorted().map(({ key: { currency, ...key }, totals }) => ({
      ...segment(currency, totals),
      ...key,
      ...asMoney(totals, ['maturing_within_year'], decimalsOf(decimals, currency)),
    })),
    groups: tables.groups.sorted().map(({ key, totals }) => ({ ...segment(key.currency, totals), values: key.values })),
    sensitivities: sensitivitiesOf(tables, assumptions),
    run_off: runOffOf(tables, assumptions),
    cash_flows: cashFlowsOf(tally, decimals),
  };
}
