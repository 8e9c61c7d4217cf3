import { type Assumptions, named } from '../../basis/assumptions.js';
import { minorToText } from '../../money/minor-units.js';
import { type Decimals, decimalsOf, Money, sumOf } from '../../money/money.js';
import { asMoney } from '../../money/totals-table.js';
import type { Layout } from '../../portfolio/layout.js';
import { COUNT_DECIMALS } from '../../portfolio/read-amounts.js';
import { type Extra, extrasOf } from '../policy-columns.js';
import { type LineOf, RESERVE_MEASURES, type Tables, type Tally } from '../tally.js';
import { cashFlowsOf } from './cash-flows.js';
import { groupedBy } from './grouped-by.js';
import type { ReserveGroup, RowGroup, SegmentTotals, Series, Summary } from './summary.js';

const underProductFloor = ({ bases }: Assumptions, basis: string): boolean => named(bases, basis).floor === 'product';

function floorAdjustments(groups: readonly ReserveGroup[], assumptions: Assumptions): ReserveGroup[] {
  const pooled = groups.filter(({ basis }) => underProductFloor(assumptions, basis));
  return groupedBy(pooled, ({ currency, product }) => currency + product).flatMap((own) => {
    const { currency, product, basis } = own[0];
    const zeroLess = (amounts: (string | number)[]): string =>
      new Money(0).minus(sumOf(amounts)).toFixed(decimalsOf(assumptions.decimals, currency));
    const [zero, reserve] = [zeroLess([]), zeroLess(own.map((group) => group.reserve))];
    const none = { sum_assured: zero, net_premium: zero, valuation_premium: zero, unfloored_reserve: zero };
    // The reinsurer's share is lifted to zero with the rest.
    const [ceded_reserve, net_reserve] = (['ceded_reserve', 'net_reserve'] as const).map(
      (measure) => own[0][measure] && zeroLess(own.map((group) => group[measure] ?? 0)),
    );
    const line = {
      currency,
      product,
      basis,
      issue_year: 0,
      policies: 0,
      ...none,
      reserve,
      ceded_reserve,
      net_reserve,
    };
    return Number(reserve) > 0 ? [{ ...line, adjustment: true as const }] : [];
  });
}

/** Adds a product's bases together, with the product floor applied at each place of the series. */
function seriesOf(table: Tables['runOff' | 'sensitivities'], assumptions: Assumptions, length: number): Series[] {
  return groupedBy(table.sorted(), ({ key }) => key.currency + key.product).map((lines) => {
    const { currency, product } = lines[0].key;
    const places = Array.from({ length }, () => ({ pooled: 0n, others: 0n }));
    for (const { key, totals } of lines)
      places[key.place][underProductFloor(assumptions, key.basis) ? 'pooled' : 'others'] += totals.reserve.value;
    const decimals = decimalsOf(assumptions.decimals, currency);
    const reserves = places.map(({ pooled, others }) => minorToText(others + (pooled > 0n ? pooled : 0n), decimals));
    return { currency, product, reserves };
  });
}

/** Until the first year in which no product has a reserve left. */
function runOffOf({ runOff }: Tables, assumptions: Assumptions): Series[] {
  const longest = runOff.sorted().reduce((most, { key }) => Math.max(most, key.place), 0);
  const all = seriesOf(runOff, assumptions, longest + 2);
  const last = Math.max(0, ...all.map(({ reserves }) => reserves.findLastIndex((reserve) => Number(reserve) !== 0)));
  return all.map((series) => ({ ...series, reserves: series.reserves.slice(0, last + 2) }));
}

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
    sensitivities: seriesOf(tables.sensitivities, assumptions, assumptions.sensitivities.length),
    run_off: runOffOf(tables, assumptions),
    cash_flows: cashFlowsOf(tally, decimals),
  };
}
