import type { CivilDate } from '../calendar/dates.js';
import type { Period } from '../calendar/period.js';
import { claimsCsv } from './indonesia/claims.js';
import { exchangeRateRow, exchangeRatesCsv } from './indonesia/exchange-rates.js';
import { indonesianCsv } from './indonesia/extract.js';

/** The made-up data that goes with a template's basis. */
interface Template {
  book(rows: number, date: CivilDate, seed: string): Generator<string>;
  claimsCsv(date: CivilDate): Generator<string>;
  exchangeRatesCsv(last: Period): string;
  exchangeRateRow(period: Period): string;
}

/** By their folders in config/. */
export const TEMPLATES = {
  indonesia: { book: indonesianCsv, claimsCsv, exchangeRatesCsv, exchangeRateRow },
} satisfies Record<string, Template>;

export type TemplateName = keyof typeof TEMPLATES;
