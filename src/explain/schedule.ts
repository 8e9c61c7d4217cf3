import { isUnitLinked } from '../actuarial/products/index.js';
import { needsOf } from '../basis/approaches.js';
import { whyUnsuitable } from '../basis/suitability.js';
import { Rejection } from '../portfolio/outcomes.js';
import { type ReserveTable, reserveTableOf } from '../valuation/reserve-table.js';
import { BonusValuer } from '../valuation/valuers/bonus-valuer.js';
import { Valuers } from '../valuation/valuers/valuers.js';
import type { FoundPolicy } from './find-policy.js';

function noteOnBonus({ policy, valuer }: FoundPolicy): string | undefined {
  if (valuer instanceof BonusValuer) return 'Every year includes the bonus that is vested now, as paid-up cover.';
  if (valuer.approach !== 'gross_premium' || policy.vestedBonus === 0) return undefined;
  return 'The bonuses of past years are worked back from the one that is vested now.';
}

/** The policy at each anniversary. A reserve that is not known is empty. */
export function scheduleOf(found: FoundPolicy): ReserveTable {
  const { policy, valuer, exclusion } = found;
  const table = reserveTableOf(policy, valuer);
  if (exclusion && isUnitLinked(policy.productBasis.product)) {
    const note = 'The policy is not in force, so it has no fund from which to project its reserves.';
    return { ...table, note, rows: table.rows.map((row) => ({ ...row, terminal_reserve: '' })) };
  }
  return { ...table, note: [table.note, noteOnBonus(found)].filter(Boolean).join(' ') || undefined };
}

/** Terminal reserves on the same table and interest, if a net level premium has any meaning for the product. */
export function netLevelOf({ policy, assumptions, valuationDate }: FoundPolicy): string[] | undefined {
  const { product, basis } = policy.productBasis;
  const netLevel = { ...basis, method: 'net_level' } as const;
  // A treaty does not change the reserve that is compared.
  if (!needsOf(basis.method).usesTable || whyUnsuitable({ ...product, reinsurance: undefined }, netLevel))
    return undefined;
  const valuer = new Valuers(assumptions.tables, valuationDate).of(policy, netLevel);
  return valuer instanceof Rejection
    ? undefined
    : reserveTableOf(policy, valuer).rows.map((row) => row.terminal_reserve);
}
