import { BENEFITS } from '../actuarial/benefits.js';
import { Contract } from '../actuarial/contract.js';
import { Cover } from '../actuarial/cover.js';
import { InsuredLives, LIVES, type Life } from '../actuarial/lives.js';
import { METHODS } from '../actuarial/methods/index.js';
import { deathRates, lastAge, type MortalityTable, ratesOf, youngestIssueAge } from '../actuarial/mortality-table.js';
import type { Assumptions, Basis } from '../basis/assumptions.js';
import { Rejection } from '../portfolio/outcomes.js';
import type { Policy } from '../portfolio/policy.js';

/** What the cache may hold, in rough bytes. Past it, the cache starts again. */
const CACHE_BYTES = 64 * 1024 * 1024;
const CONTRACT_BYTES = 320;
const LIVES_BYTES = { single: 6000, joint_life: 6000, last_survivor: 18_000 };
/** Ages and terms above this are outside every table, and share one key. */
const YEARS = 255;

interface LivesEntry {
  readonly lives: InsuredLives | Rejection;
  readonly contracts: Map<number, Contract | Rejection>;
}

/** Builds each distinct contract once, within a bound on memory. */
export class Contracts {
  private readonly byBasis = new Map<Basis, Map<number, LivesEntry>>();
  private bytes = 0;

  constructor(
    private readonly tables: Assumptions['tables'],
    private readonly limit = CACHE_BYTES,
  ) {}

  of(policy: Policy, basis: Basis = policy.on.basis): Contract | Rejection {
    if (this.bytes > this.limit) {
      this.byBasis.clear();
      this.bytes = 0;
    }
    const { lives, contracts } = this.livesOf(policy, basis);
    if (lives instanceof Rejection) return lives;
    const terms = Math.min(policy.term, YEARS) * 256 + Math.min(policy.premiumTerm, YEARS);
    const key = (policy.on.number * 65_536 + terms) * 2 + (policy.paidUp ? 1 : 0);
    let contract = contracts.get(key);
    if (contract === undefined) {
      contract = buildContract(lives, policy, basis);
      contracts.set(key, contract);
      this.bytes += CONTRACT_BYTES;
    }
    return contract;
  }

  private livesOf(policy: Policy, basis: Basis): LivesEntry {
    let entries = this.byBasis.get(basis);
    if (entries === undefined) {
      entries = new Map();
      this.byBasis.set(basis, entries);
    }
    const kind = policy.on.product.lives;
    const first = Math.min(policy.issueAge, YEARS) * 2 + (policy.sex === 'F' ? 1 : 0);
    const second = Math.min(policy.issueAge2, YEARS) * 2 + (policy.sex2 === 'F' ? 1 : 0);
    const key = ((LIVES.indexOf(kind) * 512 + second) * 512 + first) * 16 + (policy.frequency || 1);
    let entry = entries.get(key);
    if (entry === undefined) {
      entry = { lives: buildLives(policy, basis, this.tables[basis.table]), contracts: new Map() };
      entries.set(key, entry);
      this.bytes += LIVES_BYTES[kind];
    }
    return entry;
  }
}

function buildLives(policy: Policy, basis: Basis, table: MortalityTable): InsuredLives | Rejection {
  const kind = policy.on.product.lives;
  const lives: Life[] = [{ rates: ratesOf(table, policy.sex), issueAge: policy.issueAge }];
  if (kind !== 'single') lives.push({ rates: ratesOf(table, policy.sex2), issueAge: policy.issueAge2 });
  for (const [index, { rates, issueAge }] of lives.entries()) {
    if (deathRates(rates, issueAge).length > 0) continue;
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

function buildContract(lives: InsuredLives, policy: Policy, basis: Basis): Contract | Rejection {
  if (policy.term > 0 && policy.term > longestTerm(lives)) {
    const reason = `The table ends ${longestTerm(lives)} years after issue. Shorten the term, or value it as whole life.`;
    return new Rejection('term_past_table', 'term', reason);
  }
  const cover = new Cover(lives, BENEFITS[policy.on.product.benefit], policy.term, policy.premiumTerm);
  const funding = METHODS[basis.method].fund(cover, basis);
  if (cover.firstYearAnnuity > 0 && Number.isFinite(funding.firstYearPremium + funding.renewalPremium)) {
    return new Contract(cover, funding, policy.paidUp);
  }
  const reason = `Mortality at this age is too high for ${basis.fractional} to give a premium. Mend the age, or use fractional: udd.`;
  return new Rejection('not_computable', 'issue_age', reason);
}
