import type { LivesName } from '../../actuarial/lives.js';
import { ratesOf } from '../../actuarial/mortality-table.js';
import type { GrossPremiumReserve } from '../../actuarial/projection/gross-premium-reserve.js';
import { yearsBy } from '../../actuarial/projection/moment.js';
import { survivalOf } from '../../actuarial/status.js';
import { need } from '../../portfolio/outcomes.js';
import { buildLives, mortalityFactors } from '../../valuation/valuers/insured-lives.js';
import type { Model } from './model.js';

interface Status {
  readonly label: string;
  readonly sign: number;
  /** It fails at the first death of these lives. */
  readonly lives: readonly number[];
}

/** Each life's own rates, and how the statuses of the projection are made from them. */
export interface SheetLives {
  readonly survival: readonly (readonly number[])[];
  /** Under multipliers or improvement: the same on the table as it stands. */
  readonly ofTable?: readonly (readonly number[])[];
  readonly statuses: readonly (Status & { readonly alive: boolean })[];
}

const FIRST: Status = { label: 'life 1', sign: 1, lives: [0] };
const SECOND: Status = { label: 'life 2', sign: 1, lives: [1] };
const JOINT: Status = { label: 'joint life', sign: 1, lives: [0, 1] };

/** In the engine's order. */
export const STATUSES: Record<LivesName, readonly Status[]> = {
  single: [FIRST],
  joint_life: [JOINT],
  last_survivor: [FIRST, SECOND, { ...JOINT, sign: -1 }],
};

export function sheetLives({ found, basis }: Model, reserve: GrossPremiumReserve): SheetLives {
  const { policy, assumptions } = found;
  const table = assumptions.tables[basis.table];
  const factors = mortalityFactors(policy, basis);
  const { kind, lives } = need(buildLives(policy, basis, table, factors));
  const closed = policy.months === 0;
  const sexes = [policy.sex, policy.sex2];
  const statuses = policy.deaths === 0 ? STATUSES[kind] : [policy.deaths === 1 ? SECOND : FIRST];
  const t = yearsBy(reserve.policy.today);
  return {
    survival: lives.map(({ rates, issueAge }) => survivalOf(rates, issueAge, closed)),
    ofTable: factors && lives.map(({ issueAge }, life) => survivalOf(ratesOf(table, sexes[life]), issueAge, closed)),
    statuses: statuses.map((status, index) => ({ ...status, alive: t < reserve.statuses[index].survival.length })),
  };
}
