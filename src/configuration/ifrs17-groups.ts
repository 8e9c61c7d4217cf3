import type { ProfitabilityClass } from '../actuarial/ifrs17/vector.js';

/** In place of a currency: any that has no curve of its own. */
export const ANY_CURRENCY = '*';

export interface GroupKey {
  readonly portfolio: string;
  readonly cohort: number;
  readonly class: ProfitabilityClass;
  readonly currency: string;
}

/** portfolio/cohort/class, with /currency if it is not the usual one. */
export function groupName({ portfolio, cohort, class: own, currency }: GroupKey, usual: string | undefined): string {
  return `${portfolio}/${cohort}/${own}${currency === (usual ?? '') ? '' : `/${currency}`}`;
}

export function groupKey(name: string, usual: string | undefined): GroupKey {
  const [portfolio, cohort, own, currency = usual ?? ''] = name.split('/');
  return { portfolio, cohort: Number(cohort), class: own as ProfitabilityClass, currency };
}
