import { type InsuredLives, LIVES } from '../../actuarial/lives.js';
import { METHODS, type MethodName } from '../../actuarial/methods/index.js';
import type { ReserveMethod } from '../../actuarial/methods/method.js';
import type { Risk } from '../../actuarial/products/product.js';
import { Projection } from '../../actuarial/projection/projection.js';
import { isNetPremium } from '../../basis/approaches.js';
import { type Assumptions, type Basis, hasStatutoryItems } from '../../basis/assumptions.js';
import { withMargins } from '../../basis/margins.js';
import type { CivilDate } from '../../calendar/dates.js';
import { Rejection } from '../../portfolio/outcomes.js';
import type { ContractTerms, Policy } from '../../portfolio/policy.js';
import { contractKey, livesKey, termsKey } from '../../portfolio/policy-coding.js';
import { grossPremiumValuer, netPremiumValuer } from './build-valuer.js';
import { GrossBasis } from './gross-basis.js';
import type { GrossPremiumValuer } from './gross-premium-valuer.js';
import { buildLives, termPastTable } from './insured-lives.js';
import { NetPremiumValuer } from './net-premium-valuer.js';
import { QuickValuer } from './quick-valuer.js';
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
};

type Key = number | string;

interface LivesEntry {
  readonly lives: InsuredLives | Rejection;
  readonly valuers: Map<Key, NetPremiumValuer | Rejection>;
}

interface BasisEntry {
  readonly byLives: Map<Key, LivesEntry>;
  /** Absent if the basis's policies need the full valuer. */
  quick?: QuickValuer;
  gross?: GrossBasis;
  scenarios?: Record<Risk | 'bestEstimate', Basis>;
}

/** A policy's key, with one of `count` things that its product adds. */
function joined(key: Key, own: number, count: number): Key {
  return typeof key === 'number' ? key * count + own : `${key} ${own}`;
}

const keyOfLives = (terms: ContractTerms): Key => joined(livesKey(terms), terms.productBasis.livesNumber, LIVES.length);

/** Gives each policy its valuer, and keeps what policies can share, within a bound on memory. */
export class Valuers {
  private readonly byBasis = new Map<Basis, BasisEntry>();
  private readonly projection = new Projection();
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
    if (!quick || !benefit) return this.of(policy, basis);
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
    if (isNetPremium(method)) return this.knownNet(policy, basis, METHODS[method]);
    switch (method) {
      case 'gross_premium':
        return basis.margins ? this.withBestEstimate(policy, basis) : this.gross(policy, basis);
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
    const { valuers } = this.livesOf(policy, basis);
    // The gross premium per unit sum assured, where the benefits depend on it.
    const ratio = policy.productBasis.refunds ? Number(policy.grossPremium) / Number(policy.sumAssured) : 0;
    const key = ratio === 0 ? contractKey(policy) : `${contractKey(policy)} ${ratio}`;
    let valuer = valuers.get(key);
    if (valuer === undefined) {
      valuer = this.net(policy, basis, method, ratio);
      valuers.set(key, valuer);
      this.bytes += BYTES.valuer + (valuer instanceof NetPremiumValuer && valuer.varying ? BYTES.varyingCover : 0);
    }
    return valuer;
  }

  private net(terms: ContractTerms, basis: Basis, method: ReserveMethod, ratio: number): NetPremiumValuer | Rejection {
    const lives = this.livesFor(terms, basis);
    return lives instanceof Rejection
      ? lives
      : netPremiumValuer(lives, terms, basis, method, ratio, this.tables[basis.table]);
  }

  private entryOf(basis: Basis): BasisEntry {
    let entry = this.byBasis.get(basis);
    if (entry === undefined) {
      const plain = isNetPremium(basis.method) && basis.interim === 'interpolated' && !hasStatutoryItems(basis);
      const quick = plain
        ? new QuickValuer(basis, [this.valuationDate, this.openingDate], (policy) => this.of(policy, basis) as Valuer)
        : undefined;
      entry = { byLives: new Map(), quick };
      this.byBasis.set(basis, entry);
    }
    return entry;
  }

  private livesOf(terms: ContractTerms, basis: Basis): LivesEntry {
    const { byLives } = this.entryOf(basis);
    const key = keyOfLives(terms);
    let entry = byLives.get(key);
    if (entry === undefined) {
      entry = { lives: buildLives(terms, basis, this.tables[basis.table]), valuers: new Map() };
      byLives.set(key, entry);
      this.bytes += BYTES[terms.productBasis.product.lives] + (typeof key === 'number' ? 0 : BYTES.ratedTable);
    }
    return entry;
  }

  /** The lives, if their table lasts for the term. */
  private livesFor(terms: ContractTerms, basis: Basis): InsuredLives | Rejection {
    const { lives } = this.livesOf(terms, basis);
    return lives instanceof Rejection ? lives : (termPastTable(lives, terms) ?? lives);
  }

  private withBestEstimate(terms: ContractTerms, basis: Basis): GrossPremiumValuer | Rejection {
    const entry = this.entryOf(basis);
    entry.scenarios ??= {
      bestEstimate: { ...basis, margins: undefined },
      death: withMargins(basis, 'death'),
      survival: withMargins(basis, 'survival'),
    };
    const best = this.gross(terms, entry.scenarios.bestEstimate);
    if (best instanceof Rejection) return best;
    const adverse = this.gross(terms, entry.scenarios[terms.productBasis.kind.risk]);
    if (adverse instanceof Rejection) return adverse;
    adverse.bestEstimate = best;
    adverse.notices = best.notices;
    return adverse;
  }

  private gross(terms: ContractTerms, basis: Basis): GrossPremiumValuer | Rejection {
    const lives = this.livesFor(terms, basis);
    if (lives instanceof Rejection) return lives;
    const entry = this.entryOf(basis);
    entry.gross ??= new GrossBasis(basis, this.valuationDate, this.projection);
    const known = entry.gross.size;
    const valuer = grossPremiumValuer(lives, terms, entry.gross, this.tables[basis.table]);
    if (entry.gross.size > known) this.bytes += BYTES.product + terms.months * BYTES.productMonth;
    return valuer;
  }
}
