import { type InsuredLives, LIVES } from '../../actuarial/lives.js';
import { METHODS, type MethodName } from '../../actuarial/methods/index.js';
import type { ReserveMethod } from '../../actuarial/methods/method.js';
import type { Risk } from '../../actuarial/products/product.js';
import { Projection } from '../../actuarial/projection/projection.js';
import { isRateFile } from '../../actuarial/rates/rate-table.js';
import { isNetPremium } from '../../basis/approaches.js';
import { type Assumptions, type Basis, hasStatutoryItems } from '../../basis/assumptions.js';
import { withMargins } from '../../basis/margins.js';
import type { CivilDate } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { ContractTerms, Policy } from '../../portfolio/policy.js';
import { contractKey, livesKey, survivalKey, termsKey } from '../../portfolio/policy-coding.js';
import { BonusValuer } from './bonus-valuer.js';
import { bonusCover, grossPremiumValuer, netPremiumValuer } from './build-valuer.js';
import { GrossBasis } from './gross-basis.js';
import type { GrossPremiumValuer } from './gross-premium-valuer.js';
import { buildLives, type MortalityFactors, mortalityFactors, termPastTable } from './insured-lives.js';
import { KnownProducts } from './known-products.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { QuickValuer } from './quick-valuer.js';
import { RateFinder } from './rate-finder.js';
import { SharedValuers } from './shared-valuers.js';
import { unearnedPremiumValuer } from './unearned-premium-valuer.js';
import type { Valuer } from './valuer.js';

/** Any valuer that lasts. Code that treats them differently switches on `approach`, which the compiler holds complete. */
export type FullValuer = NetPremiumValuer | GrossPremiumValuer | typeof unearnedPremiumValuer;

/** What the cache may hold, in rough bytes. Past it, the cache starts again. */
const CACHE_BYTES = 128 * 1024 * 1024;
const BYTES = {
  valuer: 320,
  varyingCover: 5000,
  product: 3000,
  productMonth: 200,
  ratedTable: 30_000,
  single: 6000,
  joint_life: 6000,
  last_survivor: 18_000,
  survival: 2500,
  grossValuer: 700,
};

type Key = number | string;

interface LivesEntry {
  readonly lives: InsuredLives | Rejection;
  readonly valuers: Map<Key, NetPremiumValuer | Rejection>;
}

interface BasisEntry {
  readonly byLives: Map<Key, LivesEntry>;
  /** In its place, if the basis has multipliers or improvement. */
  readonly byFactors: Map<number, Map<Key, LivesEntry>>;
  /** Absent if the basis's policies need the full valuer. */
  quick?: QuickValuer;
  gross?: GrossBasis;
  products?: KnownProducts;
  shared?: SharedValuers;
  scenarios?: Record<Risk | 'bestEstimate', Basis>;
}

/** A policy's key, with one of `count` things that its product adds. */
function joined(key: Key, own: number, count: number): Key {
  return typeof key === 'number' ? key * count + own : `${key} ${own}`;
}

const keyOfLives = (terms: ContractTerms, own = livesKey): Key =>
  joined(own(terms), terms.productBasis.livesNumber, LIVES.length);

/** Lives with the same factors share a map. */
function keyOfFactors({ multipliers, improvement, improvedAtIssue }: MortalityFactors): number {
  return (multipliers.id * 2 ** 20 + improvement.id) * 2 ** 12 + improvedAtIssue;
}

