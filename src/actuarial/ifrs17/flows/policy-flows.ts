import { MOST_MONTHS } from '../../projection/projection.js';
import { byName, CASH_TYPES } from '../vector.js';

export const PROJECTED_TYPES = [...CASH_TYPES, 'units'] as const;
export type ProjectedType = (typeof PROJECTED_TYPES)[number];

/** A plain array that V8 keeps as floats. These loops are a third slower on a Float64Array. */
export const zeros = (length: number): number[] => Array.from({ length }, () => 0.5).fill(0);

/** One type of a policy's flows, by policy month. */
export class FlowLine {
  /** Paid as the month begins. */
  readonly onDay = zeros(MOST_MONTHS + 2);
  /** Paid evenly through it. */
  readonly evenly = zeros(MOST_MONTHS + 2);
  /** No month from this one on has anything. */
  end = 0;

  addOnDay(month: number, amount: number): void {
    if (amount === 0) return;
    this.onDay[month] += amount;
    if (month >= this.end) this.end = month + 1;
  }

  clear(from: number): void {
    const { onDay, evenly, end } = this;
    for (let month = from; month < end; month++) onDay[month] = evenly[month] = 0;
    this.end = 0;
  }

  /** Says that the months before `until` may have been filled in directly. */
  reach(until: number): void {
    this.end = Math.max(this.end, until + 1);
  }
}

/**
 * One policy's expected flows. Its month m begins in the calendar month `issued` + m, when the share `day` of that has
 * gone. A close fills the same one for every policy.
 */
export class PolicyFlows {
  readonly lines: Record<ProjectedType, FlowLine> = byName(PROJECTED_TYPES, () => new FlowLine());
  /** The same in the order of their types. */
  readonly cash = CASH_TYPES.map((type) => this.lines[type]);
  private readonly all = [...this.cash, this.lines.units];
  issued = 0;
  day = 0.5;
  /** What falls before the calendar month `issued` + `first` is past. */
  first = 0;

  clear(issued: number, day: number, first: number): this {
    for (const line of this.all) line.clear(Math.max(0, this.first - 1));
    this.issued = issued;
    this.day = day;
    this.first = first;
    return this;
  }

  get isEmpty(): boolean {
    return this.all.every(({ end }) => end === 0);
  }
}
