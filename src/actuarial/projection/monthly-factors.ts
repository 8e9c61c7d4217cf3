import type { Discounting } from './discounting.js';

/** Past months are added this many at a time. */
const BLOCK = 240;

/**
 * Discount factors by policy month, for all the policies that are equally far through a month at the valuation date.
 * The month that is k after the current one is at index k + `past`.
 */
export class MonthlyFactors {
  past = 0;
  /** At each month's start. */
  readonly start: number[] = [];
  /** Of the claims of a period that ends then: the same, or the mean of the month before if they are paid at once. */
  readonly claims: number[];
  /** For claims paid at once, the mean over each month's first part, as long as the part now gone. */
  readonly firstPart: number[] = [];

  constructor(
    readonly discounting: Discounting,
    /** The share of the current month that has gone. */
    readonly gone: number,
    readonly claimsAtOnce: boolean,
  ) {
    this.claims = claimsAtOnce ? [] : this.start;
  }

  /** Makes sure that they cover these months, counted from the current one. */
  cover(first: number, last: number): void {
    const { discounting, gone, start, claims, firstPart } = this;
    if (first + this.past < 0) {
      this.past = BLOCK * Math.ceil(-first / BLOCK);
      start.length = claims.length = firstPart.length = 0;
    }
    while (start.length <= last + this.past) {
      const time = start.length - this.past - gone;
      start.push(discounting.at(time));
      if (!this.claimsAtOnce) continue;
      claims.push(discounting.over(time - 1, time - 1, time));
      firstPart.push(discounting.over(time, time, time + gone));
    }
  }
}
