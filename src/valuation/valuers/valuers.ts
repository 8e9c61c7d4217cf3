import { BENEFITS, type BenefitName } from '../../actuarial/benefits.js';
import { Contract } from '../../actuarial/contract.js';
import { Cover } from '../../actuarial/cover.js';
import type { InsuredLives } from '../../actuarial/lives.js';
import { METHODS, type MethodName } from '../../actuarial/methods/index.js';
import { benefitsOf, isLevel, surrenderScale } from '../../actuarial/products/index.js';
import { Projection } from '../../actuarial/projection/projection.js';
import { VaryingCover } from '../../actuarial/varying-cover.js';
import { type Assumptions, type Basis, hasStatutoryItems } from '../../basis/assumptions.js';
import type { CivilDate } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { Policy } from '../../portfolio/policy.js';
import { GrossBasis, survivalIsRisk, withMargins } from './gross-basis.js';
import { GrossPremiumValuer } from './gross-premium-valuer.js';
import { buildLives, stillCovered, termPastTable } from './insured-lives.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { QuickValuer } from './quick-valuer.js';
import { unearnedPremiumValuer } from './unearned-premium-valuer.js';
import type { Valuer } from './valuer.js';

/** What the cache may hold, in rough bytes. Past it, the cache starts again. */
const CACHE_BYTES = 128 * 1024 * 1024;
const BYTES = { level: 320, varying: 5000, unitYears: 30_000, single: 6000, joint_life: 6000, last_survivor: 18_000 };
/** Ages and terms above this are outside every table, and share one key. */
const YEARS = 255;

interface LivesEntry {
  readonly lives: InsuredLives | Rejection;
  readonly valuers: Map<number | string, Valuer | Rejection>;
}

interface BasisEntry {
  readonly byLives: Map<number | string, LivesEntry>;
  /** Absent if the basis's policies need the full valuer. */
  quick?: QuickValuer;
  gross?: GrossBasis;
  /** The best estimate, then with margins for death cover, then with margins for survival benefits. */
  scenarios?: Basis[];
}

/** Builds a valuer once for each distinct contract, within a bound on memory. */
export class Valuers {
  private readonly byBasis = new Map<Basis, BasisEntry>();
  private bytes = 0;

  constructor(
    private readonly tables: Assumptions['tables'],
    private readonly valuationDate: CivilDate,
    private readonly openingDate = 0,
    private readonly limit = CACHE_BYTES,
  ) {}

  /** As `of`, but the valuer is good only until the next call for the same basis. */
  borrow(policy: Policy, basis: Basis = policy.productBasis.basis): Valuer | Rejection {
    const { quick } = this.entryOf(basis);
    const { levelBenefit: benefit } = policy.productBasis;
    if (!quick || !benefit || policy.unusual || policy.extraMortality !== 0 || policy.extraMortality2 !== 0)
      return this.of(policy, basis);
    const lives = livesKey(policy);
    const terms = 4 * yearsKey(policy) + (benefit.forLife ? 0 : benefit.onDeath + 2 * benefit.atMaturity);
    let row = quick.table.find(lives, terms);
    if (row < 0) {
      const valuer = this.build(policy, basis);
      if (!(valuer instanceof NetPremiumValuer)) return valuer;
      const before = quick.table.bytes;
      row = quick.table.add(lives, terms, valuer.contract, valuer.notices);
      this.bytes += quick.table.bytes - before;
      this.keepWithinLimit();
    }
    return quick.moveTo(row, benefit, policy.paidUp);
  }

  of(policy: Policy, basis: Basis = policy.productBasis.basis): Valuer | Rejection {
    if (basis.method === 'unearned_premium') return unearnedPremiumValuer;
    this.keepWithinLimit();
    const { valuers } = this.livesOf(policy, basis);
    const key = termsKey(policy, basis);
    let valuer = valuers.get(key);
    if (valuer === undefined) {
      valuer = this.build(policy, basis);
      valuers.set(key, valuer);
      this.bytes += BYTES.level;
    }
    return valuer;
  }

  private keepWithinLimit(): void {
    if (this.bytes <= this.limit) return;
    this.byBasis.clear();
    this.bytes = 0;
  }

  private build(policy: Policy, basis: Basis): Valuer | Rejection {
    const { lives } = this.livesOf(policy, basis);
    if (lives instanceof Rejection) return lives;
    const valuer =
      termPastTable(lives, policy) ??
      (basis.method === 'gross_premium' ? this.gross(lives, policy, basis) : this.net(lives, policy, basis));
    if (!(valuer instanceof Rejection)) addNotices(valuer, lives, policy, basis);
    return valuer;
  }

  private entryOf(basis: Basis): BasisEntry {
    let entry = this.byBasis.get(basis);
    if (entry === undefined) {
      const plain = basis.method in METHODS && basis.interim === 'interpolated' && !hasStatutoryItems(basis);
      const quick = plain
        ? new QuickValuer(basis, [this.valuationDate, this.openingDate], (policy) => this.of(policy, basis) as Valuer)
        : undefined;
      entry = { byLives: new Map(), quick };
      this.byBasis.set(basis, entry);
    }
    return entry;
  }

