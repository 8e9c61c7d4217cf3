import { type Decimals, decimalsOf, Money, sumOf } from '../../money/money.js';
import { durationsOf } from '../summary/cash-flows.js';
import type { Projected, ReserveGroup, Series, Summary } from '../summary/summary.js';
import { type LineOf, RESERVE_MEASURES, type Tables } from '../tally.js';
import { convertMovement } from './convert-movement.js';
import type { ConvertedSummary, Exchange } from './converted.js';
import { addedUp, alike, Converter, type Rates } from './converter.js';

const COUNTS = ['policies', 'policy_count'];
const SEGMENT_AMOUNTS = ['sum_assured', 'reserve', 'maturing_within_year'];

const amountsOf = ({ extras }: Summary): string[] =>
  [...RESERVE_MEASURES, ...extras].filter((name) => !COUNTS.includes(name));

/** Converted, and still under the policies' currencies. */
export function convertReserves(summary: Summary, rates: Rates, places: number): ReserveGroup[] {
  return new Converter(rates, places).lines(summary.reserves, amountsOf(summary));
}

/** The totals that describe the book on the valuation date. */
export function convertBook(
  summary: Summary,
  { currency, rates }: Exchange,
  places: number,
): Pick<Summary, 'reserves' | 'classes' | 'groups'> {
  function table<Line extends { readonly currency: string }>(
    lines: readonly Line[],
    amounts: readonly string[],
    keyOf: (line: Line) => readonly unknown[],
  ): Line[] {
    const converted = new Converter(rates, places).lines(lines, amounts);
    return alike(converted, keyOf).map((own) => ({ ...addedUp(own, [...amounts, ...COUNTS]), currency }));
  }
  return {
    reserves: table(summary.reserves, amountsOf(summary), (own) => [
      own.adjustment,
      own.product,
      own.basis,
      own.issue_year,
    ]),
    classes: table(summary.classes, SEGMENT_AMOUNTS, (own) => [own.product, own.basis, own.premiums]),
    groups: table(summary.groups, SEGMENT_AMOUNTS, (own) => own.values),
  };
}

function convertSeries(series: readonly Series[], { currency, rates }: Exchange, places: number): Series[] {
  const converter = new Converter(rates, places);
  const converted = series.map((own) => ({
    product: own.product,
    reserves: own.reserves.map((reserve, place) => converter.next(own.currency, String(place), reserve)),
  }));
  return alike(converted, ({ product }) => [product]).map((own) => ({
    currency,
    product: own[0].product,
    reserves: Object.values(addedUp(own.map(({ reserves }) => reserves))),
  }));
}

/** Every year's flows are at the closing rate. */
function convertCashFlows(
  projected: readonly Projected[],
  durations: Tables['durations'],
  { currency, rates }: Exchange,
  decimals: Decimals,
): Projected[] {
  if (projected.length === 0) return [];
  const lines = projected.flatMap((own) => own.years.map((year) => ({ ...year, currency: own.currency })));
  const amounts = Object.keys(lines[0] ?? {}).filter((name) => name !== 'year' && name !== 'currency');
  const converted = new Converter(rates, decimalsOf(decimals, currency)).lines(lines, amounts);
  const years = alike(converted, ({ year }) => [year]).map((own) => {
    const { currency: _, ...year } = addedUp(own, amounts);
    return year;
  });
  const total = (name: keyof LineOf<'durations'>): Money =>
    sumOf(
      durations
        .sorted()
        .map(({ key, totals }) =>
          new Money(String(totals[name].value))
            .times(rates[key.currency])
            .div(10 ** decimalsOf(decimals, key.currency)),
        ),
    );
  return [{ currency, years: years.sort((a, b) => a.year - b.year), ...durationsOf(total) }];
}

/** Every total of a run in the reporting currency. `opening` is the summary of the run that its movement starts from. */
export function convertSummary(
  summary: Summary,
  opening: Summary | undefined,
  { durations }: Tables,
  exchange: Exchange,
  decimals: Decimals,
): ConvertedSummary {
  const { currency, rates, opening_rates = {} } = exchange;
  const places = decimalsOf(decimals, currency);
  const ends = opening && {
    opening: convertReserves(opening, opening_rates, places),
    closing: convertReserves(summary, rates, places),
  };
  return {
    currency,
    ...convertBook(summary, exchange, places),
    sensitivities: convertSeries(summary.sensitivities, exchange, places),
    run_off: convertSeries(summary.run_off, exchange, places),
    cash_flows: convertCashFlows(summary.cash_flows, durations, exchange, decimals),
    movement: ends && summary.movement && convertMovement(summary.movement, ends, exchange, places),
  };
}
