import { isGuaranteed } from '../products/product.js';
import type { Decrements } from './assumptions.js';
import { DiscountedProjection } from './discounted-projection.js';
import { anniversary, type Moment, startOfMonth, yearsBy } from './moment.js';
import type { MonthlyFactors } from './monthly-factors.js';
import { type ProjectedPolicy, project } from './project.js';
import type { Projection } from './projection.js';
import { cededValue } from './treaty.js';
import type { YearlyFlows } from './yearly-flows.js';

/** One of the statuses whose values add up to the policy's: itself, or life 1 + life 2 − joint life. */
export interface SignedStatus extends Decrements {
  readonly sign: number;
}

export interface Reserves {
  /** At the valuation date. */
  now: number;
  /** V_t and V_{t+1}: at the last anniversary and the next, before their premiums and expenses. */
  last: number;
  next: number;
  /** Of a treaty: its recoveries less its premiums. */
  ceded: number;
  /** With a fund: the least reserve with which no later month needs new money. */
  financing: number;
}

/** Dividing by a smaller share in force than this would lose digits. */
const LEAST_SHARE = 0.5;

/** The present value of one policy's benefits and expenses less its gross premiums. */
export class GrossPremiumReserve {
  /** Of the cover, or of a fund that runs out sooner. */
  readonly end: Moment;

  /** Every projection fills `table`, so each lasts only until the next. */
  constructor(
    readonly policy: ProjectedPolicy,
    readonly statuses: readonly SignedStatus[],
    readonly factors: MonthlyFactors,
    private readonly table: Projection,
  ) {
    this.end = startOfMonth(policy.fund?.lastsUntil ?? policy.months);
  }

  projected(status: Decrements, from: Moment, to = this.end, policy = this.policy): DiscountedProjection {
    return new DiscountedProjection(project(policy, status, from, to, this.table), this.factors, policy);
  }

  /** From the valuation date to the end. If the table still holds that, it is not projected again. */
  future(status: Decrements): DiscountedProjection {
    const { table, policy } = this;
    const isHeld =
      table.policy === policy && table.status === status && table.from === policy.today && table.to === this.end;
    return isHeld ? new DiscountedProjection(table, this.factors, policy) : this.projected(status, policy.today);
  }

  /** From a moment to the valuation date. */
  discountFrom({ month, gone }: Moment): number {
    const { today } = this.policy;
    return this.factors.discounting.at(month - today.month + (gone - today.gone));
  }

  /** The reserve at a moment, with every life alive then. At the end of the cover it is the maturity. */
  at(moment: Moment): number {
    let reserve = 0;
    for (const status of this.statuses) reserve += status.sign * this.on(status, moment);
    return reserve;
  }

  /** The same on one status. It is NaN before a fund's value is known. */
  on(status: Decrements, moment: Moment): number {
    if (moment.month >= this.end.month) return this.policy.maturity;
    if (moment.month < (this.policy.fund?.knownFrom ?? 0)) return Number.NaN;
    return this.projected(status, moment).presentValue() / this.discountFrom(moment);
  }

  /**
   * What `at` gives for the three dates, from one long projection in place of three, since
   * the value of a projection = the value of its first months + the share then in force × the value after them.
   */
  today(flows?: YearlyFlows): Reserves {
    const { today, annuity, fund, treaty, morbidity } = this.policy;
    const t = yearsBy(today);
    const [last, next] = [anniversary(t), anniversary(t + 1)];
    const reserves = { now: 0, last: fund ? Number.NaN : 0, next: 0, ceded: 0, financing: 0 };
    for (const status of this.statuses) {
      const future = this.projected(status, today);
      const now = flows ? flows.add(future, status.sign) : future.presentValue();
      reserves.now += status.sign * now;
      if (treaty) reserves.ceded += status.sign * cededValue(future, treaty);
      if (fund) reserves.financing = future.greatestValue();

      const toNext = next.month - today.month;
      const staying = next.month < this.end.month ? future.projection.rows[toNext].inForce : 0;
      // Guaranteed payments do not shrink with the share in force, so the identity does not hold for them.
      if (staying < LEAST_SHARE || isGuaranteed(annuity, t)) {
        if (!fund) reserves.last += status.sign * this.on(status, last);
        reserves.next += status.sign * this.on(status, next);
        continue;
      }
      const afterNext = now - future.presentValue(toNext);
      reserves.next += (status.sign * afterNext) / (staying * future.atStart(toNext));
      if (fund) continue;
      // Diagnoses fall at a month's end, so their month cannot be cut in two.
      const sofar = project(this.policy, status, last, morbidity ? next : today, this.table.spare);
      const past = new DiscountedProjection(sofar, this.factors, this.policy);
      const later = past.projection.inForceAtEnd * (morbidity ? afterNext / staying : now);
      reserves.last += (status.sign * (past.presentValue() + later)) / past.atStart(0);
    }
    return reserves;
  }
}
