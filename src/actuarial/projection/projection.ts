import type { Status } from '../status.js';
import type { Expenses, UnitYear, UnitYears } from './unit-years.js';
import { STREAM, STREAMS } from './year-pattern.js';
import { PER_PART, PER_STREAM, type Phase, valuesOfYear, type YearValues } from './year-values.js';

/** A policy's amounts, in any one unit of money, and where the valuation date falls in its life. */
export interface Holding {
  readonly sum: number;
  readonly premium: number;
  /** What 1 of a per-policy expense comes to. */
  readonly count: number;
  readonly year: number;
  /** Months into that policy year. */
  readonly months: number;
}

/** Hears each expected flow: its stream, its year from the valuation date, its cash, present value, and that times its time. */
export interface FlowSink {
  add(stream: number, year: number, cash: number, present: number, timed: number): void;
}

export interface SignedStatus {
  readonly sign: number;
  readonly status: Status;
}

export interface Reserves {
  /** At the time asked for, after what fell due then. */
  readonly now: number;
  /** V_t and V_{t+1}: at an anniversary, before its premium and expenses. */
  readonly start: number;
  readonly next: number;
}

const amounts = new Float64Array(STREAMS);

/** The present value of benefits and expenses less gross premiums. It is linear in the sum, the premium and the count. */
export class Projection {
  private first = 0;
  private second = 0;

  constructor(
    readonly statuses: readonly SignedStatus[],
    /** n */
    readonly term: number,
    readonly years: UnitYears,
    readonly values: YearValues,
    private readonly expenses: Expenses | undefined,
  ) {}

  /** What 1 of each stream is worth in policy year t+1. Outgo is positive. */
  amountsIn(year: UnitYear, { sum, premium, count }: Holding, inflated: number): Float64Array {
    amounts[STREAM.upkeep] = year.expenses.per_policy * count * inflated + year.expenses.of_sum_assured * sum;
    amounts[STREAM.premium] = -premium;
    amounts[STREAM.commission] = year.expenses.of_premium * premium;
    amounts[STREAM.death] = year.death * sum;
    amounts[STREAM.claimExpense] = (this.expenses?.per_claim ?? 0) * count * inflated;
    amounts[STREAM.refund] = premium;
    amounts[STREAM.surrender] = year.surrender * sum;
    amounts[STREAM.annuity] = amounts[STREAM.certain] = sum;
    amounts[STREAM.lump] = year.lump * sum + year.lumpRefund * premium;
    return amounts;
  }

  inflationIn(t: number, holding: Holding): number {
    return t === holding.year ? 1 : (1 + (this.expenses?.inflation ?? 0)) ** (t - holding.year);
  }

  /** V_n: the maturity, or what a life at the end of its table is owed. */
  atEnd({ sum, premium }: Holding, outlived = false): number {
    const { lump, lumpRefund } = this.years.at(this.term - 1);
    const forLife = this.years.at(this.term).pattern.months > 0;
    if (!forLife) return lump * sum + lumpRefund * premium;
    return this.years.annuity && !outlived ? 0 : this.years.heldAtEnd * sum;
  }

  /** At `months` into policy year t+1, with each status alive then. The sink hears the flows that follow. */
  reserves(holding: Holding, t: number, months: number, sink?: FlowSink, statuses = this.statuses): Reserves {
    const phase = this.values.phase(holding.months);
    const { annuity } = this.years;
    const vesting = annuity?.from ?? Number.POSITIVE_INFINITY;
    const { pattern } = this.years.at(t);
    const own =
      months === holding.months
        ? undefined
        : valuesOfYear(pattern, months, 12 * (t - holding.year) - holding.months, this.values.discounting);
    const growth = 1 + (this.expenses?.inflation ?? 0);
    let [now, start, next] = [0, 0, 0];

    for (const { sign, status } of statuses) {
      const { survival } = status;
      if (t >= survival.length) continue;
      const q = 1 - survival[t];
      const inForce = (pattern.staying === 1 ? 1 : pattern.staying ** Math.floor(months)) * (1 - (months * q) / 12);
      const through = pattern.stayingAll * (1 - (pattern.months * q) / 12);
      let inflated = this.inflationIn(t, holding);
      this.addYear(holding, phase, t, q, 1, 0, inflated, sink, sign / inForce, own);
      const { first, second } = this;
      let later = 0;
      let vested = 0;
      const end = Math.min(this.term, Math.max(survival.length, annuity?.certainUntil ?? 0));
      for (let y = t + 1, alive = 1; y < end; y++) {
        const rate = y < survival.length ? 1 - survival[y] : 1;
        if (y === vesting) vested = alive;
        inflated *= growth;
        const { stayingAll } = this.addYear(
          holding,
          phase,
          y,
          rate,
          alive,
          vested,
          inflated,
          sink,
          (sign * through) / inForce,
        );
        later += this.first + this.second;
        alive *= stayingAll * (1 - rate);
      }
      now += (sign * (second + through * later)) / inForce;
      start += sign * (first + second + through * later);
      next += sign * later;
    }
    // Payments that have begun are certain, whoever is alive.
    for (let y = t; t >= vesting && y < (annuity?.certainUntil ?? 0); y++) {
      this.addYear(holding, phase, y, 0, 0, 1, 0, sink, 1, y === t ? own : undefined);
      now += y === t ? this.second : this.first + this.second;
      start += this.first + this.second;
      next += y === t ? 0 : this.first + this.second;
    }
    const { discounting } = this.values;
    const yearStart = 12 * (t - holding.year) - holding.months;
    return {
      now: now / discounting.at(yearStart + months),
      start: start / discounting.at(yearStart),
      next: t + 1 >= this.term ? this.atEnd(holding) : next / discounting.at(yearStart + 12),
    };
  }

  /** Sets `first` and `second` to the present values of the year's two parts, for `alive` lives and `vested` annuities. */
  private addYear(
    holding: Holding,
    phase: Phase,
    t: number,
    q: number,
    alive: number,
    vested: number,
    inflated: number,
    sink: FlowSink | undefined,
    heard: number,
    own?: number[],
  ): UnitYear['pattern'] {
    const year = this.years.at(t);
    const { pattern } = year;
    const ahead = t - holding.year;
    // At one rate, every year's values are the first year's, moved in time.
    const moved = own || this.values.discounting.flatFactor === undefined ? 0 : ahead;
    const values = own ?? phase.presentOf(pattern, ahead - moved);
    const discount = this.values.discounting.ofYears(moved);
    const cash = sink && phase.cashOf(pattern);
    this.amountsIn(year, holding, inflated);
    let [first, second] = [0, 0];
    for (let index = 0, at = 0; index < pattern.streams.length; index++, at += PER_STREAM) {
      const stream = pattern.streams[index];
      const amount = amounts[stream] * (stream === STREAM.certain ? vested : alive);
      if (amount === 0) continue;
      const before = values[at] + q * values[at + 1];
      const after = values[at + PER_PART] + q * values[at + PER_PART + 1];
      first += amount * before;
      second += amount * after;
      if (!sink || !cash) continue;
      for (let part = ahead === 0 ? 1 : 0; part < 2; part++) {
        const place = at + part * PER_PART;
        const size = amount * heard;
        const present = size * discount * (part ? after : before);
        const timed = size * discount * (values[place + 2] + q * values[place + 3]) + moved * present;
        sink.add(stream, ahead + part, size * (cash[place] + q * cash[place + 1]), present, timed);
      }
    }
    this.first = first * discount;
    this.second = second * discount;
    return pattern;
  }
}
