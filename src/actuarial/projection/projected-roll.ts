import { isGuaranteed } from '../products/product.js';
import type { RollForward } from '../roll-forward.js';
import type { Decrements } from './assumptions.js';
import type { GrossPremiumReserve } from './gross-premium-reserve.js';
import { CASH_FLOW_LINES, linesOf } from './lines.js';
import { anniversary, type Moment, startOfMonth, yearsBy } from './moment.js';

const DEAD: Decrements = { survival: [], lapses: [0] };
/** Longer than any table. */
const NO_DEATHS: readonly number[] = Array.from({ length: 256 }, () => 1);

/** Adds what moves the reserve of a policy that stays in force between two moments, a policy year at a time. */
export function rollForward(reserve: GrossPremiumReserve, from: Moment, to: Moment, roll: RollForward): void {
  const { end } = reserve;
  for (let start = from; start.month < end.month; ) {
    if (to.beforePayments && to.month === start.month) return;
    const next = anniversary(yearsBy(start) + 1);
    const yearEnd = next.month < end.month ? next : end;
    rollWithinYear(reserve, start, to.month < yearEnd.month ? to : yearEnd, roll);
    if (to.month < yearEnd.month) return;
    start = yearEnd;
  }
}

/**
 * Fackler's recursion, line by line. The policy pays and is paid in full, with interest. The cost is what the basis
 * expected beyond that, less the reserves that it expected deaths to release; and likewise for lapses.
 */
function rollWithinYear(reserve: GrossPremiumReserve, from: Moment, to: Moment, roll: RollForward): void {
  const t = yearsBy(from);
  const atEnd = reserve.discountFrom(to);
  // The maturity is the closing reserve, which is released when the policy leaves.
  const policy = { ...reserve.policy, maturity: 0 };
  const lines = linesOf(policy);
  roll.interest += reserve.at(from) * (reserve.discountFrom(from) / atEnd - 1);

  const anyLiving = reserve.statuses.some(({ survival }) => t < survival.length);
  const inFull = reserve.projected(anyLiving ? { survival: NO_DEATHS, lapses: [0] } : DEAD, from, to, policy);
  for (const name of lines) {
    const { cash, value } = inFull.line(name);
    roll[CASH_FLOW_LINES[name].movement] -= cash;
    roll.interest -= value / atEnd - cash;
    roll.cost += value / atEnd;
  }

  // No death releases the guaranteed payments of an annuity that has begun.
  const guaranteed = isGuaranteed(policy.annuity, t) ? reserve.on(DEAD, to) : 0;
  for (const status of reserve.statuses) {
    const expected = reserve.projected(status, from, to, policy);
    const { inForceAtEnd } = expected.projection;
    for (const name of lines)
      roll[CASH_FLOW_LINES[name].movement === 'lapses' ? 'lapses' : 'cost'] -=
        (status.sign * expected.line(name).value) / atEnd;
    if (t >= status.survival.length) continue;

    // Lapses release their share of the closing reserve, and deaths their share of the rest.
    const lapsesAlone = { survival: NO_DEATHS, lapses: status.lapses };
    const lastLapse = to.month < policy.months ? to : startOfMonth(policy.months - 1);
    const notLapsed = reserve.projected(lapsesAlone, from, lastLapse).projection.inForceAtEnd;
    const releasable = status.sign * (reserve.on(status, to) - guaranteed);
    roll.lapses += (1 - notLapsed) * releasable;
    roll.cost += (notLapsed - inForceAtEnd) * releasable;
  }
}
