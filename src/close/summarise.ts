import { RunFailure } from '../errors.js';
import { minorToText } from '../money/minor-units.js';
import { type Decimals, decimalsOf, sumOf } from '../money/money.js';
import { RESERVE_MEASURES, type Tally } from '../valuation/tally.js';
import type { Counts, CurrencyTotal, ReserveGroup, RowGroup, Summary } from './finished-run.js';

export function summarise(tally: Tally, decimals: Decimals): Summary {
  const reserves = tally.reserves.sorted().map(({ key: [currency, product, basis, issue_year], sums }) => {
    const places = decimalsOf(decimals, String(currency));
    const amounts = RESERVE_MEASURES.map((measure, index) => [measure, minorToText(sums.total(index + 1), places)]);
    const policies = Number(sums.total(0));
    return { currency, product, basis, issue_year, policies, ...Object.fromEntries(amounts) } as ReserveGroup;
  });
  const rows = tally.rows.sorted().map(({ key: [outcome, code, currency], sums }) => {
    const sum_assured = minorToText(sums.total(1), decimalsOf(decimals, String(currency)));
    const counts = { rows: Number(sums.total(0)), sum_assured, rows_without_sum: Number(sums.total(2)) };
    return { outcome, code, currency, ...counts } as RowGroup;
  });
  return { reserves, rows };
}

export function countsOf(summary: Summary): Counts {
  const [read, excluded, rejected] = ['read', 'excluded', 'rejected'].map((outcome) =>
    summary.rows.reduce((count, group) => count + (group.outcome === outcome ? group.rows : 0), 0),
  );
  const valued = summary.reserves.reduce((count, group) => count + group.policies, 0);
  if (read !== valued + excluded + rejected) {
    throw new RunFailure(`${read} rows were read, but ${valued + excluded + rejected} are accounted for.`);
  }
  return { read, valued, excluded, rejected };
}

export function totalsOf(summary: Summary, decimals: Decimals): Record<string, CurrencyTotal> {
  const totals: Record<string, CurrencyTotal> = {};
  for (const currency of new Set(summary.reserves.map((group) => group.currency))) {
    const groups = summary.reserves.filter((group) => group.currency === currency);
    const total = (measure: 'sum_assured' | 'reserve'): string =>
      sumOf(groups.map((group) => group[measure])).toFixed(decimalsOf(decimals, currency));
    const policies = groups.reduce((count, group) => count + group.policies, 0);
    totals[currency] = { policies, sum_assured: total('sum_assured'), reserve: total('reserve') };
  }
  return totals;
}
