import { Decimal } from 'decimal.js';
import fc from 'fast-check';

/** The reference: decimal.js, configured apart from the product's Money and too wide ever to round by itself. */
export const Exact = Decimal.clone({ precision: 400 });

export const SEEDED = { seed: 753, numRuns: 1500 };

export const exactSum = (amounts: (number | bigint)[]) =>
  amounts.reduce((total, amount) => total.plus(String(amount)), new Exact(0)).toFixed();

const nearLimit = fc
  .tuple(fc.constantFrom(2n ** 52n, 2n ** 53n, -(2n ** 52n), -(2n ** 53n)), fc.bigInt(-3n, 3n))
  .map(([limit, offset]) => limit + offset);

/** Minor units of either sign: small, around the limits of float64, and far beyond them. */
export const minors = fc
  .oneof(fc.bigInt(-1000n, 1000n), fc.bigInt(-(2n ** 53n), 2n ** 53n), nearLimit, fc.bigInt(-(10n ** 24n), 10n ** 24n))
  .map((units) => (Number.isSafeInteger(Number(units)) ? Number(units) : units));
