import { dayNumber, fromDayNumber, toIso } from '../calendar/dates.js';
import { Random } from './random.js';

// A book is a list of places, each of which holds one policy after another. A policy stays in the extract for over a
// year after it ends, so extracts of one seed at different periods tell one story. No row describes a real person.
// Days are day numbers.

export const YEAR = 365.25;
const FIRST_SALES = dayNumber(19900101);
const DAYS_KEPT = 400;
const ROWS_A_BATCH = 2000;

export const day = (number: number): string => toIso(fromDayNumber(number));
export const yearsAfter = (start: number, years: number): number => start + Math.ceil(years * YEAR);

/** Prices in a year, over those of 2025. */
export const inflationTo = (year: number): number => 1.04 ** (Math.min(year, 2100) - 2025);

/** A policy's size over the usual one: roughly lognormal. */
export const sizeOf = (random: Random): number => Math.exp(1.2 * (random.next() + random.next() + random.next() - 1.5));

/** Gompertz: μ = 0.00004·e^(0.09·age). */
export function yearsToDeath(random: Random, age: number): number {
  return Math.log1p((0.09 * random.wait(0.00004)) / Math.exp(0.09 * age)) / 0.09;
}

/** The policy that holds a place today, and the random numbers for the rest of its details. */
export function latestSale<Sale extends { readonly ends: number }>(
  random: Random,
  today: number,
  sell: (issued: number) => Sale,
): { sale: Sale; person: Random } {
  let issued = Math.min(FIRST_SALES, today - 15 * 365) + random.between(0, 15 * 365);
  for (;;) {
    const sale = sell(issued);
    const details = random.between(0, 2 ** 30);
    issued = sale.ends + DAYS_KEPT;
    if (issued > today) return { sale, person: new Random('', details) };
  }
}

/** A file of exactly this many rows, in pieces. Places count from 1. */
export function* inBatches(header: string, rows: number, rowsAt: (place: number) => string[]): Generator<string> {
  let text = header;
  for (let place = 1, written = 0; written < rows; place++) {
    for (const row of rowsAt(place).slice(0, rows - written)) {
      text += row;
      if (++written % ROWS_A_BATCH > 0) continue;
      yield text;
      text = '';
    }
  }
  yield text;
}
