import type { Assumptions, Basis } from '../basis/assumptions.js';
import { type Layout, supplies } from '../portfolio/layout.js';

export const POLICY_COLUMNS = [
  'policy_id',
  'coverage',
  'product',
  'basis',
  'currency',
  'sum_assured',
  'duration',
  'net_premium',
  'valuation_premium',
  'terminal_reserve',
  'next_terminal_reserve',
  'unfloored_reserve',
  'reserve',
] as const;

const poolsCashValues = (basis: Basis): boolean => basis.floor === 'product' && basis.cash_value_floor;

/** Amounts that only some closes have, each with what calls for it. */
const EXTRAS = {
  policy_count: 'policy_count',
  cost_of_insurance_excess: (basis: Basis) => basis.cost_of_insurance_floor,
  deficiency_reserve: (basis: Basis) => basis.deficiency_reserve,
  cash_value_excess: (basis: Basis) => basis.cash_value_floor,
  unearned_premium: (basis: Basis) => basis.unearned_premium,
  deferred_premium_asset: (basis: Basis) => basis.deferred_premium_asset,
  best_estimate: (basis: Basis) => basis.margins,
  margin: (basis: Basis) => basis.margins,
  adequacy_reserve: (basis: Basis) => basis.adequacy_test,
  ceded_reserve: 'ceded_share',
  net_reserve: 'ceded_share',
  ceded_deficiency: 'ceded_share',
  ceded_cash_value: 'ceded_share',
  pooled_cash_value: poolsCashValues,
  pooled_net_cash_value: poolsCashValues,
  tested_deferred_premium: (basis: Basis) => basis.adequacy_test && basis.interim === 'mean',
} as const;

export type Extra = keyof typeof EXTRAS;
export const EXTRA_NAMES = Object.keys(EXTRAS) as Extra[];

/** These are totalled for the regulator's packs, the product floor or the adequacy test, and have no column. */
export const TOTALS_ONLY: readonly Extra[] = [
  'ceded_deficiency',
  'ceded_cash_value',
  'pooled_cash_value',
  'pooled_net_cash_value',
  'tested_deferred_premium',
];

export function extrasOf({ bases }: Assumptions, layout: Layout): Extra[] {
  return EXTRA_NAMES.filter((extra) => {
    const cause = EXTRAS[extra];
    return typeof cause === 'string' ? supplies(layout, cause) : bases.some(cause);
  });
}

/** The `group_by` names that get a column of their own. */
export function addedGroups(assumptions: Assumptions, layout: Layout): string[] {
  const taken: readonly string[] = [...POLICY_COLUMNS, ...extrasOf(assumptions, layout)];
  return assumptions.groupBy.filter((name) => !taken.includes(name));
}

export function policyColumns(assumptions: Assumptions, layout: Layout): string[] {
  const extras = extrasOf(assumptions, layout).filter((extra) => !TOTALS_ONLY.includes(extra));
  return [...POLICY_COLUMNS, ...extras, ...addedGroups(assumptions, layout)];
}
