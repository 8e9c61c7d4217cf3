import { type Amount, type Minor, minorToText, rounded } from '../money/minor-units.js';
import { type Decimals, decimalsOf, Money, withThousands } from '../money/money.js';

/** A slip of three zeros, with room for a book's honest spread. */
const FAR_ABOVE = 100;
const FAR_BELOW = 400;
const FEWEST_POLICIES = 5;
/** More than any amount has, in minor units. */
const MOST_BITS = 128;

interface Extreme {
  /** In minor units: the nearest float, to compare, and all its digits, to show. */
  readonly sum: number;
  readonly digits: string;
  readonly row: number;
  readonly policyId: string;
}

/** The sums assured of one product and currency: how many have each bit length, and the two extremes. */
export interface Spread {
  readonly product: string;
  readonly currency: string;
  readonly counts: number[];
  largest: Extreme;
  smallest: Extreme;
}

const bitLength = (sum: number): number => (sum < 2 ** 32 ? 32 - Math.clz32(sum) : 32 + bitLength(sum / 2 ** 32));

/** The sum assured of one of the policies that a row stands for. */
export function sumOfEach(sumAssured: Amount, count: number): Minor {
  if (count === 0) return 0;
  const each = typeof sumAssured === 'number' ? Math.round(sumAssured / count) : Number.NaN;
  return Number.isSafeInteger(each) ? each : rounded(new Money(sumAssured).div(count));
}

export function addToSpread(spread: Spread, minor: Minor, row: number, policyId: { toString(): string }): void {
  const sum = Number(minor);
  if (!(sum > 0)) return;
  spread.counts[bitLength(sum)]++;
  if (sum > spread.largest.sum) spread.largest = { sum, digits: String(minor), row, policyId: policyId.toString() };
  if (sum < spread.smallest.sum) spread.smallest = { sum, digits: String(minor), row, policyId: policyId.toString() };
}

/** Finds sums assured far from the usual for their product, in constant memory. */
export class Outliers {
  private readonly spreads = new Map<string, Spread>();

  spread(product: string, currency: string): Spread {
    let spread = this.spreads.get(currency + product);
    if (!spread) {
      const none = { digits: '', row: 0, policyId: '' };
      spread = {
        product,
        currency,
        counts: new Array(MOST_BITS + 1).fill(0),
        largest: { sum: 0.5, ...none },
        smallest: { sum: 2 ** MOST_BITS, ...none },
      };
      this.spreads.set(currency + product, spread);
    }
    return spread;
  }

  merge(spreads: readonly Spread[]): void {
    for (const { product, currency, counts, largest, smallest } of spreads) {
      const total = this.spread(product, currency);
      for (const [bits, count] of counts.entries()) total.counts[bits] += count;
      if (largest.sum > total.largest.sum) total.largest = largest;
      if (smallest.sum < total.smallest.sum) total.smallest = smallest;
    }
  }

  toJSON(): Spread[] {
    return [...this.spreads.values()];
  }

  sentences(decimals: Decimals): string[] {
    return this.toJSON().flatMap(({ product, currency, counts, largest, smallest }) => {
      const policies = counts.reduce((sum, count) => sum + count);
      if (policies < FEWEST_POLICIES) return [];
      let below = 0;
      const medianBits = counts.findIndex((count) => {
        below += count;
        return 2 * below >= policies;
      });
      const say = ({ digits, row, policyId }: Extreme, how: string): string => {
        const amount = withThousands(minorToText(BigInt(digits), decimalsOf(decimals, currency)));
        return `An outlying sum assured: ${currency} ${amount} is ${how} the median of ${product} (policy ${policyId}, row ${row}).`;
      };
      return [
        ...(largest.sum > FAR_ABOVE * 2 ** medianBits ? [say(largest, `over ${FAR_ABOVE} times`)] : []),
        ...(smallest.sum * FAR_BELOW < 2 ** (medianBits - 1) ? [say(smallest, `under 1/${FAR_BELOW} of`)] : []),
      ];
    });
  }
}
