import { InsuredLives, type Life } from '../../actuarial/lives.js';
import {
  deathRates,
  lastAge,
  type MortalityTable,
  type Rates,
  ratesOf,
  ultimateRate,
  youngestIssueAge,
} from '../../actuarial/mortality-table.js';
import { NO_LIFE, type PresentValues } from '../../actuarial/present-values.js';
import type { Basis } from '../../basis/assumptions.js';
import { adjustedRates } from '../../basis/tables/adjusted.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { ALL_DEAD, type ContractTerms } from '../../portfolio/policy.js';

export function buildLives(policy: ContractTerms, basis: Basis, table: MortalityTable): InsuredLives | Rejection {
  const kind = policy.productBasis.product.lives;
  const rated = (rates: Rates, extra: number): Rates => {
    const scale = (1 + extra) * (basis.mortalityScale ?? 1);
    return scale === 1 ? rates : adjustedRates(rates, scale);
  };
  const lives: Life[] = [
    { rates: rated(ratesOf(table, policy.sex), policy.extraMortality), issueAge: policy.issueAge },
  ];
  if (kind !== 'single')
    lives.push({ rates: rated(ratesOf(table, policy.sex2), policy.extraMortality2), issueAge: policy.issueAge2 });
  for (const [index, { rates, issueAge }] of lives.entries()) {
    if (ultimateRate(rates, issueAge) !== undefined || deathRates(rates, issueAge).length > 0) continue;
    const ages = `${youngestIssueAge(rates)} to ${lastAge(rates)}`;
    const reason = `The issue age is outside ${table.name}, which has ages ${ages}. Mend the age, or use another table.`;
    return new Rejection('age_outside_table', index === 0 ? 'issue_age' : 'issue_age2', reason);
  }
  return new InsuredLives(kind, lives, basis, policy.frequency || 1);
}

/** The longest term that the stated rates describe. A second death is known only as far as a table that stops short. */
function longestTerm(lives: InsuredLives): number {
  const { years } = lives.forTerm();
  if (lives.kind !== 'last_survivor') return years;
  const shortTables = lives.lives
    .map((life) => deathRates(life.rates, life.issueAge))
    .filter((rates) => rates[rates.length - 1] < 1);
  return Math.min(years, ...shortTables.map((rates) => rates.length));
}

export function termPastTable(lives: InsuredLives, policy: ContractTerms): Rejection | undefined {
  const { guaranteed_years = 0, benefit } = policy.productBasis.product;
  if (policy.term === 0 && benefit !== 'annuity') return undefined;
  const longest = policy.term > 0 ? longestTerm(lives) : lives.forLife().years;
  if ((policy.term || policy.deferment + Math.max(1, guaranteed_years)) <= longest) return undefined;
  const advice =
    policy.term > 0 ? 'Shorten the term, or value it as whole life.' : 'Shorten the deferment or the guarantee.';
  return new Rejection('term_past_table', 'term', `The table ends ${longest} years after issue. ${advice}`);
}

/** Who is still covered, and until when: the survivor of two lives, or nobody while an annuity's guarantee runs on. */
export function stillCovered(values: PresentValues, policy: ContractTerms): { values: PresentValues; term: number } {
  const term = policy.term || values.years;
  if (policy.deaths === 0) return { values, term };
  if (policy.deaths === ALL_DEAD)
    return { values: NO_LIFE, term: policy.deferment + (policy.productBasis.product.guaranteed_years ?? 0) };
  const { columns } = values.parts[policy.deaths === 1 ? 1 : 0];
  return { values: columns, term: policy.term || columns.years };
}
