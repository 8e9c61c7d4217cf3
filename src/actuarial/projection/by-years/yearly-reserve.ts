import type { Decrements } from '../assumptions.js';
import { GrossPremiumReserve, type Reserves } from '../gross-premium-reserve.js';
import { anniversary, type Moment, yearsBy } from '../moment.js';
import type { ProjectedPolicy } from '../project.js';
import type { YearlyFlows } from '../yearly-flows.js';
import { YearWalk } from './year-walk.js';

/** The two ways add in different orders, so they differ by less than this share of the value of all the payments. */
const RELATIVE_ERROR = 2 ** -44;

const walk = new YearWalk();
const { sums } = walk;

/** Rounded to a whole minor unit, it is the same whichever way it was added up. NaN is not. */
const isClear = (amount: number, payments: number): boolean =>
  Math.abs(amount - Math.floor(amount) - 0.5) > payments * RELATIVE_ERROR;

/** The value of the last walk's payments, in and out alike. */
const paymentsWalked = (): number => sums.value - 2 * walk.premiumsValue;

/** Given a level death benefit, none of its amounts changes within a policy year. */
export function goesByYears(policy: ProjectedPolicy): boolean {
  return !(policy.annuity ?? policy.lapseAmounts ?? policy.bonuses ?? policy.morbidity ?? policy.fund ?? policy.treaty);
}

/**
 * GrossPremiumReserve for the commonest cover, on one status, worked out by year. A figure too near a half to call is
 * worked out by month, so both round alike. A property test holds the two together.
 */
export class YearlyReserve extends GrossPremiumReserve {
  override on(status: Decrements, moment: Moment): number {
    const { policy, factors } = this;
    const { today } = policy;
    const t = Math.max(yearsBy(moment), yearsBy(today));
    if (!this.outlasts(t, status)) return super.on(status, moment);
    let reserve: number;
    let payments: number;
    if (moment.month === today.month && moment.gone === today.gone && !moment.beforePayments) {
      walk.over(policy, status, factors, 0, false);
      reserve = sums.value / walk.inForceToday;
      payments = paymentsWalked() / walk.inForceToday;
    } else {
      const first = this.projected(status, moment, anniversary(t + 1));
      const discount = this.discountFrom(moment);
      const staying = first.projection.inForceAtEnd / discount;
      const firstValue = first.presentValue() / discount;
      walk.over(policy, status, factors, t + 1 - yearsBy(today), false);
      reserve = firstValue + staying * sums.value;
      payments = Math.abs(firstValue) + policy.premium * (t + 1 - yearsBy(moment)) + staying * paymentsWalked();
    }
    return isClear(reserve, payments) ? reserve : super.on(status, moment);
  }

  /** Any `flows` must be clear. */
  override today(flows?: YearlyFlows): Reserves {
    const { policy, factors } = this;
    const { month } = policy.today;
    const status = this.statuses[0];
    const t = yearsBy(policy.today);
    if (!this.outlasts(t, status)) return super.today(flows);
    walk.over(policy, status, factors, 0, true);
    const at = factors.past + 12 * t - month;
    const toNext = walk.inForceNext * factors.start[at + 12];
    const past = sums.columns.present_value[0];
    const now = sums.value / walk.inForceToday;
    const last = (past + sums.value) / factors.start[at];
    const next = (sums.value - sums.restOfYear) / toNext;
    const payments = (paymentsWalked() + Math.abs(past) + policy.premium) / Math.min(toNext, 1);
    if (!(isClear(now, payments) && isClear(last, payments) && isClear(next, payments))) return super.today(flows);
    if (flows) walk.writeTo(flows, ((policy.months - month + 11) / 12) | 0);
    return { now, last, next, ceded: 0, financing: 0 };
  }

  /** The cover and the table both go on after anniversary t + 1. */
  private outlasts(t: number, { survival }: Decrements): boolean {
    return 12 * (t + 1) < this.end.month && t + 1 < survival.length;
  }
}
