import { needsOf } from '../../basis/approaches.js';
import { type Assumptions, type Basis, named } from '../../basis/assumptions.js';
import { groupedBy } from './grouped-by.js';
import type { ReserveGroup } from './summary.js';

/** The bundled tables of insured lives, and the usual names of others. */
const INSURED_LIVES = /(^|[^a-z])(tmi|cso|vbt|a[mf] ?\d\d)([^a-z]|$)|mortalita indonesia|insured|assur/i;
const ANNUITANTS = /annuit|anuitas|pensi/i;

function isUnadjustedForAnnuities(
  { table, improvement, mortality_multiplier, age_shift = 0 }: Basis,
  { tables }: Assumptions,
): boolean {
  const name = `${table} ${tables[table].title}`;
  const adjusted = improvement !== undefined || (mortality_multiplier ?? 1) !== 1 || age_shift < 0;
  return !adjusted && INSURED_LIVES.test(name) && !ANNUITANTS.test(name);
}

/** What is doubtful in the way that the valued policies use their bases. */
export function basisWarnings(reserves: readonly ReserveGroup[], assumptions: Assumptions): string[] {
  return groupedBy(reserves, ({ basis }) => basis).flatMap((groups) => {
    const basis = named(assumptions.bases, groups[0].basis);
    if (!needsOf(basis.method).usesTable) return [];
    const currencies = [...new Set(groups.map(({ currency }) => currency))];
    const annuities = [...new Set(groups.map(({ product }) => product))].filter(
      (name) => named(assumptions.products, name).benefit === 'annuity',
    );
    const warnings: string[] = [];
    if (currencies.length > 1)
      warnings.push(
        `Basis ${basis.name} values policies in ${currencies.join(' and ')} at the same interest. Give each currency a basis of its own, with a rule such as when: { currency: ${currencies.at(-1)} }.`,
      );
    if (annuities.length > 0 && isUnadjustedForAnnuities(basis, assumptions))
      warnings.push(
        `Basis ${basis.name} values the annuities of ${annuities.join(' and ')} on ${basis.table}, a table of insured lives, with no improvement or mortality_multiplier. Annuitants live longer, so the reserve is probably too low.`,
      );
    return warnings;
  });
}
