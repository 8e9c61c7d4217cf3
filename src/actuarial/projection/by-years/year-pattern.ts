import { periodEnd } from '../../claims.js';
import type { ProductYear } from '../product-months.js';

/** One kind of payment over a policy year, for a policy in force as the year begins, if nobody dies. */
export class Payments {
  /** m: the months from the anniversary to each, in order. */
  readonly times: number[] = [];
  readonly shares: number[] = [];

  /** `byMonth` has the share that each month brings, and `timeOf` says when that is paid. */
  constructor(
    readonly byMonth: readonly number[],
    timeOf: (r: number) => number,
    readonly onDeath = false,
  ) {
    for (const [r, share] of byMonth.entries()) {
      if (share === 0) continue;
      if (timeOf(r) === this.times.at(-1)) this.shares[this.shares.length - 1] += share;
      else {
        this.times.push(timeOf(r));
        this.shares.push(share);
      }
    }
  }
}

/**
 * What a product's policy year pays at one rate of lapse, whatever the age. With deaths uniform over the year, a payment
 * m months into it goes to 1 − m·q/12 of its share, and each month's deaths are q/12 of those who have not lapsed.
 */
export class YearPattern {
  /** The share that has not lapsed as each month begins, and at the year's end. */
  readonly left: number[] = [1];
  readonly notLapsed: number;
  /** In yearly premiums. */
  readonly premiums: Payments;
  readonly monthStarts: Payments;
  /** As claim periods end, for a q/12 of 1. Each death is paid `deathBenefit` times the sum assured. */
  readonly deaths: Payments;
  readonly deathBenefit: number;
  /** In sums assured. */
  readonly survivalBenefits: Payments;
  /** To those alive at the year's end, before its last lapses. */
  readonly yearEnd: Payments;
  readonly surrenders: Payments;

  /** The year's death benefit must be level. */
  constructor(
    year: ProductYear,
    readonly lapseRate: number,
    readonly paysLeavers: boolean,
    readonly claimPeriod: number,
  ) {
    const { left } = this;
    const months = year.length;
    const lapsing = year.map((pays) => lapseRate * (paysLeavers ? pays.maySurrender : pays.mayLapse));
    for (const [r, rate] of lapsing.entries()) left.push(left[r] * (1 - rate));
    const shares = (of: (r: number) => number): number[] => year.map((_, r) => left[r] * of(r));
    const atStarts = (of: (r: number) => number): Payments => new Payments(shares(of), (r) => r);
    const atEnds = (of: (r: number) => number): Payments => new Payments(shares(of), (r) => r + 1);
    const claims = shares((r) => Number(year[r].onDeath > 0));
    this.notLapsed = left[months];
    this.premiums = atStarts((r) => year[r].premium);
    this.monthStarts = atStarts(() => 1);
    this.deaths = new Payments(claims, (r) => periodEnd(r, claimPeriod || 1, months), true);
    this.deathBenefit = year[0].onDeath;
    this.survivalBenefits = atEnds((r) => year[r].onSurvival);
    this.yearEnd = atEnds((r) => Number(r + 1 === months));
    this.surrenders = atEnds((r) => (paysLeavers ? lapsing[r] : 0));
  }
}

/** Some 15 MB. Past it, the patterns start again. */
const MOST_PATTERNS = 5000;
const known = new Map<ProductYear, YearPattern[]>();
let count = 0;

export function patternOf(
  year: ProductYear,
  lapseRate: number,
  paysLeavers: boolean,
  claimPeriod: number,
): YearPattern {
  const patterns = known.get(year) ?? [];
  for (let i = 0; i < patterns.length; i++) {
    const each = patterns[i];
    if (each.lapseRate === lapseRate && each.paysLeavers === paysLeavers && each.claimPeriod === claimPeriod)
      return each;
  }
  const pattern = new YearPattern(year, lapseRate, paysLeavers, claimPeriod);
  if (++count % MOST_PATTERNS === 0) known.clear();
  known.set(year, [...(known.get(year) ?? []), pattern]);
  return pattern;
}
