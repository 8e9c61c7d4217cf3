import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  minorToText,
  minus,
  plus,
  rounded,
  scaled,
  textToMinor,
  toAmount,
  toMoney,
} from '../../src/money/minor-units.js';
import { applyFactor, Money } from '../../src/money/money.js';
import { Exact, exactSum, minors, SEEDED } from './exact-amounts.js';

/** A number while that is exact, never −0; else a bigint. */
const asMinor = (digits: string) => (Number.isSafeInteger(Number(digits)) ? Number(digits) + 0 : BigInt(digits));

function expectScaled(amount: number, factor: number) {
  expect(scaled(amount, factor)).toBe(asMinor(new Exact(amount).times(factor).toFixed(0, Exact.ROUND_HALF_UP)));
}

/** The float64 that is `steps` places further from zero. */
function nudged(value: number, steps: number): number {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(steps);
  return new Float64Array(bits.buffer)[0];
}

const signs = fc.constantFrom(1, -1);
const decimals = fc.integer({ min: 0, max: 4 });
const factors = fc.oneof(
  fc.integer().map((n) => n / 1_000_000_007),
  fc.double({ min: -3, max: 3, noNaN: true }),
);
const sums = fc.integer({ min: 1, max: 15 }).chain((digits) => fc.integer({ min: 1, max: 10 ** digits }));

describe('scaled equals decimal.js', () => {
  test('for any amount and factor, including products beyond 2^53', () => {
    fc.assert(fc.property(fc.oneof(sums, fc.maxSafeInteger()), factors, expectScaled), SEEDED);
  });

  test('on exact halves', () => {
    // (odd · 10ᵈ/2) × (odd / 10ᵈ) ends in .5, though the float product may not.
    const check = (a: number, b: number, digits: number, sign: number) =>
      expectScaled((2 * a + 1) * 5 * 10 ** (digits - 1), (sign * (2 * b + 1)) / 10 ** digits);
    fc.assert(fc.property(fc.nat(1e6), fc.nat(1e5), fc.integer({ min: 1, max: 8 }), signs, check), SEEDED);
  });

  test('within a few float steps of a half', () => {
    const check = (amount: number, units: number, steps: number, sign: number) =>
      expectScaled(amount, sign * nudged((units - 0.5) / amount, steps));
    fc.assert(fc.property(sums, sums, fc.integer({ min: -6, max: 6 }), signs, check), SEEDED);
  });

  test('for sums too large or too fine for whole minor units, as applyFactor does', () => {
    const check = (units: number | bigint, places: number, factor: number, digits: number) => {
      const text = `${units}e-${places}`;
      const expected = new Exact(text).times(factor).toDecimalPlaces(digits, Exact.ROUND_HALF_UP).toFixed(digits);
      expect(minorToText(scaled(toAmount(new Money(text), digits), factor), digits)).toBe(expected);
      expect(applyFactor(new Money(text), factor, digits).toFixed(digits)).toBe(expected);
    };
    fc.assert(fc.property(minors, fc.nat(6), factors, decimals, check), SEEDED);
  });

  test.each([
    [1, 0.5, 1],
    [1, -0.5, -1],
    [5, 0.5, 3],
    [100, 1.005, 101],
    [1, 0.49999999999999994, 0],
    [1, -0.2, 0],
    [Number.MAX_SAFE_INTEGER, 3, 27_021_597_764_222_973n],
  ])('%s × %s is %s', (amount, factor, expected) => expect(scaled(amount, factor)).toBe(expected));

  test.each([Number.NaN, Number.POSITIVE_INFINITY])('a factor of %s is refused', (factor) => {
    expect(() => scaled(100, factor)).toThrow(RangeError);
    expect(() => scaled(0, factor)).toThrow(RangeError);
  });
});

test('plus and minus equal decimal.js', () => {
  const check = (a: number | bigint, b: number | bigint) => {
    expect(plus(a, b)).toBe(asMinor(exactSum([a, b])));
    expect(minus(a, b)).toBe(asMinor(exactSum([a, -b])));
  };
  fc.assert(fc.property(minors, minors, check), SEEDED);
});

test('minorToText equals decimal.js, and reads back', () => {
  const check = (units: number | bigint, digits: number) => {
    const expected = new Exact(`${units}e-${digits}`).toFixed(digits);
    expect(minorToText(units, digits)).toBe(expected);
    expect(toMoney(units, digits).toFixed(digits)).toBe(expected);
    expect(textToMinor(expected)).toBe(units);
  };
  fc.assert(fc.property(minors, decimals, check), SEEDED);
});

test('an amount with a fraction of a minor unit rounds half away from zero', () => {
  const texts = ['1.005', '-1.005', '1.00499', '12.34'];
  expect(texts.map((text) => rounded(toAmount(new Money(text), 2)))).toEqual([101, -101, 100, 1234]);
});
