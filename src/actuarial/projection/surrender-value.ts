import { inYear } from '../rates/rate-table.js';
import { yearsBy } from './moment.js';
import type { ProjectedPolicy } from './project.js';
import type { Projection } from './projection.js';

/** What a leaver would get on the valuation date. Of a value that changes by month, the lesser at this month's two ends. */
export function surrenderValueOf(policy: ProjectedPolicy, fundValue: number, { onLapse }: Projection): number {
  const { today, fund, lapseAmounts, annuity } = policy;
  const t = yearsBy(today);
  if (fund) return fundValue * (1 - inYear(fund.rates.surrenderCharge, t));
  if (annuity && t >= annuity.from) return 0;
  if (!lapseAmounts) return inYear(policy.surrenderScale, t) * policy.sum;
  const before = Math.max(0, today.month - 1);
  lapseAmounts(onLapse, before, today.month + 1);
  return Math.min(onLapse[before], onLapse[today.month]);
}
