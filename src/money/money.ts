import { Decimal } from 'decimal.js';

/** The money type at every interface. Sixty digits hold any sum times any float64 factor without rounding. */
export const Money: Decimal.Constructor = Decimal.clone({
  precision: 60,
  rounding: Decimal.ROUND_HALF_UP,
  toExpNeg: -60,
  toExpPos: 60,
});
export type Money = Decimal;

export type Decimals = Readonly<Record<string, number>>;

export function decimalsOf(decimals: Decimals, currency: string): number {
  return Object.hasOwn(decimals, currency) ? decimals[currency] : 2;
}

/** The one rounding rule: an amount times an unrounded factor, rounded once, half away from zero. */
export function applyFactor(amount: Money, factor: number, decimals: number): Money {
  const rounded = new Money(amount).times(factor).toDecimalPlaces(decimals);
  return rounded.isZero() ? new Money(0) : rounded;
}

/** Rounded to plain decimals, and never −0. */
export function fixed(amount: Decimal.Value, decimals: number): string {
  return new Money(amount).toDecimalPlaces(decimals).plus(0).toFixed(decimals);
}

export function sumOf(amounts: Iterable<Decimal.Value>): Money {
  let total = new Money(0);
  for (const amount of amounts) total = total.plus(amount);
  return total;
}

/** 1234567.80 as 1,234,567.80. */
export function withThousands(amount: string | number): string {
  return String(amount).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** 0.12345 as 12.35%. */
export function percent(share: Decimal.Value): string {
  return `${new Money(share).times(100).toDecimalPlaces(2)}%`;
}

/** The decimals that a written amount shows. */
export function placesIn(amount: string): number {
  return amount.split('.')[1]?.length ?? 0;
}
