import { periodEnd } from '../claims.js';
import { CASH_FLOW_LINES, type LineName, type Timing } from './lines.js';
import type { MonthlyFactors } from './monthly-factors.js';
import type { ProjectedPolicy } from './project.js';
import type { Projection } from './projection.js';

/** A projection beside a curve. Values are at the valuation date, and k is a row of the projection. */
export class DiscountedProjection {
  /** The place of row 0 among the factors. */
  readonly offset: number;

  constructor(
    readonly projection: Projection,
    readonly factors: MonthlyFactors,
    readonly policy: ProjectedPolicy,
  ) {
    const ahead = projection.from.month - policy.today.month;
    // A claim may be paid up to a year after the last month starts.
    factors.cover(ahead, ahead + projection.length + 11);
    this.offset = ahead + factors.past;
  }

  atStart(k: number): number {
    return this.factors.start[this.offset + k];
  }

  /** The row at whose start the claim period of row k is over. Claims paid at once go by the month. */
  claimPeriodEnd(k: number): number {
    if (this.policy.claimPeriod === 0) return k + 1;
    const first = this.projection.from.month;
    return periodEnd(first + k, this.policy.claimPeriod, this.policy.months) - first;
  }

  /** The discount factor of one timing in row k. */
  factor(paid: Timing, k: number): number {
    switch (paid) {
      case 'start':
        return this.atStart(k);
      case 'claim':
        return this.factors.claims[this.offset + this.claimPeriodEnd(k)] + this.forPartOf(k);
      case 'end':
        return this.atStart(k + 1);
    }
  }

  /** One line's total, and its present value. */
  line(name: LineName): { cash: number; value: number } {
    const { rows, length } = this.projection;
    let cash = 0;
    let value = 0;
    for (let k = 0; k < length; k++) {
      const amount = rows[k].amount(name);
      if (amount === 0) continue;
      cash += amount;
      value += amount * this.factor(CASH_FLOW_LINES[name].paid, k);
    }
    return { cash, value };
  }

  /** Of all the lines, in the first `count` months. */
  presentValue(count = this.projection.length): number {
    const { rows } = this.projection;
    const { start, claims } = this.factors;
    const { offset } = this;
    // The loop takes every month as whole. The first and the last may not be.
    let value = rows[0].onDeath * this.forPartOf(0);
    if (count > 1) value += rows[count - 1].onDeath * this.forPartOf(count - 1);
    for (let k = 0, paid = 0; k < count; k++) {
      const row = rows[k];
      if (k === paid) paid = this.claimPeriodEnd(k);
      if (row.paysAtStart === true) value += row.atStart * start[offset + k];
      value += row.onDeath * claims[offset + paid];
      if (row.paysAtEnd === true) value += row.atEnd * start[offset + k + 1];
    }
    return value;
  }

  /** The greatest of 0 and the present values of the flows up to each month's end. */
  greatestValue(): number {
    const { rows, length } = this.projection;
    const { start, claims } = this.factors;
    const { offset } = this;
    let value = rows[0].onDeath * this.forPartOf(0);
    let greatest = 0;
    for (let k = 0, paid = 0; k < length; k++) {
      if (k === paid) paid = this.claimPeriodEnd(k);
      value += rows[k].valueAt(start[offset + k], claims[offset + paid], start[offset + k + 1]);
      if (value > greatest) greatest = value;
    }
    return greatest;
  }

  /** What to add to the factor of claims paid at once, if only a part of their month is projected. */
  forPartOf(k: number): number {
    const { from, to } = this.projection;
    const gone = k === 0 ? from.gone : 0;
    const until = from.month + k < to.month ? 1 : to.gone;
    if (this.policy.claimPeriod > 0 || until - gone === 1) return 0;
    const { discounting, claims, past } = this.factors;
    const start = this.offset + k - past - this.factors.gone;
    return discounting.over(start, start + gone, start + until) - claims[this.offset + k + 1];
  }
}
