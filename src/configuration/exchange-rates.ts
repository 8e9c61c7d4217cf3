import type { FigureKind } from '../basis/tables/period-figures.js';
import type { Period } from '../calendar/period.js';
import { InputError } from '../errors.js';
import { signFits } from '../files/forms/amounts.js';
import type { Configuration } from './configuration.js';
import { PeriodFiles } from './period-files.js';

export interface PeriodRates {
  /** As the configuration names it for the period; absent if it names none. */
  readonly file?: string;
  readonly period: string;
  /** Units of the reporting currency for 1 of each currency, itself included. */
  readonly rates: Readonly<Record<string, string>>;
}

function ratesInto(reporting: string): FigureKind {
  return {
    setting: 'exchange_rates',
    names: ['currency', 'currencycode', 'ccy', 'matauang', 'valuta', 'kodevaluta'],
    figures: ['rate', 'exchangerate', 'closingrate', 'middlerate', 'kurs', 'kurstengah', 'nilaitukar'],
    keyOf: (name) => name.trim().toUpperCase(),
    faultIn(code, sign) {
      if (!/^[A-Z]{3}$/.test(code)) return `"${code}" is not a currency. Write a three-letter code such as USD.`;
      return signFits(sign, reporting) ? undefined : `the rate is marked ${sign}. Give the ${reporting} for 1 ${code}.`;
    },
  };
}

/** A period's rates into the reporting currency, which the configuration must have. Their file joins `files`. */
export async function exchangeRatesOf(
  configuration: Configuration,
  period: Period,
  files = new PeriodFiles(configuration),
): Promise<PeriodRates> {
  const { exchange_rates } = configuration.settings;
  const reporting = configuration.settings.reporting_currency as string;
  const read = exchange_rates ? await files.figures(exchange_rates, ratesInto(reporting), period) : undefined;
  const rates = { [reporting]: '1', ...read?.figures };
  if (rates[reporting] !== '1') {
    throw new InputError(
      `${read?.file} gives ${reporting} the rate ${rates[reporting]}, so its rates are not in ${reporting}. A rate is the ${reporting} for 1 of the other currency.`,
    );
  }
  return { file: read?.file, period: period.name, rates };
}
