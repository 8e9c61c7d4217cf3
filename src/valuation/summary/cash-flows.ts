import { type Decimals, decimalsOf } from '../../money/money.js';
import { asMoney } from '../../money/totals-table.js';
import { type Tally, YEAR_MEASURES } from '../tally.js';
import type { Projected } from './summary.js';

/** Σ time × present value / Σ present value, in years. It has no meaning unless the present value is positive. */
function duration(timedInMonths: bigint, value: bigint): number | undefined {
  return value > 0n ? Number((Number(timedInMonths) / 12 / Number(value)).toFixed(4)) : undefined;
}

export function cashFlowsOf({ tables }: Tally, decimals: Decimals): Projected[] {
  const lines = tables.cashFlows.sorted().sort((a, b) => a.key.year - b.key.year);
  return tables.durations.sorted().map(({ key: { currency }, totals }) => {
    const own = lines.filter(({ key }) => key.currency === currency);
    const last = own.findLastIndex((line) => YEAR_MEASURES.some((name) => line.totals[name].value !== 0n));
    const years = own
      .slice(0, last + 1)
      .map((line) => ({ year: line.key.year, ...asMoney(line.totals, YEAR_MEASURES, decimalsOf(decimals, currency)) }));
    const [net, timedNet] = [totals.value.value, totals.timed_value.value];
    const [premiums, timedPremiums] = [-totals.premiums_value.value, -totals.timed_premiums_value.value];
    return {
      currency,
      years,
      duration: duration(timedNet, net),
      duration_of_outgo: duration(timedNet + timedPremiums, net + premiums),
      duration_of_premiums: duration(timedPremiums, premiums),
    };
  });
}
