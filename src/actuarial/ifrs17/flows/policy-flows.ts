import { MOST_MONTHS } from '../../projection/projection.js';
import { byName, CASH_TYPES } from '../vector.js';

export const PROJECTED_TYPES = [...CASH_TYPES, 'units'] as const;
export type ProjectedType = (typeof PROJECTED_TYPES)[number];

/** One type of a policy's flows, by policy month. */
export class FlowLine {
  /** Paid as the month begins. */
  readonly onDay = new Float64Array(MOST_MONTHS + 2);
  /** Paid evenly through it. */
  readonly evenly = new Float64Array(MOST_MONTHS + 2);
  /** No month from this one on has anything. */
  end = 0;

  addOnDay(month: number, amount: number): void {
    if (amount === 0) return;
    this.onDay[month] += amount;
    if (month >= this.end) this.end = month + 1;
  }

  addEvenly(month: number, amount: number): void {
    if (amount === 0) return;
    this.evenly[month] += amount;
    if (month + 1 >= this.end) this.end = month + 2;
  }
}

/**
 * One policy's expected flows. Its month m begins in the calendar month `issued` + m, when the share `day` of that has
 * gone. A close fills the same one for every policy.
 */
export class PolicyFlows {
  readonly lines: Record<ProjectedType, FlowLine> = byName(PROJECTED_TYPES, () => new FlowLine());
  issued = 0;
  day = 0.5;
  /** What falls before the calendar month `issued` + `first` is past. */
  first = 0;

  clear(issued: number, day: number, first: number): this {
    for (const type of PROJECTED_TYPES) {
      const line = this.lines[type];
      if (line.end === 0) continue;
      line.onDay.fill(0, this.first, line.end);
      line.evenly.fill(0, Math.max(0, this.first - 1), line.end);
      line.end = 0;
    }
    this.issued = issued;
    this.day = day;
    this.first = first;
    return this;
  }

  get isEmpty(): boolean {
    return PROJECTED_TYPES.every((type) => this.lines[type].end === 0);
  }
}
