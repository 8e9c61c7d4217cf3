import { claimMonth } from './claims.js';
import { type Continuation, Cover } from './cover.js';
import { FRACTIONAL_RULES } from './fractional.js';
import { instalmentValue, monthsWithin } from './instalments.js';
import { type Interest, interestAt } from './interest.js';
import type { InsuredLives } from './lives.js';
import type { Commutation, PresentValues } from './present-values.js';
import { isGuaranteed, type PolicyTerms, type ProductBenefits } from './products/product.js';

/** The same on every status: a policy year's death benefits, and how they are discounted. */
interface DeathYear {
  /** Σ b·d/12 over its months, where d discounts that month's claims; and Σ d/12. */
  readonly weighted: number;
  readonly level: number;
}

/**
 * Cover whose benefits vary over its term, or whose terms are not whole years. B(t) is built backwards on each status:
 * the year's claims and annuity payments, then what the survivors are paid and still owed.
 */
export class VaryingCover extends Cover {
  readonly months: number;
  readonly premiumMonths: number;
  private readonly interest: Interest;
  private readonly deathYears: DeathYear[] = [];
  private readonly byDuration: number[];

  /** `premiumRatio` is the gross premium per unit sum assured, which a return of premium pays back. */
  constructor(
    lives: InsuredLives,
    readonly pays: ProductBenefits,
    private readonly terms: PolicyTerms,
    private readonly premiumRatio: number,
    continuation?: Continuation,
  ) {
    const atMaturity = pays.atMaturity + premiumRatio * pays.refundAtMaturity;
    const years = [terms.months, terms.premiumMonths].map((months) => Math.ceil(months / 12));
    super(lives, { onDeath: 1, atMaturity, forLife: terms.months === 0 }, years[0], years[1], continuation);
    this.months = Math.min(terms.months || 12 * this.term, 12 * this.term);
    this.premiumMonths = Math.min(terms.premiumMonths || this.months, this.months);
    this.interest = interestAt(lives.conventions.interest);
    this.byDuration = new Array(this.term + 1).fill(0);
    for (const { sign, columns } of this.values.parts) {
      let owed = 0;
      for (let t = this.term - 1; t >= 0; t--) {
        owed = t < columns.years ? this.yearValue(columns, t, owed) : this.guaranteed(t);
        this.byDuration[t] += sign * owed;
      }
    }
  }

  override continuedBy(values: PresentValues, term: number): Cover {
    return new VaryingCover(this.lives, this.pays, this.terms, this.premiumRatio, {
      values,
      term,
      netPremium: this.netPremium,
    });
  }

  override benefits(t: number): number {
    return this.byDuration[t] ?? 0;
  }

  override annuityDue(t: number, k: number): number {
    return this.annuityWithin(this.premiumMonths, t, k);
  }

  override upkeepAnnuity(t: number, k = this.term - t): number {
    return this.annuityWithin(this.months, t, k);
  }

  override claims(t: number): number {
    return this.values.parts.reduce((sum, { sign, columns }) => sum + sign * this.claimsOn(columns, t), 0);
  }

  /** Everything that the first year pays, so that preliminary term still leaves V₁ at zero. */
  override get firstYearCost(): number {
    return this.values.parts.reduce((sum, { sign, columns }) => sum + sign * this.yearValue(columns, 0, 0), 0);
  }

  onDeath(month: number): number {
    return this.pays.onDeath(month) + this.premiumRatio * this.pays.refundOnDeath(month);
  }

  /** Paid at the end of policy year t+1, unless that is the last. */
  staged(t: number): number {
    return t + 1 < this.term ? this.pays.onSurvival(t + 1) : 0;
  }

  /** The annuity payments still certain at t, once they have begun. */
  guaranteed(t: number): number {
    if (!isGuaranteed(this.pays.annuity, t)) return 0;
    return this.certainPayments() + this.interest.discount * this.guaranteed(t + 1);
  }

  /** What a death in policy year t+1 leaves owing at its end. */
  leftOnDeath(t: number): number {
    return this.guaranteed(t) > 0 ? this.guaranteed(t + 1) : 0;
  }

  /** A year's annuity payments, if nobody dies. */
  certainPayments(): number {
    const { frequency = 1, inArrears = false } = this.pays.annuity ?? {};
    return instalmentValue(this.interest.discount, 0, frequency, 12, inArrears);
  }

  /** The annuity payments of policy year t+1. In arrears, each comes one period later: a − (1 − E)/m. */
  paymentsOn({ status, years }: Commutation, t: number): number {
    const { annuity } = this.pays;
    if (!annuity || t < annuity.from) return 0;
    if (t < annuity.certainUntil) return this.certainPayments();
    if (t >= years) return 0;
    const due = FRACTIONAL_RULES[this.lives.conventions.fractional](this.interest, annuity.frequency)(status, t);
    const delay = annuity.inArrears ? (1 - this.interest.discount * status.survival[t]) / annuity.frequency : 0;
    // Woolhouse's third term overshoots at a table's very last ages.
    return Math.max(0, due - delay);
  }

  private yearValue(columns: Commutation, t: number, owedNext: number): number {
    const length = monthsWithin(this.months, t) / 12;
    const deaths = length * (1 - columns.status.survival[t]);
    const lump = t + 1 === this.term ? this.benefit.atMaturity : this.staged(t);
    const atEnd = (1 - deaths) * (lump + owedNext) + deaths * this.leftOnDeath(t);
    return this.claimsOn(columns, t) + this.paymentsOn(columns, t) + this.interest.discount ** length * atEnd;
  }

  /** A whole year is A(t,1) times its average benefit; a short one is summed by month. */
  private claimsOn(columns: Commutation, t: number): number {
    if (t >= columns.years) return 0;
    this.deathYears[t] ??= this.deathYear(t);
    const { weighted, level } = this.deathYears[t];
    return monthsWithin(this.months, t) === 12
      ? (columns.insurance(t, 1) * weighted) / level
      : (1 - columns.status.survival[t]) * weighted;
  }

  private deathYear(t: number): DeathYear {
    const { force } = this.interest;
    const months = monthsWithin(this.months, t);
    const withinMonth = force === 0 ? 1 : (-12 * Math.expm1(-force / 12)) / force;
    let [weighted, level] = [0, 0];
    for (let r = 0; r < months; r++) {
      const paid = claimMonth(this.lives.conventions.claims, this.lives.frequency, r, months);
      const discount =
        (paid === undefined ? withinMonth * Math.exp((-force * r) / 12) : Math.exp((-force * paid) / 12)) / 12;
      weighted += this.onDeath(12 * t + r) * discount;
      level += discount;
    }
    return { weighted, level };
  }

  /** Whole years by the basis's rule, then the instalments of a last short year with deaths uniform. */
  private annuityWithin(months: number, t: number, k: number): number {
    const whole = Math.floor(months / 12) - t;
    let value = this.values.annuityDue(t, Math.min(k, whole));
    if (months % 12 === 0 || whole < 0 || k <= whole) return value;
    for (const { sign, columns } of this.values.parts) {
      const q = 1 - (columns.status.survival[t + whole] ?? 0);
      value +=
        sign *
        columns.endowment(t, whole) *
        instalmentValue(this.interest.discount, q, this.lives.frequency, months % 12);
    }
    return value;
  }
}
