import { fromIso } from '../../calendar/dates.js';
import { monthEndBefore, type Period, parsePeriod } from '../../calendar/period.js';
import type { Configuration } from '../../configuration/configuration.js';
import { exchangeRatesOf, type PeriodRates } from '../../configuration/exchange-rates.js';
import { PeriodFiles } from '../../configuration/period-files.js';
import { InputError, RunFailure } from '../../errors.js';
import type { Book } from '../../portfolio/loaded-chunks.js';
import type { Manifest } from '../../record/manifest.js';
import { findFinishedRun, manifestOf } from '../../record/runs.js';
import type { Exchange } from '../../valuation/reporting/converted.js';
import type { Rates } from '../../valuation/reporting/converter.js';
import { currenciesWithoutRate } from './currencies-needed.js';

/** The rates that a run may use. */
export interface RunRates {
  readonly currency: string;
  readonly closing: PeriodRates;
  readonly opening: Pick<Exchange, 'opening_rates' | 'opening_rates_from'>;
}

/** The rates of these currencies alone. Throws if one is missing. */
function ratesFor(
  currencies: readonly string[],
  reporting: string,
  { file, period, rates }: PeriodRates,
  why = '',
): Rates {
  const codes = [...new Set([reporting, ...currencies])].sort();
  const missing = codes.filter((code) => !rates[code]);
  if (missing.length === 0) return Object.fromEntries(codes.map((code) => [code, rates[code]]));
  const advice = file ? `Add it to ${file}` : 'Name a file under exchange_rates';
  throw new InputError(
    `There is no exchange rate for ${missing.join(', ')} in ${period}. ${advice}, with the ${reporting} for 1 ${missing[0]}.${why}`,
  );
}

/** The rates that the previous run used keep this opening reserve equal to its closing one. */
async function openingRates(
  configuration: Configuration,
  previous: Manifest,
  files?: PeriodFiles,
): Promise<RunRates['opening']> {
  const currency = configuration.settings.reporting_currency as string;
  const used = previous.reporting?.currency === currency ? previous.reporting.rates : undefined;
  const held = Object.keys(previous.totals);
  const known = { period: previous.period, rates: used ?? { [currency]: '1' } };
  const isKnown = held.every((code) => known.rates[code]);
  const rates = isKnown ? known : await exchangeRatesOf(configuration, parsePeriod(previous.period), files);
  const why = ` The movement opens from run ${previous.run_id} of that period; --previous none leaves it out.`;
  return { opening_rates: ratesFor(held, currency, rates, why), opening_rates_from: used ? 'previous_run' : 'file' };
}

/** The manifest of the run to open from, unless it is already known that no movement can start from it. */
export function openingManifest(out: string, run: string | null): Manifest | undefined {
  try {
    const manifest = run ? manifestOf(findFinishedRun(out, run)) : undefined;
    return manifest?.pruned || manifest?.reading.numbered_rows ? undefined : manifest;
  } catch (error) {
    if (error instanceof InputError || error instanceof RunFailure) return undefined;
    throw error;
  }
}

/** The configuration with the files of rates among its tables, so that they are archived with the run. */
export async function withRateFiles(
  configuration: Configuration,
  period: Period,
  previous: Manifest | undefined,
): Promise<Configuration> {
  const files = new PeriodFiles(configuration);
  await exchangeRatesOf(configuration, period, files);
  // A missing opening rate is refused later, once it is known that there is to be a movement.
  if (previous) {
    await openingRates(configuration, previous, files).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
  }
  return { ...configuration, tableFiles: files.tableFiles };
}

/** Refuses the run unless every rate that it will need is there. `others` are its claims and adjustments. */
export async function requireRates(
  configuration: Configuration,
  period: Period,
  book: Book,
  previous: Manifest | undefined,
  others: readonly { currency: string }[],
): Promise<RunRates> {
  const currency = configuration.settings.reporting_currency as string;
  const closing = await exchangeRatesOf(configuration, period);
  const months = configuration.settings.new_business_months;
  const newSince = previous && monthEndBefore(fromIso(previous.valuation_date), months);
  const lacking = await currenciesWithoutRate(book, (code) => code in closing.rates, newSince);
  // A currency whose last policy has left still has flows in the movement.
  ratesFor(
    [...lacking, ...others.map((line) => line.currency), ...Object.keys(previous?.totals ?? {})],
    currency,
    closing,
  );
  return { currency, closing, opening: previous ? await openingRates(configuration, previous) : {} };
}

/** What a run records of its rates: those of the currencies that have a total or a movement. */
export function exchangeFor(
  lines: readonly { currency: string }[],
  { currency, closing, opening }: RunRates,
): Exchange {
  const currencies = lines.map((line) => line.currency);
  return { currency, rates: ratesFor(currencies, currency, closing), ...opening };
}
