import { type Minor, minorToText } from '../money/minor-units.js';
import { type Decimals, decimalsOf, withThousands } from '../money/money.js';

/** A slip of three zeros, with room for a book's honest spread. */
const FAR_ABOVE = 100;
const FAR_BELOW = 400;
const FEWEST_POLICIES = 5;

interface Extreme {
  readonly sum: number;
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

export function addToSpread(spread: Spread, minor: Minor, row: number, policyId: { toString(): string }): void {
  const sum = Math.min(Number(minor), 2 ** 63);
  if (!(sum > 0)) return;
  spread.counts[sum < 2 ** 32 ? 32 - Math.clz32(sum) : 64 - Math.clz32(sum / 2 ** 32)]++;
  if (sum > spread.largest.sum) spread.largest = { sum, row, policyId: policyId.toString() };
  if (sum < spread.smallest.sum) spread.smallest = { sum, row, policyId: policyId.toString() };
}

/** Finds sums assured far from the usual for their product, in constant memory. */
export class Outliers {
  private readonly spreads = new Map<string, Spread>();

  spread(product: string, currency: string): Spread {
    let spread = this.spreads.get(currency + product);
    if (!spread) {
      const none = { row: 0, policyId: '' };
      spread = {
        product,
        currency,
        counts: new Array(65).fill(0),
        largest: { sum: 0.5, ...none },
        smallest: { sum: 2 ** 64, ...none },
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
      const say = ({ sum, row, policyId }: Extreme, how: string): string => {
        const amount = withThousands(minorToText(BigInt(sum), decimalsOf(decimals, currency)));
        return `An outlying sum assured: ${currency} ${amount} is ${how} the median of ${product} (policy ${policyId}, row ${row}).`;
      };
      return [
        ...(largest.sum > FAR_ABOVE * 2 ** medianBits ? [say(largest, `over ${FAR_ABOVE} times`)] : []),
        ...(smallest.sum * FAR_BELOW < 2 ** (medianBits - 1) ? [say(smallest, `under 1/${FAR_BELOW} of`)] : []),
      ];
    });
  }
}
