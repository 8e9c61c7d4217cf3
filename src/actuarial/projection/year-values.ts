import type { Discounting } from './discounting.js';
import type { UnitYear } from './unit-years.js';
import { STREAM, walkYear, type YearPattern } from './year-pattern.js';

/**
 * A year is split where the valuation date's anniversary falls. Each of its streams has the a and b of its present
 * value in the first part, then in the second; then the a and b of present value times time in years, for the whole.
 */
export const PER_STREAM = 6;

/** A pattern that has been given a number, so that its values can be kept in arrays. */
export interface KnownPattern extends YearPattern {
  readonly id: number;
  readonly streams: readonly number[];
  /** Where each of those streams' values start. Streams with the same timing share theirs. */
  readonly places: readonly number[];
  readonly size: number;
  /** The share that has not lapsed by the end of the year. */
  readonly stayingAll: number;
}

function twinOf(stream: number, pattern: YearPattern): number {
  if (stream === STREAM.commission) return STREAM.premium;
  return stream === STREAM.claimExpense && pattern.deaths.every((death) => death === 1) ? STREAM.death : stream;
}

/**
 * Adds a year's values to `values` from `at`. `start` is the months from the valuation date to the start of the year.
 * Without discounting, they are the cash. What is past has no time.
 */
export function valuesOfYear(
  pattern: KnownPattern,
  split: number,
  start: number,
  discounting?: Discounting,
  values = new Float64Array(pattern.size),
  at = 0,
): Float64Array {
  const placeOf: number[] = [];
  for (const [index, stream] of pattern.streams.entries())
    placeOf[stream] = twinOf(stream, pattern) === stream ? at + pattern.places[index] : -1;
  for (let part = 0; part < 2; part++) {
    walkYear(pattern, part ? split : -1, part ? 12 : split, (stream, size, a, b, from, to) => {
      const place = placeOf[stream];
      if (place < 0) return;
      const value = size * (discounting?.over(start, from, to) ?? 1);
      const timed = (value * (start + (from + to) / 2)) / 12;
      values[place + 2 * part] += a * value;
      values[place + 2 * part + 1] += b * value;
      if (part === 0 && start + split === 0) return;
      values[place + 4] += a * timed;
      values[place + 5] += b * timed;
    });
  }
  return values;
}

/** One pattern's values for policies whose valuation date is `split` months into their policy year. */
export class PatternValues {
  readonly cash: Float64Array;
  /** By the years from the current policy year, one after the other. */
  present = new Float64Array(0);
  private readonly filled: boolean[] = [];

  constructor(
    private readonly pattern: KnownPattern,
    private readonly split: number,
    private readonly shelf: YearValues,
  ) {
    this.cash = valuesOfYear(pattern, split, 0);
    shelf.numbers += pattern.size + OBJECT_NUMBERS;
  }

  /** Returns where that year's values start in `present`. */
  year(ahead: number): number {
    return this.filled[ahead] ? ahead * this.pattern.size : this.fill(ahead);
  }

  private fill(ahead: number): number {
    const { pattern, split, shelf } = this;
    if (ahead * pattern.size >= this.present.length) {
      const larger = new Float64Array(pattern.size * Math.min(shelf.discounting.levelFrom + 1, 2 * ahead + 2));
      shelf.numbers += larger.length - this.present.length;
      larger.set(this.present);
      this.present = larger;
    }
    while (this.filled.length <= ahead) this.filled.push(false);
    this.filled[ahead] = true;
    valuesOfYear(pattern, split, 12 * ahead - split, shelf.discounting, this.present, ahead * pattern.size);
    return ahead * pattern.size;
  }
}

const MOST_NUMBERS = 12_000_000;
const OBJECT_NUMBERS = 60;

/** The unit projections of one basis. They do not depend on age, sex or amount, so a few serve a whole book. */
export class YearValues {
  /** Roughly what is held, in floats. Past a bound, it is all forgotten. */
  numbers = 0;
  private readonly patterns = new Map<string, KnownPattern>();
  private readonly years = new Map<string, UnitYear>();
  private readonly bySplit = new Map<number, PatternValues[]>();

  constructor(readonly discounting: Discounting) {}

  known(pattern: YearPattern): KnownPattern {
    const key = JSON.stringify(pattern);
    let known = this.patterns.get(key);
    if (!known) {
      const visited = new Set<number>();
      walkYear(pattern, -1, 12, (stream) => visited.add(stream));
      const streams = [...visited];
      const own = streams.filter((stream) => twinOf(stream, pattern) === stream);
      const { months, frequency, premiumMonths, claims, staying, last, deaths, refunds, annuity } = pattern;
      const places = streams.map((stream) => PER_STREAM * own.indexOf(twinOf(stream, pattern)));
      // Spelled out, so that every pattern has one shape for V8.
      known = {
        months,
        frequency,
        premiumMonths,
        claims,
        staying,
        last,
        deaths,
        refunds,
        annuity,
        id: this.patterns.size,
        streams,
        places,
        size: PER_STREAM * own.length,
        stayingAll: staying ** months,
      };
      this.patterns.set(key, known);
    }
    return known;
  }

  /** Most years of most products are alike. One object for them all stays in the processor's cache. */
  shared(year: UnitYear): UnitYear {
    const key = Object.values({ ...year, pattern: year.pattern.id }).join();
    if (!this.years.has(key)) this.years.set(key, year);
    return this.years.get(key) as UnitYear;
  }

  /** By pattern number; filled as they are needed. */
  splitAt(split: number): PatternValues[] {
    if (this.numbers > MOST_NUMBERS) {
      this.bySplit.clear();
      this.numbers = 0;
    }
    let values = this.bySplit.get(split);
    if (!values) {
      values = [];
      this.bySplit.set(split, values);
    }
    return values;
  }
}
