import type { PresentValues } from '../present-values.js';
import { type CashFlows, COLUMN_OF, FLOW_TOTALS, FLOW_WIDTH, PRESENT_VALUE } from './cash-flows.js';
import type { Expenses, UnitYear, UnitYears } from './unit-years.js';
import { STREAM, STREAMS } from './year-pattern.js';
import { PatternValues, valuesOfYear, type YearValues } from './year-values.js';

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

export interface Reserves {
  /** At the time asked for, after what fell due then. */
  readonly now: number;
  /** V_t and V_{t+1}: at an anniversary, before its premium and expenses. */
  readonly start: number;
  readonly next: number;
}

const amounts = new Float64Array(STREAMS);
/** What `addYears` found: the present value of the first parts of its years, then of the second parts. */
const found = new Float64Array(2);
const NOBODY: readonly number[] = [];

/** The present value of benefits and expenses less gross premiums. It is linear in the sum, the premium and the count. */
export class Projection {
  private readonly perClaim: number;
  private readonly growth: number;

  constructor(
    readonly statuses: PresentValues['parts'],
    /** n */
    readonly term: number,
    readonly years: UnitYears,
    readonly values: YearValues,
    expenses: Expenses | undefined,
  ) {
    this.perClaim = expenses?.per_claim ?? 0;
    this.growth = 1 + (expenses?.inflation ?? 0);
  }

  /** What 1 of each stream is worth in a policy year. Outgo is positive. */
  amountsIn(year: UnitYear, holding: Holding, inflated: number): Float64Array {
    const { sum, premium } = holding;
    this.inflate(year, holding, inflated);
    amounts[STREAM.premium] = -premium;
    amounts[STREAM.commission] = year.of_premium * premium;
    amounts[STREAM.death] = year.death * sum;
    amounts[STREAM.refund] = premium;
    amounts[STREAM.surrender] = year.surrender * sum;
    amounts[STREAM.annuity] = amounts[STREAM.certain] = sum;
    amounts[STREAM.lump] = year.lump * sum + year.lumpRefund * premium;
    return amounts;
  }

  private inflate(year: UnitYear, { sum, count }: Holding, inflated: number): void {
    amounts[STREAM.upkeep] = year.per_policy * count * inflated + year.of_sum_assured * sum;
    amounts[STREAM.claimExpense] = this.perClaim * count * inflated;
  }

  inflationIn(t: number, holding: Holding): number {
    const { growth } = this;
    return t === holding.year ? 1 : t === holding.year + 1 ? growth : growth ** (t - holding.year);
  }

  /** V_n: the maturity, or what a life at the end of its table is owed. */
  atEnd({ sum, premium }: Holding, outlived = false): number {
    const { lump, lumpRefund } = this.years.at(this.term - 1);
    const forLife = this.years.at(this.term).pattern.months > 0;
    if (!forLife) return lump * sum + lumpRefund * premium;
    return this.years.annuity && !outlived ? 0 : this.years.heldAtEnd * sum;
  }

  /** At `months` into policy year t+1, with each status alive then. At the valuation date, it can add up its flows. */
  reserves(holding: Holding, t: number, months: number, flows?: CashFlows, statuses = this.statuses): Reserves {
    const { annuity } = this.years;
    const { pattern } = this.years.at(t);
    const certainUntil = annuity?.certainUntil ?? 0;
    let now = 0;
    let start = 0;
    let next = 0;
    for (const { sign, columns } of statuses) {
      const { survival } = columns.status;
      if (t >= survival.length) continue;
      const q = 1 - survival[t];
      const inForce = (pattern.staying === 1 ? 1 : pattern.staying ** Math.floor(months)) * (1 - (months * q) / 12);
      const through = pattern.stayingAll * (1 - (pattern.months * q) / 12);
      this.addYears(holding, survival, t, t + 1, months, t, flows, sign / inForce);
      const first = found[0];
      const second = found[1];
      this.addYears(
        holding,
        survival,
        t + 1,
        Math.min(this.term, Math.max(survival.length, certainUntil)),
        holding.months,
        t,
        flows,
        (sign * through) / inForce,
      );
      const later = found[0] + found[1];
      now += (sign * (second + through * later)) / inForce;
      start += sign * (first + second + through * later);
      next += sign * later;
    }
    // Payments that have begun are certain, whoever is alive.
    if (annuity && t >= annuity.from && t < certainUntil) {
      this.addYears(holding, NOBODY, t, t + 1, months, t, flows, 1);
      const [first, second] = found;
      this.addYears(holding, NOBODY, t + 1, certainUntil, holding.months, t, flows, 1);
      now += second + found[0] + found[1];
      start += first + second + found[0] + found[1];
      next += found[0] + found[1];
    }
    const { discounting } = this.values;
    const yearStart = 12 * (t - holding.year) - holding.months;
    return {
      now: yearStart + months === 0 ? now : now / discounting.at(yearStart + months),
      start: start / discounting.at(yearStart),
      next: t + 1 >= this.term ? this.atEnd(holding) : next / discounting.at(yearStart + 12),
    };
  }

