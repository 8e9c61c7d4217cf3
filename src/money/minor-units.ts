import { applyFactor, Money } from './money.js';

// The hot loop counts in cents (or whatever a currency's minor unit is). Property tests hold it equal to money.ts.

/** A whole number of minor units: a `number` while that is exact, else a `bigint`. */
export type Minor = number | bigint;

/** An input amount in minor units: a safe integer, or Money if it is larger or holds a fraction of a minor unit. */
export type Amount = number | Money;

export const POWERS_OF_TEN: readonly number[] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];

export function toAmount(money: Money, decimals: number): Amount {
  const units = new Money(money).times(10 ** decimals);
  return units.isInteger() && units.abs().lte(Number.MAX_SAFE_INTEGER) ? units.toNumber() + 0 : units;
}

export function toMoney(minor: Minor | Amount, decimals: number): Money {
  return new Money(minor.toString()).div(10 ** decimals);
}

export function narrowed(minor: bigint): Minor {
  const approximate = Number(minor);
  return Number.isSafeInteger(approximate) ? approximate : minor;
}

/** The float product and the factor's decimal form are each within 2⁻⁵³ of the truth; this is twice their sum. */
const RELATIVE_ERROR = 2 ** -51;

/** amount × factor, rounded half away from zero. Decimal arithmetic settles any product too near a half to call. */
export function scaled(amount: Amount | bigint, factor: number): Minor {
  if (typeof amount === 'number') {
    const product = amount * factor;
    const size = Math.abs(product);
    const nearest = Math.floor(size + 0.5);
    if (0.5 - Math.abs(size - nearest) > size * RELATIVE_ERROR) return product < 0 ? 0 - nearest : nearest;
  }
  return scaledExactly(amount, factor);
}

function scaledExactly(amount: Amount | bigint, factor: number): Minor {
  if (!Number.isFinite(factor)) throw new RangeError(`A reserve factor is ${factor}.`);
  return narrowed(BigInt(applyFactor(new Money(String(amount)), factor, 0).toFixed()));
}

export function rounded(amount: Amount): Minor {
  return typeof amount === 'number' ? amount : scaledExactly(amount, 1);
}

export function plus(a: Minor, b: Minor): Minor {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= Number.MAX_SAFE_INTEGER) return a + b;
  return narrowed(BigInt(a) + BigInt(b));
}

export function minus(a: Minor, b: Minor): Minor {
  return plus(a, -b);
}

export function larger<Units extends Minor>(a: Units, b: Units): Units {
  if (a > b) return a;
  return b;
}

/** Plain decimals: 123450 at two decimals is 1234.50. */
export function minorToText(minor: Minor, decimals: number): string {
  if (typeof minor === 'number' && !Number.isFinite(minor)) throw new RangeError(`An amount is ${minor}.`);
  const digits = String(minor < 0 ? -minor : minor).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  return `${minor < 0 ? '-' : ''}${digits.slice(0, point)}${decimals > 0 ? '.' : ''}${digits.slice(point)}`;
}

export function textToMinor(text: string): Minor {
  return narrowed(BigInt(text.replace('.', '')));
}
