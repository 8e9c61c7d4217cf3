import type { MethodName } from '../../actuarial/methods/index.js';
import type { Method } from '../../basis/approaches.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import { Clock } from './clock.js';
import { type Exact, larger, ONE, ZERO } from './exact.js';
import { grossPremiumReserve } from './gross-premium.js';
import { netPremiumReserve } from './net-premium.js';
import type { Recomputed } from './plain-benefits.js';

function unearnedPremium({ months, frequency, grossPremium }: Policy, clock: Clock): Recomputed {
  const step = frequency ? 12 / frequency : months;
  // Only renewable cover is still in force after a whole term.
  const renewed = clock.months - (clock.months % months);
  const start = clock.months - ((clock.months - renewed) % step);
  return {
    unfloored_reserve: ONE.minus(clock.gone(start, Math.min(start + step, renewed + months)))
      .times(String(grossPremium))
      .div(frequency || 1),
  };
}

type OtherMethod = Exclude<Method, MethodName>;

/** Every method that is not a net premium one. Those have their own table, in premiums.ts. */
const OTHER_METHODS: Record<OtherMethod, typeof netPremiumReserve> = {
  gross_premium: grossPremiumReserve,
  unearned_premium: (policy, _, clock) => unearnedPremium(policy, clock),
};

/** By the columns of policies.csv, in minor units and unrounded. */
export function recompute(policy: Policy, { tables }: Assumptions, date: number): Record<string, Exact | undefined> {
  const { method, table, floor, cash_value_floor, rules } = policy.productBasis.basis;
  const clock = new Clock(policy.issueDate, date);
  const own = method in OTHER_METHODS ? OTHER_METHODS[method as OtherMethod] : netPremiumReserve;
  const { insuranceFloor, deficiency, ...figures } = own(policy, tables[table], clock);
  let reserve = larger(figures.unfloored_reserve, floor === 'zero' ? ZERO : figures.unfloored_reserve);
  reserve = larger(reserve, insuranceFloor ?? reserve);
  // The first rules put a deficiency on top of the floors.
  if (deficiency) reserve = larger(reserve, deficiency.plus(rules === 1 ? reserve : figures.unfloored_reserve));
  if (cash_value_floor && policy.cashValue !== undefined)
    reserve = larger(reserve, ZERO.plus(String(policy.cashValue)));
  return { ...figures, sum_assured: ZERO.plus(String(policy.sumAssured)), reserve };
}
