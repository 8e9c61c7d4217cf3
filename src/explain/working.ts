import { isUnitLinked } from '../actuarial/products/index.js';
import { toIso } from '../calendar/dates.js';
import type { ReserveTable } from '../valuation/reserve-table.js';
import { policyInWords } from './description.js';
import type { FoundPolicy } from './find-policy.js';
import { type RateFileUse, rateFilesOf } from './rate-files.js';
import { netLevelOf, scheduleOf } from './schedule.js';
import { type Amounts, type Step, stepsOf } from './steps.js';

const FUND_LIMITS =
  'The fund grows at one stated rate, so a guarantee has no time value. Withdrawals and top-ups are not projected.';

/** How one policy's reserve arises, from the code that the close calls. */
export interface Working extends Omit<Amounts, 'reserve'> {
  readonly policy_id: string;
  readonly coverage: string;
  readonly valuation_date: string;
  readonly description: readonly string[];
  readonly steps: readonly Step[];
  /** Null if the policy is excluded at that date. */
  readonly reserve: string | null;
  readonly excluded?: string;
  readonly duration?: number;
  readonly schedule: ReserveTable;
  /** Terminal reserves on the same table and interest. */
  readonly net_level?: readonly string[];
  readonly rate_files?: readonly RateFileUse[];
  /** What the projection leaves out. */
  readonly limits?: string;
}

export function workingOf(found: FoundPolicy): Working {
  const head = {
    policy_id: found.policyId,
    coverage: found.coverage,
    valuation_date: toIso(found.valuationDate),
    description: policyInWords(found),
    schedule: scheduleOf(found),
    net_level: netLevelOf(found),
  };
  if (found.exclusion) return { ...head, steps: [], reserve: null, excluded: found.exclusion.reason };
  const files = rateFilesOf(found);
  return {
    ...head,
    ...stepsOf(found),
    rate_files: files.length > 0 ? files : undefined,
    limits: isUnitLinked(found.policy.productBasis.product) ? FUND_LIMITS : undefined,
  };
}
