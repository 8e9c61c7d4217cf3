import type { Assumptions } from '../basis/assumptions.js';
import type { Layout } from '../portfolio/layout.js';
import { POLICY_COLUMNS } from './valued-rows.js';

export function policyColumns(_assumptions: Assumptions, _layout: Layout): readonly string[] {
  return POLICY_COLUMNS;
}