/** Gives each policy its valuer, and keeps what policies can share, within a bound on memory. */
export class Valuers {
  private readonly byBasis = new Map<Basis, BasisEntry>();
  readonly projection = new Projection();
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
    if (!quick || !benefit || policy.vestedBonus !== 0) return this.of(policy, basis);
    const lives = keyOfLives(policy);
    const terms = joined(termsKey(policy), benefit.forLife ? 0 : benefit.onDeath + 2 * benefit.atMaturity, 4);
    if (typeof lives === 'string' || typeof terms === 'string') return this.of(policy, basis);
    let row = quick.table.find(lives + 1, terms);
    if (row < 0) {
      const valuer = this.net(policy, basis, METHODS[basis.method as MethodName], 0);
      if (valuer instanceof Rejection) return valuer;
      const before = quick.table.bytes;
      row = quick.table.add(lives + 1, terms, valuer.contract, valuer.notices);
      this.bytes += quick.table.bytes - before;
      this.keepWithinLimit();
    }
    return quick.moveTo(row, benefit, policy.paidUp);
  }

  of(policy: Policy, basis: Basis = policy.productBasis.basis): FullValuer | Rejection {
    this.keepWithinLimit();
    const { method } = basis;
    if (isNetPremium(method)) {
      const own = this.knownNet(policy, basis, METHODS[method]);
      return policy.vestedBonus === 0 || own instanceof Rejection ? own : this.withBonus(own, policy, basis);
    }
    switch (method) {
      case 'gross_premium':
        return this.knownGross(policy, basis);
      case 'unearned_premium':
        return unearnedPremiumValuer;
    }
  }

  private keepWithinLimit(): void {
    if (this.bytes <= this.limit) return;
    this.byBasis.clear();
    this.bytes = 0;
  }

  private knownNet(policy: Policy, basis: Basis, method: ReserveMethod): NetPremiumValuer | Rejection {
    const { lives, valuers } = this.livesOf(policy, basis);
    // A net premium is set at issue, so it needs the rates of every year.
    const byFile = isRateFile(basis.multipliers) || isRateFile(policy.productBasis.product.death_benefits);
    const missing =
      byFile &&
      !(lives instanceof Rejection) &&
      new RateFinder(policy, true).findForLives(basis, policy.term || lives.years).missing;
    if (missing) return missing;
    // The gross premium per unit sum assured, where the benefits depend on it.
    const ratio = policy.productBasis.refunds ? Number(policy.refundUnit) / Number(policy.sumAssured) : 0;
    const key = ratio === 0 ? contractKey(policy) : `${contractKey(policy)} ${ratio}`;
    let valuer = valuers.get(key);
    if (valuer === undefined) {
      valuer = this.net(policy, basis, method, ratio);
      valuers.set(key, valuer);
      this.bytes += BYTES.valuer + (valuer instanceof NetPremiumValuer && valuer.varying ? BYTES.varyingCover : 0);
    }
    return valuer;
  }

  private withBonus(own: NetPremiumValuer, policy: Policy, basis: Basis): NetPremiumValuer | Rejection {
    const { lives, valuers } = this.livesOf(policy, basis);
    const key = `bonus ${contractKey(policy)}`;
    let bonus = valuers.get(key);
    if (bonus === undefined) {
      bonus = bonusCover(lives as InsuredLives, policy, basis, this.tables[basis.table]);
      valuers.set(key, bonus);
      this.bytes += BYTES.valuer;
    }
    return bonus instanceof Rejection ? bonus : new BonusValuer(own, bonus, basis.interim);
  }

  private net(terms: Policy, basis: Basis, method: ReserveMethod, ratio: number): NetPremiumValuer | Rejection {
    const lives = this.livesFor(terms, basis);
    return lives instanceof Rejection
      ? lives
      : netPremiumValuer(lives, terms, basis, method, ratio, this.tables[basis.table]);
  }

  private entryOf(basis: Basis): BasisEntry {
    let entry = this.byBasis.get(basis);
    if (entry === undefined) {
      const plain =
        isNetPremium(basis.method) &&
        basis.interim === 'interpolated' &&
        !hasStatutoryItems(basis) &&
        basis.multipliers === undefined;
      const quick = plain
        ? new QuickValuer(basis, [this.valuationDate, this.openingDate], (policy) => this.of(policy, basis) as Valuer)
        : undefined;
      entry = { byLives: new Map(), byFactors: new Map(), quick };
      this.byBasis.set(basis, entry);
    }
    return entry;
  }

  private livesOf(terms: Policy, basis: Basis): LivesEntry {
    const known = this.entryOf(basis);
    const factors = mortalityFactors(terms, basis);
    let byLives = factors ? known.byFactors.get(keyOfFactors(factors)) : known.byLives;
    if (byLives === undefined) {
      byLives = new Map();
      known.byFactors.set(keyOfFactors(factors as MortalityFactors), byLives);
    }
    const projects = basis.method === 'gross_premium';
    const key = keyOfLives(terms, projects ? survivalKey : livesKey);
    let entry = byLives.get(key);
    if (entry === undefined) {
      entry = { lives: buildLives(terms, basis, this.tables[basis.table], factors), valuers: new Map() };
      byLives.set(key, entry);
      const { lives } = terms.productBasis.product;
      this.bytes += projects ? (BYTES.survival * BYTES[lives]) / BYTES.single : BYTES[lives];
      if (typeof key !== 'number') this.bytes += BYTES.ratedTable;
    }
    return entry;
  }

  /** The lives, if their table lasts for the term. */
  private livesFor(terms: Policy, basis: Basis): InsuredLives | Rejection {
    const { lives } = this.livesOf(terms, basis);
    return lives instanceof Rejection ? lives : (termPastTable(lives, terms) ?? lives);
  }

  private knownGross(policy: Policy, basis: Basis): GrossPremiumValuer | Rejection {
    const entry = this.entryOf(basis);
    entry.shared ??= new SharedValuers(basis);
    const known = entry.shared.get(policy);
    if (known) return known;
    entry.products ??= new KnownProducts(basis);
    const valuer = basis.margins
      ? this.withBestEstimate(policy, basis, entry.products)
      : this.gross(policy, basis, entry.products);
    if (!(valuer instanceof Rejection) && entry.shared.add(policy, valuer))
      this.bytes += BYTES.grossValuer * (basis.margins ? 2 : 1);
    return valuer;
  }

  private withBestEstimate(terms: Policy, basis: Basis, products: KnownProducts): GrossPremiumValuer | Rejection {
    const entry = this.entryOf(basis);
    entry.scenarios ??= {
      bestEstimate: { ...basis, margins: undefined },
      death: withMargins(basis, 'death'),
      survival: withMargins(basis, 'survival'),
    };
    const best = this.gross(terms, entry.scenarios.bestEstimate, products);
    if (best instanceof Rejection) return best;
    const adverse = this.gross(terms, entry.scenarios[terms.productBasis.kind.risk], products);
    if (adverse instanceof Rejection) return adverse;
    adverse.bestEstimate = best;
    adverse.notices = best.notices;
    return adverse;
  }

  private gross(terms: Policy, basis: Basis, products: KnownProducts): GrossPremiumValuer | Rejection {
    const lives = this.livesFor(terms, basis);
    if (lives instanceof Rejection) return lives;
    const { surrenderBasis } = terms.productBasis.product;
    const priced = surrenderBasis && this.knownNet(terms, surrenderBasis, METHODS[surrenderBasis.method as MethodName]);
    if (priced instanceof Rejection) return priced;
    const entry = this.entryOf(basis);
    entry.gross ??= new GrossBasis(basis, this.valuationDate, this.projection, products);
    const known = products.size;
    const valuer = grossPremiumValuer(lives, terms, entry.gross, this.tables[basis.table], priced?.contract);
    if (products.size > known) this.bytes += BYTES.product + terms.months * BYTES.productMonth;
    return valuer;
  }
}
