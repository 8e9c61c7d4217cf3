import { type Decimals, decimalsOf, Money } from '../../money/money.js';
import { asMoney } from '../../money/totals-table.js';
import { type LineOf, type Tally, YEAR_MEASURES } from '../tally.js';
import type { Projected } from './summary.js';

/** Σ time × present value / Σ present value, in years. It has no meaning unless the present value is positive. */
function duration(timedInMonths: Money, value: Money): number | undefined {
  return value.gt(0) ? Number((Number(timedInMonths) / 12 / Number(value)).toFixed(4)) : undefined;
}

/** Of the liability, the outgo and the premiums. The totals may be in any one unit of money. */
export function durationsOf(total: (name: keyof LineOf<'durations'>) => Money): Omit<Projected, 'currency' | 'years'> {
  const [net, timedNet] = [total('value'), total('timed_value')];
  const [premiums, timedPremiums] = [total('premiums_value').neg(), total('timed_premiums_value').neg()];
  return {
    duration: duration(timedNet, net),
    duration_of_outgo: duration(timedNet.plus(timedPremiums), net.plus(premiums)),
    duration_of_premiums: duration(timedPremiums, premiums),
  };
}

export function cashFlowsOf({ tables }: Tally, decimals: Decimals): Projected[] {
  const lines = tables.cashFlows.sorted().sort((a, b) => a.key.year - b.key.year);
  return tables.durations.sorted().map(({ key: { currency }, totals }) => {
    const own = lines.filter(({ key }) => key.currency === currency);
    const last = own.findLastIndex((line) => YEAR_MEASURES.some((name) => line.totals[name].value !== 0n));
    const years = own
      .slice(0, last + 1)
      .map((line) => ({ year: line.key.year, ...asMoney(line.totals, YEAR_MEASURES, decimalsOf(decimals, currency)) }));
    return { currency, years, ...durationsOf((name) => new Money(String(totals[name].value))) };
  });
}
