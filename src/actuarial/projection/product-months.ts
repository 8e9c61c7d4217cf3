import { monthsWithin } from '../instalments.js';
import { benefitsOf, type Design, isUnitLinked } from '../products/index.js';
import type { PolicyTerms, ProductBenefits } from '../products/product.js';

/**
 * What is paid on each event of one policy month, as a share of the sum assured unless it says otherwise.
 * The amounts start as NaN, so that one left unset stops the run, and so that V8 keeps them all as floats.
 */
export class ProductMonth {
  /** At its start: a share of the yearly premium, and an annuity in advance. */
  premium = Number.NaN;
  inAdvance = Number.NaN;
  onDeath = Number.NaN;
  /** In yearly premiums. */
  refundOnDeath = Number.NaN;
  /** At its end: a staged benefit, or an annuity in arrears. The maturity is apart. */
  onSurvival = Number.NaN;
  /** 1 if a policy can lapse at its end: for a surrender value, and even without one. Otherwise 0. */
  maySurrender = Number.NaN;
  mayLapse = Number.NaN;
  /** How many months from this one, within the policy year, pay the same on death, survival and lapse. */
  likeMonths = 1;
  /** Something falls at the start of one of those months. */
  anyAtStart = false;
}

export type ProductYear = readonly ProductMonth[];

/** The years that have been met, by what they pay. One copy for all the products stays in the processor's cache. */
export type KnownYears = Map<string, ProductYear>;
const MOST_KNOWN = 2000;

const AT_START = ['premium', 'inAdvance'] as const;
const FOUND_LATER = ['likeMonths', 'anyAtStart'];
const AMOUNTS = Object.keys(new ProductMonth()).filter((name) => !FOUND_LATER.includes(name)) as (keyof ProductMonth)[];
const AFTER_START = AMOUNTS.filter((name) => !AT_START.some((other) => other === name));

function alike(names: typeof AMOUNTS, first: ProductMonth, second: ProductMonth): boolean {
  return names.every((name) => first[name] === second[name]);
}

function findStretches(year: ProductYear): void {
  for (let r = year.length - 1; r >= 0; r--) {
    const [month, next] = [year[r], year.at(r + 1)];
    month.anyAtStart = AT_START.some((name) => month[name] > 0);
    if (!next || !alike(AFTER_START, month, next)) continue;
    month.likeMonths += next.likeMonths;
    month.anyAtStart ||= next.anyAtStart;
  }
}

/** `by_year` is how runs under the first rules were made: anyone could lapse in a year with a regular premium. */
export type LapseRule = 'by_month' | 'by_year' | 'never';

/** A product on one set of terms, month by month, whatever the lives and amounts. */
export class ProductMonths {
  readonly benefits: ProductBenefits;
  /** The months in which premiums fall due, even if they are waived. */
  readonly paying: number;
  private readonly lasting: number;
  readonly frequency: number;
  /** In the years met so far, a death costs the same in each month of a year, and returns no premium. */
  isLevelByYear = true;
  private readonly single: boolean;
  private readonly hasFund: boolean;
  private readonly years: ProductYear[] = [];
  /** By its length: cover whose premiums stop only because the table ends. */
  private readonly cutShort: ProductYear[][] = [];

  constructor(
    design: Design,
    terms: PolicyTerms,
    readonly lapseRule: LapseRule,
    private readonly known: KnownYears = new Map(),
  ) {
    this.benefits = benefitsOf(design, terms);
    this.lasting = terms.months || Number.POSITIVE_INFINITY;
    this.paying = terms.paidUp && !terms.waived ? 0 : terms.premiumMonths || this.lasting;
    this.frequency = terms.frequency || 1;
    this.single = terms.frequency === 0;
    this.hasFund = isUnitLinked(design);
  }

  /** The policy years of cover that ends after `count` of them, each as its months. Later ones may follow. */
  firstYears(count: number): readonly ProductYear[] {
    while (this.years.length < count) this.years.push(this.year(this.years.length, this.paying));
    if (this.paying <= 12 * count) return this.years;
    this.cutShort[count] ??= [...this.years.slice(0, count - 1), this.year(count - 1, 12 * count)];
    return this.cutShort[count];
  }

  private year(t: number, paying: number): ProductYear {
    const year: ProductMonth[] = [];
    for (let r = 0; r < monthsWithin(this.lasting, t); r++) year.push(this.month(t, r, paying));
    this.isLevelByYear &&= year.every((pays) => pays.onDeath === year[0].onDeath && pays.refundOnDeath === 0);
    const before = this.years.at(-1) ?? [];
    if (year.length === before.length && year.every((month, r) => alike(AMOUNTS, month, before[r]))) return before;
    findStretches(year);
    if (this.known.size >= MOST_KNOWN) return year;
    const key = year.map(Object.values).join();
    if (!this.known.has(key)) this.known.set(key, year);
    return this.known.get(key) ?? year;
  }

  private month(t: number, r: number, paying: number): ProductMonth {
    const { benefits } = this;
    const { annuity } = benefits;
    const month = 12 * t + r;
    const matures = month + 1 === this.lasting;
    const inPayment = annuity !== undefined && t >= annuity.from;
    const annuityDue = inPayment ? instalmentAt(annuity.inArrears ? r + 1 : r, annuity.frequency) : 0;
    const staged = r === 11 && !matures ? benefits.onSurvival(t + 1) : 0;
    const pays = new ProductMonth();
    pays.premium = month < paying ? instalmentAt(r, this.frequency) : 0;
    pays.inAdvance = annuity?.inArrears ? 0 : annuityDue;
    pays.onDeath = benefits.onDeath(month);
    pays.refundOnDeath = benefits.refundOnDeath(month);
    pays.onSurvival = staged + (annuity?.inArrears ? annuityDue : 0);
    // Nobody gives up an annuity in payment, or a policy that costs nothing more and pays nothing for it.
    pays.maySurrender = Number(!matures && !inPayment && this.lapseRule !== 'never');
    pays.mayLapse = pays.maySurrender * Number(this.hasFund || this.owesMore(month, paying));
    return pays;
  }

  /** A premium falls due at the end of this month, or later. */
  private owesMore(month: number, paying: number): boolean {
    if (this.lapseRule === 'by_year') return month - (month % 12) < paying && !this.single;
    const step = 12 / this.frequency;
    return step * Math.ceil((month + 1) / step) < paying;
  }
}

/** Of 1 a year in m parts, what falls due r months into the year. */
function instalmentAt(r: number, m: number): number {
  return (r * m) % 12 === 0 ? 1 / m : 0;
}
