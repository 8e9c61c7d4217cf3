import type { Discounting } from './discounting.js';
import { walkYear, type YearPattern } from './year-pattern.js';

/** A pattern that has been given a number, so that its values can be kept in arrays. */
export interface KnownPattern extends YearPattern {
  readonly id: number;
  readonly streams: readonly number[];
  /** The share that has not lapsed by the end of the year. */
  readonly stayingAll: number;
}

/**
 * A year is split where the valuation date's anniversary falls. For each of its streams, and each of those two parts,
 * there are four numbers: the a and b of its present value, then of its present value times its time in years.
 */
export const PER_PART = 4;
export const PER_STREAM = 2 * PER_PART;

/** `start` is the months from the valuation date to the start of the year. Without discounting, it is the cash. */
export function valuesOfYear(pattern: KnownPattern, split: number, start: number, discounting?: Discounting): number[] {
  const values = new Array<number>(pattern.streams.length * PER_STREAM).fill(0);
  for (const part of [0, 1]) {
    walkYear(pattern, part ? split : -1, part ? 12 : split, (stream, size, a, b, from, to) => {
      const value = size * (discounting?.over(start, from, to) ?? 1);
      const timed = (value * (start + (from + to) / 2)) / 12;
      const at = pattern.streams.indexOf(stream) * PER_STREAM + part * PER_PART;
      values[at] += a * value;
      values[at + 1] += b * value;
      values[at + 2] += a * timed;
      values[at + 3] += b * timed;
    });
  }
  return values;
}

/** The values of each pattern for policies whose valuation date is `split` months into their policy year. */
export class Phase {
  private readonly cash: number[][] = [];
  private readonly present: number[][][] = [];

  constructor(
    readonly split: number,
    private readonly shelf: YearValues,
  ) {}

  cashOf(pattern: KnownPattern): number[] {
    this.cash[pattern.id] ??= this.shelf.counted(valuesOfYear(pattern, this.split, 0));
    return this.cash[pattern.id];
  }

  /** For the policy year that starts `ahead` years after the current one. */
  presentOf(pattern: KnownPattern, ahead: number): number[] {
    if (ahead < 0) return valuesOfYear(pattern, this.split, 12 * ahead - this.split, this.shelf.discounting);
    this.present[pattern.id] ??= [];
    const byYear = this.present[pattern.id];
    byYear[ahead] ??= this.shelf.counted(
      valuesOfYear(pattern, this.split, 12 * ahead - this.split, this.shelf.discounting),
    );
    return byYear[ahead];
  }
}

const MOST_NUMBERS = 10_000_000;

/** The unit projections of one basis. They do not depend on age, sex or amount, so a few serve a whole book. */
export class YearValues {
  private readonly patterns = new Map<string, KnownPattern>();
  private readonly phases = new Map<number, Phase>();
  private numbers = 0;

  constructor(readonly discounting: Discounting) {}

  known(pattern: YearPattern): KnownPattern {
    const key = JSON.stringify(pattern);
    let known = this.patterns.get(key);
    if (!known) {
      const streams = new Set<number>();
      walkYear(pattern, -1, 12, (stream) => streams.add(stream));
      known = {
        ...pattern,
        id: this.patterns.size,
        streams: [...streams],
        stayingAll: pattern.staying ** pattern.months,
      };
      this.patterns.set(key, known);
    }
    return known;
  }

  phase(split: number): Phase {
    if (this.numbers > MOST_NUMBERS) {
      this.phases.clear();
      this.numbers = 0;
    }
    let phase = this.phases.get(split);
    if (!phase) {
      phase = new Phase(split, this);
      this.phases.set(split, phase);
    }
    return phase;
  }

  counted(values: number[]): number[] {
    this.numbers += values.length + 16;
    return values;
  }
}
