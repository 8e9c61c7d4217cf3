import { parsePeriod } from '../calendar/period.js';
import { exchangeRatesOf } from '../configuration/exchange-rates.js';
import { decimalsOf, Money, sumOf } from '../money/money.js';
import type { StoredRun } from '../record/stored-run.js';

/** Works the company's total out again, from each currency's total and the archived rates. Returns what is wrong. */
export async function checkConversion({ manifest, summary, configuration }: StoredRun): Promise<string[]> {
  const currency = configuration.settings.reporting_currency;
  if (!currency) return [];
  const { reporting, totals } = manifest;
  if (reporting?.currency !== currency) return [`The manifest has no total in ${currency}.`];
  const { rates } = await exchangeRatesOf(configuration, parsePeriod(manifest.period));
  const places = decimalsOf(configuration.assumptions.decimals, currency);
  const problems: string[] = [];
  const expect = (what: string, stated: string | undefined, parts: readonly (Money | string)[]): void => {
    const found = sumOf(parts);
    if (!found.eq(stated ?? Number.NaN))
      problems.push(`${what} in ${currency} is ${stated}, and recomputes as ${found}.`);
  };
  const at = (rate: Money | string | undefined, amount: string): Money =>
    new Money(amount).times(rate ?? Number.NaN).toDecimalPlaces(places);

  for (const [code, rate] of Object.entries(reporting.rates))
    expect(`The rate of ${code}`, rate, [rates[code] ?? 'NaN']);
  for (const [measure, stated] of Object.entries(reporting.total)) {
    if (['policies', 'policy_count', 'floor_adjustment'].includes(measure)) continue;
    const parts = Object.entries(totals).map(([code, total]) => at(rates[code], total[measure as 'reserve'] ?? '0'));
    expect(`The ${measure}`, stated, parts);
  }
  const byProduct = (summary.reporting?.reserves ?? []).map(({ reserve }) => reserve);
  expect('The reserve of the products', reporting.total.reserve, byProduct);
  if (!reporting.movement) return problems;

  const { closing, ...lines } = reporting.movement;
  const opened = Object.entries(manifest.movement ?? {}).map(([code, { opening }]) => {
    const before = reporting.opening_rates?.[code] ?? rates[code] ?? 'NaN';
    return { opening: at(before, opening), difference: at(new Money(rates[code] ?? 'NaN').minus(before), opening) };
  });
  expect(
    'The opening reserve',
    lines.opening,
    opened.map(({ opening }) => opening),
  );
  expect(
    'The line of exchange differences',
    lines.exchange_differences,
    opened.map(({ difference }) => difference),
  );
  expect('The end of the movement', reporting.total.reserve, Object.values(lines));
  return problems;
}
