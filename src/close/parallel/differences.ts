import { type Minor, minorToText, minus, plus } from '../../money/minor-units.js';
import {
  DURATION_BANDS,
  type OutcomeTotals,
  PARALLEL_OUTCOMES,
  type ParallelOutcome,
  type ParallelTotals,
  type ProductDifferences,
  SPREAD_EDGES,
  type WorstPolicy,
} from '../../valuation/summary/parallel-run.js';
import type { SegmentKey } from '../../valuation/tally.js';
import { type Line, sizeOf } from './judge.js';
import { leanOf, Trend } from './pattern.js';

/** In each currency. */
const WORST_POLICIES = 20;
const EQUAL = SPREAD_EDGES.length + 1;

type Difference = NonNullable<Line['difference']>;

/** The lines of one outcome and currency. */
class OutcomeTally {
  lines = 0;
  private rows = 0;
  private reportedRows = 0;
  private reserve: Minor = 0;
  private reported: Minor = 0;

  constructor(readonly first: Line) {}

  add({ pair, reserve = 0, reported = 0 }: Line): void {
    this.lines++;
    if (pair.ours) this.rows++;
    if (pair.theirs) this.reportedRows += pair.reportedRows ?? 1;
    this.reserve = plus(this.reserve, reserve);
    this.reported = plus(this.reported, reported);
  }

  totals(): OutcomeTotals {
    const { outcome, currency, places } = this.first;
    const amounts = { reserve: minorToText(this.reserve, places), reported: minorToText(this.reported, places) };
    return { outcome, currency, rows: this.rows, reported_rows: this.reportedRows, ...(currency && amounts) };
  }
}

/** The compared policies of one currency, product and basis. */
class ProductTally {
  private readonly counts = { compared: 0, within: 0, higher: 0, lower: 0 };
  private reserve: Minor = 0;
  private reported: Minor = 0;
  private absolute: Minor = 0;
  private readonly bands = DURATION_BANDS.map(() => ({ difference: 0, reported: 0 }));
  private readonly trend = new Trend();

  constructor(
    private readonly key: SegmentKey,
    private readonly places: number,
  ) {}

  add({ outcome, reserve = 0, reported = 0 }: Line, { amount, share, isRounding }: Difference, duration: number): void {
    this.counts.compared++;
    if (outcome === 'within') this.counts.within++;
    if (!isRounding) this.counts[amount > 0 ? 'higher' : 'lower']++;
    this.reserve = plus(this.reserve, reserve);
    this.reported = plus(this.reported, reported);
    this.absolute = plus(this.absolute, sizeOf(amount));
    const band = this.bands[DURATION_BANDS.findLastIndex((first) => duration >= first)];
    band.difference += Number(amount);
    band.reported += Number(sizeOf(reported));
    if (share !== undefined) this.trend.add(duration, isRounding ? 0 : share);
  }

  totals(): ProductDifferences {
    const text = (minor: Minor): string => minorToText(minor, this.places);
    return {
      ...this.key,
      ...this.counts,
      reserve: text(this.reserve),
      reported: text(this.reported),
      difference: text(minus(this.reserve, this.reported)),
      absolute_difference: text(this.absolute),
      lean: leanOf(this.counts.higher, this.counts.lower),
      trend: this.trend.direction(),
      by_duration: this.bands.map(({ difference, reported }) =>
        reported ? Number((difference / reported).toFixed(6)) : null,
      ),
    };
  }
}

const inOrder = <Value>(map: ReadonlyMap<string, Value>): Value[] =>
  [...map.keys()].sort().map((key) => map.get(key) as Value);

/** Adds up the lines of a parallel run as they pass. */
export class Differences {
  private readonly outcomes = new Map<string, OutcomeTally>();
  private readonly products = new Map<string, ProductTally>();
  private readonly spread = new Array<number>(2 * EQUAL + 1).fill(0);
  private readonly worst = new Map<string, { size: Minor; policy: WorstPolicy }[]>();

  add(line: Line): void {
    const { currency, outcome, places, difference, pair } = line;
    const outcomeKey = currency + String.fromCharCode(PARALLEL_OUTCOMES.indexOf(outcome));
    if (!this.outcomes.has(outcomeKey)) this.outcomes.set(outcomeKey, new OutcomeTally(line));
    this.outcomes.get(outcomeKey)?.add(line);
    if (!difference || !pair.ours?.valued) return;

    const { id, coverage, product, valued } = pair.ours;
    const { basis, duration } = valued;
    const productKey = `${currency}${product}\0${basis}`;
    if (!this.products.has(productKey))
      this.products.set(productKey, new ProductTally({ currency, product, basis }, places));
    this.products.get(productKey)?.add(line, difference, duration);
    const { amount, share } = difference;
    const steps = 1 + SPREAD_EDGES.filter((edge) => share === undefined || Math.abs(share) > edge).length;
    this.spread[EQUAL + Math.sign(Number(amount)) * steps]++;
    if (outcome === 'within') return;

    const worst = this.worst.get(currency) ?? [];
    const size = sizeOf(amount);
    if (worst.length === WORST_POLICIES && size <= worst[WORST_POLICIES - 1].size) return;
    const [reserve, reported, gap] = [line.reserve, line.reported, amount].map((minor = 0) =>
      minorToText(minor, places),
    );
    const policy = { currency, product, basis, id, coverage, duration, reserve, reported, difference: gap };
    worst.splice(worst.findLastIndex((other) => other.size >= size) + 1, 0, { size, policy });
    this.worst.set(currency, worst.slice(0, WORST_POLICIES));
  }

  totals(): Pick<ParallelTotals, 'counts' | 'outcomes' | 'products' | 'spread'> {
    const counts = Object.fromEntries(PARALLEL_OUTCOMES.map((outcome) => [outcome, 0])) as Record<
      ParallelOutcome,
      number
    >;
    for (const { first, lines } of this.outcomes.values()) counts[first.outcome] += lines;
    return {
      counts,
      outcomes: inOrder(this.outcomes).map((tally) => tally.totals()),
      products: inOrder(this.products).map((tally) => tally.totals()),
      spread: this.spread,
    };
  }

  /** Those outside the tolerance with the largest differences, by currency. The earlier row wins a tie. */
  worstPolicies(): WorstPolicy[] {
    return inOrder(this.worst).flatMap((own) => own.map(({ policy }) => policy));
  }
}