  /**
   * The policy years `from` to `until`, each split at `split`, for one policy in force at the start of the first.
   * A guarantee counts if it begins after year `current`; for NOBODY, only the guarantee does. `weight` scales the flows.
   */
  private addYears(
    holding: Holding,
    survival: readonly number[],
    from: number,
    until: number,
    split: number,
    current: number,
    flows: CashFlows | undefined,
    weight: number,
  ): void {
    const { years, values } = this;
    const { discounting } = values;
    const known = values.splitAt(holding.months);
    const vesting = years.annuity && years.annuity.from > current ? years.annuity.from : -1;
    const { growth } = this;
    let inflated = this.inflationIn(from, holding);
    let alive = survival === NOBODY ? 0 : 1;
    let vested = 1 - alive;
    let last: UnitYear | undefined;
    let firsts = 0;
    let seconds = 0;
    for (let t = from; t < until; t++, inflated *= growth) {
      const year = years.at(t);
      const { pattern } = year;
      const { streams, places } = pattern;
      const q = t < survival.length ? 1 - survival[t] : 1;
      const ahead = t - holding.year;
      if (t === vesting) vested = alive;
      known[pattern.id] ??= new PatternValues(pattern, holding.months, values);
      const own = known[pattern.id];
      // Where the rate is level, a year's values are an earlier year's, moved in time.
      const usual = ahead >= 0 && split === holding.months;
      const moved = usual ? Math.max(0, ahead - discounting.levelFrom) : 0;
      const offset = usual ? own.year(ahead - moved) : 0;
      const present = usual ? own.present : valuesOfYear(pattern, split, 12 * ahead - holding.months, discounting);
      const discount = discounting.ofLevelYears(moved);
      const { cash } = own;
      const row = ahead * FLOW_WIDTH;
      if (year !== last) this.amountsIn(year, holding, inflated);
      else this.inflate(year, holding, inflated);
      last = year;
      let first = 0;
      let second = 0;
      let timed = 0;
      for (let index = 0; index < streams.length; index++) {
        const stream = streams[index];
        const amount = amounts[stream] * (stream === STREAM.certain ? vested : alive);
        if (amount === 0) continue;
        const place = places[index];
        const at = offset + place;
        const before = amount * (present[at] + q * present[at + 1]);
        const after = amount * (present[at + 2] + q * present[at + 3]);
        first += before;
        second += after;
        if (flows === undefined) continue;
        const past = ahead === 0;
        const column = row + COLUMN_OF[stream];
        if (!past) flows[column] += weight * amount * (cash[place] + q * cash[place + 1]);
        flows[column + FLOW_WIDTH] += weight * amount * (cash[place + 2] + q * cash[place + 3]);
        const worth = past ? after : before + after;
        const ownTimed = amount * (present[at + 4] + q * present[at + 5]) + moved * worth;
        timed += ownTimed;
        if (stream !== STREAM.premium) continue;
        flows[FLOW_TOTALS.premiums] += weight * discount * worth;
        flows[FLOW_TOTALS.premiumsTimed] += weight * discount * ownTimed;
      }
      firsts += discount * first;
      seconds += discount * second;
      alive *= pattern.stayingAll * (1 - q);
      if (flows === undefined) continue;
      if (ahead > 0) flows[row + PRESENT_VALUE] += weight * discount * first;
      flows[row + FLOW_WIDTH + PRESENT_VALUE] += weight * discount * second;
      flows[FLOW_TOTALS.net] += weight * discount * (ahead > 0 ? first + second : second);
      flows[FLOW_TOTALS.netTimed] += weight * discount * timed;
    }
    found[0] = firsts;
    found[1] = seconds;
  }
}
