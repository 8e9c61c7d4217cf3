import { isUnitLinked } from '../actuarial/products/index.js';
import type { Assumptions, Basis } from '../basis/assumptions.js';
import type { Column } from '../portfolio/columns.js';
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

/** The last column of a close with IFRS 17. */
export const GROUP_COLUMN = 'ifrs17_group';

type Cause = (assumptions: Assumptions, layout: Layout) => boolean;

const anyBasis =
  (has: (basis: Basis) => unknown): Cause =>
  ({ bases }) =>
    bases.some(has);
const column =
  (name: Column): Cause =>
  (_, layout) =>
    supplies(layout, name);
const unitFunds: Cause = ({ products }) => products.some(isUnitLinked);
const reinsurance: Cause = ({ products }, layout) =>
  supplies(layout, 'ceded_share') || products.some((product) => product.reinsurance);
const cededFunds: Cause = (assumptions, layout) => unitFunds(assumptions, layout) && supplies(layout, 'ceded_share');
const pooledValues: Cause = (assumptions, layout) =>
  assumptions.bases.some(
    (basis) => basis.floor === 'product' && (basis.cash_value_floor || unitFunds(assumptions, layout)),
  );

/** Amounts that only some closes have, each with what calls for it. */
const EXTRAS = {
  policy_count: column('policy_count'),
  cost_of_insurance_excess: anyBasis((basis) => basis.cost_of_insurance_floor),
  deficiency_reserve: anyBasis((basis) => basis.deficiency_reserve),
  cash_value_excess: anyBasis((basis) => basis.cash_value_floor),
  unearned_premium: anyBasis((basis) => basis.unearned_premium),
  deferred_premium_asset: anyBasis((basis) => basis.deferred_premium_asset),
  best_estimate: anyBasis((basis) => basis.margins),
  margin: anyBasis((basis) => basis.margins),
  adequacy_reserve: anyBasis((basis) => basis.adequacy_test),
  ceded_reserve: reinsurance,
  net_reserve: reinsurance,
  unit_reserve: unitFunds,
  non_unit_reserve: unitFunds,
  overdue_premium: column('paid_to_date'),
  ceded_deficiency: column('ceded_share'),
  ceded_cash_value: column('ceded_share'),
  ceded_unit_reserve: cededFunds,
  /** What a product's total is never below: its cash values, or its unit funds where those are more. */
  pooled_cash_value: pooledValues,
  pooled_net_cash_value: pooledValues,
  tested_deferred_premium: anyBasis((basis) => basis.adequacy_test && basis.interim === 'mean'),
} as const;

export type Extra = keyof typeof EXTRAS;
export const EXTRA_NAMES = Object.keys(EXTRAS) as Extra[];

/** These are totalled for the regulator's packs, the technical reserves, the product floor or the adequacy test, and have no column. */
export const TOTALS_ONLY: readonly Extra[] = [
  'ceded_deficiency',
  'ceded_cash_value',
  'ceded_unit_reserve',
  'pooled_cash_value',
  'pooled_net_cash_value',
  'tested_deferred_premium',
];

export function extrasOf(assumptions: Assumptions, layout: Layout): Extra[] {
  return EXTRA_NAMES.filter((extra) => EXTRAS[extra](assumptions, layout));
}

/** The `group_by` names that get a column of their own. */
export function addedGroups(assumptions: Assumptions, layout: Layout): string[] {
  const taken: readonly string[] = [...POLICY_COLUMNS, ...extrasOf(assumptions, layout)];
  return assumptions.groupBy.filter((name) => !taken.includes(name));
}

export function policyColumns(assumptions: Assumptions, layout: Layout): string[] {
  const extras = extrasOf(assumptions, layout).filter((extra) => !TOTALS_ONLY.includes(extra));
  return [
    ...POLICY_COLUMNS,
    ...extras,
    ...addedGroups(assumptions, layout),
    ...(assumptions.ifrs17 ? [GROUP_COLUMN] : []),
  ];
}
