import { isUnitLinked } from '../actuarial/products/index.js';
import type { Basis, Product } from './assumptions.js';

/** The kinds of technical reserve, and the key of the manifest's `technical_reserves` that each counts under. */
export const RESERVE_KINDS = {
  premium_reserve: 'policy_reserve',
  unit_funds: 'policy_reserve',
  unearned_premium: 'policy_reserve',
  unexpired_risk: 'unexpired_risk',
  outstanding_claims: 'outstanding_claims',
  ibnr: 'ibnr',
  claims_margin: 'claims_margin',
  adjustments: 'adjustments',
} as const;

export type ReserveKind = keyof typeof RESERVE_KINDS;
export const KIND_NAMES = Object.keys(RESERVE_KINDS) as ReserveKind[];
export const TOTAL_KEYS = [...new Set(Object.values(RESERVE_KINDS))];

export interface ReserveKey {
  readonly kind: ReserveKind;
  /** Empty for an adjustment that belongs to no line. */
  readonly line: Product['line'] | '';
  /** Of an adjustment: its own kind, in the user's words. */
  readonly name?: string;
}

/** The kind of a policy's reserve, apart from any unit fund. */
export const kindOn = ({ method }: Basis): ReserveKind => (method === 'unearned_premium' ? method : 'premium_reserve');

/** Every kind that the product's policies can give rise to on this basis. */
export function kindsOf(product: Product, basis: Basis): ReserveKind[] {
  return [
    kindOn(basis),
    ...(isUnitLinked(product) ? (['unit_funds'] as const) : []),
    ...(basis.unexpired_risk ? (['unexpired_risk'] as const) : []),
  ];
}
