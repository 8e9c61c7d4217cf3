import type { MethodName } from '../../actuarial/methods/index.js';
import type { Method } from '../../basis/approaches.js';
import type { Assumptions } from '../../basis/assumptions.js';
import type { Policy } from '../../portfolio/policy.js';
import { Clock } from './clock.js';
import { type Exact, exact, larger, ONE, smaller, ZERO } from './exact.js';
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

/** The reserve after its floors and statutory items. */
function held({ productBasis, cashValue }: Policy, figures: Recomputed): Exact {
  const { floor, cash_value_floor, rules } = productBasis.basis;
  const { unfloored_reserve: unfloored, zeroised, insuranceFloor, deficiency } = figures;
  let reserve = floor === 'zero' ? (zeroised ?? larger(ZERO, unfloored)) : unfloored;
  reserve = larger(reserve, insuranceFloor ?? reserve);
  // The first rules put a deficiency on top of the floors.
  if (deficiency) reserve = larger(reserve, deficiency.plus(rules === 1 ? reserve : unfloored));
  return cash_value_floor && cashValue !== undefined ? larger(reserve, exact(String(cashValue))) : reserve;
}

/** By the columns of policies.csv, in minor units and unrounded. Null must be blank, and undefined is not checked. */
export function recompute(
  policy: Policy,
  { tables }: Assumptions,
  date: number,
): Record<string, Exact | null | undefined> {
  const { product, basis } = policy.productBasis;
  const own = basis.method in OTHER_METHODS ? OTHER_METHODS[basis.method as OtherMethod] : netPremiumReserve;
  const figures = own(policy, tables, new Clock(policy.issueDate, date));
  const { insuranceFloor, deficiency, zeroised, treaty = ZERO, ...columns } = figures;
  const [reserve, fund] = [held(policy, figures), exact(String(policy.fundValue))];
  const underTreaty = basis.floor === 'zero' ? smaller(treaty, reserve.minus(fund)) : treaty;
  const ceded = product.reinsurance ? underTreaty : reserve.times(policy.cededShare);
  return {
    ...columns,
    sum_assured: exact(String(policy.sumAssured)),
    reserve,
    unit_reserve: fund,
    non_unit_reserve: reserve.minus(fund),
    ceded_reserve: ceded,
    net_reserve: reserve.minus(ceded),
    overdue_premium: exact(String(policy.grossPremium ?? 0))
      .times(policy.overdueInstalments)
      .div(policy.frequency || 1),
  };
}
