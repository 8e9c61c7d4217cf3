import type { DiscountedProjection } from './discounted-projection.js';
import { ColumnSums } from './lines.js';

/** One policy's expected cash flows by year from the valuation date. A death counts in its year, whenever it is paid. */
export class YearlyFlows {
  /** The first `length` are in use. A close fills the same ones for every policy. */
  readonly years: ColumnSums[] = [];
  length = 0;
  value = 0;
  premiumsValue = 0;
  /** Σ present value × the months until it is paid: of all the flows, and of the premiums. */
  timedValue = 0;
  timedPremiumsValue = 0;

  clear(): this {
    this.length = this.value = this.premiumsValue = this.timedValue = this.timedPremiumsValue = 0;
    return this;
  }

  use(years: number): void {
    while (this.years.length < years) this.years.push(new ColumnSums());
    this.length = years;
  }

  /** Adds a projection that starts at the valuation date, times `sign`. Returns its own present value. */
  add(discounted: DiscountedProjection, sign: number): number {
    const years = Math.ceil(discounted.projection.length / 12);
    const cleared = this.length;
    this.use(Math.max(years, cleared));
    for (let y = cleared; y < years; y++) this.years[y].clear();
    const value = this.addByTwelves(discounted, sign) + this.adjustCurrentMonth(discounted, sign);
    for (let y = 1; y < years; y++) this.moveBack(discounted, y, sign);
    return value;
  }

  /** Adds each twelve policy months to a year. */
  private addByTwelves(discounted: DiscountedProjection, sign: number): number {
    const { rows, length } = discounted.projection;
    const { start, claims, gone, claimsAtOnce } = discounted.factors;
    const { offset } = discounted;
    // Times count months from the start of the current one. A claim paid at once falls half-way through its month.
    const early = claimsAtOnce ? 0.5 : 0;
    let timed = 0;
    let value = 0;
    let premiums = 0;
    let timedPremiums = 0;
    for (let y = 0, k = 0, paid = 0; k < length; y++) {
      const year = this.years[y];
      const sums = new ColumnSums();
      let yearValue = 0;
      for (const end = Math.min(k + 12, length); k < end; k++) {
        const row = rows[k];
        if (row.paysAtStart === true) {
          const discount = start[offset + k];
          const atStart = row.atStart * discount;
          const income = row.income * discount;
          yearValue += atStart;
          timed += atStart * k;
          premiums += income;
          timedPremiums += income * k;
          sums.addStart(row, 1);
        }
        sums.addClaims(row, 1);
        if (k === paid) paid = discounted.claimPeriodEnd(k);
        const onDeath = row.onDeath * claims[offset + paid];
        yearValue += onDeath;
        timed += onDeath * (paid - early);
        if (row.paysAtEnd === true) {
          sums.addEnd(row, 1);
          const atEnd = row.atEnd * start[offset + k + 1];
          yearValue += atEnd;
          timed += atEnd * (k + 1);
        }
      }
      sums.present_value = yearValue;
      year.add(sums, sign);
      value += yearValue;
    }
    this.value += sign * value;
    this.timedValue += sign * (timed - gone * value);
    this.premiumsValue += sign * premiums;
    this.timedPremiumsValue += sign * (timedPremiums - gone * premiums);
    return value;
  }

  /** Claims paid at once in the current month fall in what is left of it, not in all of it. Returns the value added. */
  private adjustCurrentMonth(discounted: DiscountedProjection, sign: number): number {
    const { gone, claimsAtOnce } = discounted.factors;
    if (!claimsAtOnce) return 0;
    const claims = discounted.projection.rows[0].onDeath;
    const whole = claims * discounted.factors.claims[discounted.offset + 1];
    const added = claims * discounted.forPartOf(0);
    this.years[0].present_value += sign * added;
    this.value += sign * added;
    this.timedValue += sign * (((whole + added) * (1 - gone)) / 2 - whole * (0.5 - gone));
    return added;
  }

  /** A year starts part of the way through its first policy month. What comes before belongs to the year before. */
  private moveBack(discounted: DiscountedProjection, y: number, sign: number): void {
    const k = 12 * y;
    const row = discounted.projection.rows[k];
    const early = sign * discounted.factors.gone;
    const before = this.years[y - 1];
    const year = this.years[y];
    const { claimsAtOnce, firstPart } = discounted.factors;
    const ofClaims = claimsAtOnce ? firstPart[discounted.offset + k] : discounted.atStart(discounted.claimPeriodEnd(k));
    let value = early * row.onDeath * ofClaims;
    before.addClaims(row, early);
    year.addClaims(row, -early);
    if (row.paysAtStart) {
      value += sign * row.atStart * discounted.atStart(k);
      before.addStart(row, sign);
      year.addStart(row, -sign);
    }
    before.present_value += value;
    year.present_value -= value;
  }
}
