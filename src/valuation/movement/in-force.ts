import { benefitsOf, isDecreasing } from '../../actuarial/products/index.js';
import { type CivilDate, completedMonths } from '../../calendar/dates.js';
import { type Minor, minus, rounded, scaled } from '../../money/minor-units.js';
import type { Policy } from '../../portfolio/policy.js';
import { COUNT_DECIMALS } from '../../portfolio/read-amounts.js';

/** How a row differs from one policy that pays its sum assured. The Exhibit of Life Insurance adds this to the row. */
export interface Difference {
  /** The policies that a model point stands for, less one, in millionths. */
  readonly policies: number;
  /** The death benefit at the date, less the sum assured. */
  readonly amount: Minor;
}

export const hasVaryingCover = ({ productBasis: { product, levelBenefit } }: Policy): boolean =>
  !levelBenefit && (isDecreasing(product) || product.death_benefits !== undefined);

/** Undefined for most rows, which never differ. */
export function differenceAt(policy: Policy, date: CivilDate): Difference | undefined {
  const varies = hasVaryingCover(policy);
  if (!varies && policy.count === 1) return undefined;
  const policies = Math.round((policy.count - 1) * 10 ** COUNT_DECIMALS);
  if (!varies) return { policies, amount: 0 };
  const gone = completedMonths(policy.issueDate, date);
  const share = benefitsOf(policy.productBasis.product, policy).onDeath(
    policy.months > 0 ? Math.min(gone, policy.months - 1) : gone,
  );
  return { policies, amount: minus(scaled(policy.sumAssured, share), rounded(policy.sumAssured)) };
}