  private livesOf(policy: Policy, basis: Basis): LivesEntry {
    const { byLives } = this.entryOf(basis);
    const kind = policy.productBasis.product.lives;
    const plain = livesKey(policy);
    const standard = policy.extraMortality === 0 && policy.extraMortality2 === 0;
    const key = standard ? plain : `${plain} ${policy.extraMortality} ${policy.extraMortality2}`;
    let entry = byLives.get(key);
    if (entry === undefined) {
      entry = { lives: buildLives(policy, basis, this.tables[basis.table]), valuers: new Map() };
      byLives.set(key, entry);
      this.bytes += BYTES[kind] + (standard ? 0 : BYTES.unitYears);
    }
    return entry;
  }

  private net(lives: InsuredLives, policy: Policy, basis: Basis): Valuer | Rejection {
    const { product } = policy.productBasis;
    const { months, premiumMonths, frequency, deferment, loanRate } = policy;
    const wholeYears = months % 12 === 0 && premiumMonths % 12 === 0;
    if (!wholeYears && basis.interim === 'mean') {
      return new Rejection(
        'not_supported',
        'term_months',
        'A mean reserve needs terms in whole years. Use interim: interpolated.',
      );
    }
    let cover: Cover;
    if (wholeYears && isLevel(product))
      cover = new Cover(lives, BENEFITS[product.benefit as BenefitName], policy.term, policy.premiumTerm);
    else {
      const terms = { months, premiumMonths, frequency, deferment, loanRate };
      cover = new VaryingCover(lives, benefitsOf(product, terms), terms, premiumRatio(policy));
      this.bytes += BYTES.varying;
    }
    const funding = METHODS[basis.method as MethodName].fund(cover, basis);
    if (!(cover.firstYearAnnuity > 0 && Number.isFinite(funding.firstYearPremium + funding.renewalPremium))) {
      const reason = `Mortality at this age is too high for ${basis.fractional} to give a premium. Mend the age, or use fractional: udd.`;
      return new Rejection('not_computable', 'issue_age', reason);
    }
    const contract = new Contract(cover, funding, policy.paidUp);
    if (policy.deaths === 0) return new NetPremiumValuer(contract, basis.interim);
    const { values, term } = stillCovered(cover.values, policy);
    return new NetPremiumValuer(contract.continuedBy(values, term), basis.interim);
  }

  private gross(lives: InsuredLives, policy: Policy, basis: Basis): Valuer | Rejection {
    const entry = this.entryOf(basis);
    const { product } = policy.productBasis;
    if (basis.margins) {
      entry.scenarios ??= [{ ...basis, margins: undefined }, withMargins(basis, false), withMargins(basis, true)];
      const [best, adverse] = [0, survivalIsRisk(product) ? 2 : 1].map((index) =>
        this.of(policy, entry.scenarios?.[index]),
      );
      if (!(adverse instanceof GrossPremiumValuer)) return adverse;
      return best instanceof Rejection ? best : new GrossPremiumValuer(adverse.projection, this.valuationDate, best);
    }
    if (!surrenderScale(product, policy.months)) {
      return new Rejection(
        'not_supported',
        'term',
        `${product.name} has no surrender values for this term. Add its scale.`,
      );
    }
    entry.gross ??= new GrossBasis(basis);
    const known = entry.gross.size;
    const years = entry.gross.yearsFor(policy);
    this.bytes += (entry.gross.size - known) * BYTES.unitYears;
    const { values, term } = stillCovered(policy.term > 0 ? lives.forTerm() : lives.forLife(), policy);
    return new GrossPremiumValuer(
      new Projection(values.parts, term, years, entry.gross.values, basis.expenses),
      this.valuationDate,
    );
  }
}

function addNotices(valuer: Valuer, lives: InsuredLives, policy: Policy, basis: Basis): void {
  if (policy.months === 0 && lives.tableStopsShort) valuer.notices = [['closed_table', basis.table]];
  if (
    basis.method === 'commissioners' &&
    valuer instanceof NetPremiumValuer &&
    valuer.contract.funding.firstYearPremium < 0
  ) {
    valuer.notices = [...valuer.notices, ['negative_alpha', basis.name]];
  }
}

/** The gross premium per unit sum assured, where the benefits depend on it. */
export function premiumRatio({ productBasis, grossPremium, sumAssured }: Policy): number {
  return productBasis.product.return_of_premium ? Number(grossPremium) / Number(sumAssured) : 0;
}

function livesKey(policy: Policy): number {
  const first = Math.min(policy.issueAge, YEARS) * 2 + (policy.sex === 'F' ? 1 : 0);
  const second = Math.min(policy.issueAge2, YEARS) * 2 + (policy.sex2 === 'F' ? 1 : 0);
  return ((policy.productBasis.livesNumber * 512 + second) * 512 + first) * 16 + (policy.frequency || 1);
}

function yearsKey({ term, premiumTerm }: Policy): number {
  return Math.min(term, YEARS) * 256 + Math.min(premiumTerm, YEARS);
}

function termsKey(policy: Policy, basis: Basis): number | string {
  const plain =
    (policy.productBasis.number * 65_536 + yearsKey(policy)) * 4 +
    (policy.paidUp ? 2 : 0) +
    (policy.frequency === 0 ? 1 : 0);
  if (!policy.unusual) return plain;
  const ratio = basis.method === 'gross_premium' ? 0 : premiumRatio(policy);
  return `${plain} ${policy.months} ${policy.premiumMonths} ${policy.deferment} ${policy.loanRate} ${policy.deaths} ${ratio}`;
}
