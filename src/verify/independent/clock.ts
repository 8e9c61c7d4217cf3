import { type Exact, exact } from './exact.js';

const DAY = 86_400_000;
const partsOf = (date: number): [number, number, number] => [
  Math.floor(date / 10_000),
  (Math.floor(date / 100) % 100) - 1,
  date % 100,
];

/** A policy's calendar, seen from the valuation date. */
export class Clock {
  /** Whole policy months gone. */
  readonly months: number;
  readonly years: number;
  /** The share of the current month's days that has gone. */
  readonly monthGone: Exact;
  private readonly today: number;

  constructor(
    private readonly issue: number,
    date: number,
  ) {
    this.today = Date.UTC(...partsOf(date)) / DAY;
    let months = Math.max(0, Math.floor((this.today - this.dayOf(0)) / 30.5) - 1);
    while (this.dayOf(months + 1) <= this.today) months++;
    this.months = months;
    this.years = Math.floor(months / 12);
    this.monthGone = this.gone(months, months + 1);
  }

  /** The share of the days from one policy month to another that has gone. */
  gone(from: number, until: number): Exact {
    return exact(this.today - this.dayOf(from)).div(this.dayOf(until) - this.dayOf(from));
  }

  private dayOf(policyMonth: number): number {
    const [year, month, day] = partsOf(this.issue);
    return Math.min(Date.UTC(year, month + policyMonth, day), Date.UTC(year, month + policyMonth + 1, 0)) / DAY;
  }
}
