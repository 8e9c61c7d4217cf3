import { InsuredLives, type Life, type SignedSurvival } from '../../actuarial/lives.js';
import {
  deathRates,
  lastAge,
  type MortalityTable,
  type Rates,
  ratesOf,
  type Sex,
  ultimateRate,
  youngestIssueAge,
} from '../../actuarial/mortality-table.js';
import { NO_LIFE, type PresentValues } from '../../actuarial/present-values.js';
import { inYear } from '../../actuarial/rates/rate-table.js';
import { type YearlyRates, yearlyRates } from '../../actuarial/rates/yearly-rates.js';
import type { Basis } from '../../basis/assumptions.js';
import { adjustedRates } from '../../basis/tables/adjusted.js';
import { yearOf } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import { ALL_DEAD, type ContractTerms, type Policy } from '../../portfolio/policy.js';

/** What multiplies a policy's q in each policy year, where that is more than one number for the whole table. */
export interface MortalityFactors {
  readonly multipliers: YearlyRates;
  readonly improvement: YearlyRates;
  /** The calendar year of issue, less the year that improvement counts from. */
  readonly improvedAtIssue: number;
}

export function mortalityFactors(policy: Policy, { multipliers, improvement }: Basis): MortalityFactors | undefined {
  if (multipliers === undefined && improvement === undefined) return undefined;
  return {
    multipliers: yearlyRates(multipliers ?? 1, policy),
    improvement: yearlyRates(improvement?.rate ?? 0, policy),
    improvedAtIssue: improvement ? yearOf(policy.issueDate) - improvement.from : 0,
  };
}

/** q·multiplier·(1 − rate)^max(0, Y − from), as a table for this one issue age. A closing rate of 1 stays 1. */
function withFactors(
  rates: Rates,
  issueAge: number,
  { multipliers, improvement, improvedAtIssue }: MortalityFactors,
): Rates {
  const level = multipliers.list.length === 1 && improvement.list.every((rate) => rate === 0);
  if (level) return adjustedRates(rates, multipliers.list[0]);
  const ultimate = deathRates(rates, issueAge).map((q, t) => {
    const improved = (1 - inYear(improvement.list, t)) ** Math.max(0, improvedAtIssue + t);
    return q >= 1 ? 1 : Math.min(1, q * inYear(multipliers.list, t) * improved);
  });
  return ultimate.length > 0 ? { firstAge: issueAge, ultimate } : rates;
}

export function buildLives(
  policy: ContractTerms,
  basis: Basis,
  table: MortalityTable,
  factors: MortalityFactors | undefined,
): InsuredLives | Rejection {
  const kind = policy.productBasis.product.lives;
  const life = (sex: Sex, issueAge: number, extra: number): Life => {
    const rates = factors ? withFactors(ratesOf(table, sex), issueAge, factors) : ratesOf(table, sex);
    const scale = (1 + extra) * (basis.mortalityScale ?? 1);
    return { rates: scale === 1 ? rates : adjustedRates(rates, scale), issueAge };
  };
  const lives = [life(policy.sex, policy.issueAge, policy.extraMortality)];
  if (kind !== 'single') lives.push(life(policy.sex2, policy.issueAge2, policy.extraMortality2));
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
  const { years } = lives;
  if (lives.kind !== 'last_survivor') return years;
  const shortTables = lives.lives
    .map((life) => deathRates(life.rates, life.issueAge))
    .filter((rates) => rates[rates.length - 1] < 1);
  return Math.min(years, ...shortTables.map((rates) => rates.length));
}

export function termPastTable(lives: InsuredLives, policy: ContractTerms): Rejection | undefined {
  const { guaranteed_years = 0, benefit } = policy.productBasis.product;
  if (policy.term === 0 && benefit !== 'annuity') return undefined;
  const longest = policy.term > 0 ? longestTerm(lives) : lives.years;
  if ((policy.term || policy.deferment + Math.max(1, guaranteed_years)) <= longest) return undefined;
  const advice =
    policy.term > 0 ? 'Shorten the term, or value it as whole life.' : 'Shorten the deferment or the guarantee.';
  return new Rejection('term_past_table', 'term', `The table ends ${longest} years after issue. ${advice}`);
}

/** Who is still covered, and until when: the survivor of two lives, or nobody while an annuity's guarantee runs on. */
export function stillCovered(values: PresentValues, policy: ContractTerms): { values: PresentValues; term: number } {
  const term = policy.term || values.years;
  if (policy.deaths === 0) return { values, term };
  if (policy.deaths === ALL_DEAD) return { values: NO_LIFE, term: guaranteeEnd(policy) };
  const { columns } = values.parts[policy.deaths === 1 ? 1 : 0];
  return { values: columns, term: policy.term || columns.years };
}

const NOBODY: readonly SignedSurvival[] = [{ sign: 1, survival: [] }];

/** As `stillCovered`, for a projection. */
export function stillSurviving(
  lives: InsuredLives,
  policy: ContractTerms,
): { statuses: readonly SignedSurvival[]; term: number } {
  if (policy.deaths === ALL_DEAD) return { statuses: NOBODY, term: guaranteeEnd(policy) };
  const all = lives.survival(policy.term === 0);
  if (policy.deaths === 0) return { statuses: all, term: policy.term || lives.years };
  const survivor = all[policy.deaths === 1 ? 1 : 0];
  return { statuses: [survivor], term: policy.term || survivor.survival.length };
}

function guaranteeEnd({ deferment, productBasis }: ContractTerms): number {
  return deferment + (productBasis.product.guaranteed_years ?? 0);
}
