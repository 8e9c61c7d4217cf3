import { type CivilDate, monthOf, yearOf } from '../../calendar/dates.js';

// A made-up market, the same for every seed.

/** Months since January 2025. */
export const marketMonth = (date: CivilDate): number => 12 * (yearOf(date) - 2025) + monthOf(date) - 1;

const prices = new Map<number, number>();

/** A unit's price before fees: 7% a year, with a slow cycle and a quick one. */
export function unitPrice(month: number): number {
  let price = prices.get(month);
  if (price === undefined) {
    price = 1.07 ** (month / 12) * (1 + 0.08 * Math.sin(month / 9) + 0.015 * Math.sin(1.7 * month));
    prices.set(month, price);
  }
  return price;
}

/** Rupiah for one dollar. */
export function dollarPrice(month: number): number {
  return Math.round(16_000 * 1.02 ** (month / 12) * (1 + 0.02 * Math.sin(month / 2)));
}
