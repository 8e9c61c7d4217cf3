import type { FlowColumn } from '../lines.js';
import type { MonthlyFactors } from '../monthly-factors.js';
import { MOST_MONTHS } from '../projection.js';
import type { Payments } from './year-pattern.js';

const byYear = (): Float64Array => new Float64Array(MOST_MONTHS / 12 + 2);
const NONE = byYear();

/**
 * Adds up one kind of payment over a stretch of like policy years. j counts policy years from the current one.
 * The valuation date's day of the year cuts each into an early part and a late one: the early part falls in year j of
 * the cash flows, and the late part in year j + 1. So year 0 of the cash flows is the current policy year's past.
 */
export class YearSums {
  /** By j: the share in force as the year begins; that times q/12; and what 1 of a per-policy expense has grown to. */
  readonly inForce = byYear();
  readonly dying = byYear();
  readonly prices = byYear();
  /** By year of the cash flows. They are complete only if `byYear` is set. */
  readonly columns: Record<FlowColumn | 'present_value', Float64Array> = {
    premiums: byYear(),
    claims: byYear(),
    survival_benefits: byYear(),
    surrenders: byYear(),
    expenses: byYear(),
    present_value: byYear(),
  };
  /** The present value of all that is added after the valuation date, and of the current policy year's share of it. */
  value = 0.5;
  restOfYear = 0.5;
  /** Σ present value × the months until it is paid. */
  timed = 0.5;
  /** Those two sums for the payments that were added last, had each been of 1. */
  valueOfOne = 0.5;
  timedOfOne = 0.5;
  /** The stretch, as values of j. */
  from = 0;
  until = 0;
  private byYear = false;
  private factors!: MonthlyFactors;
  /** The whole months of the current policy year that have gone. */
  private cut = 0;
  // Floats that were passed to the two loops as arguments would each be boxed.
  private amount = 0.5;
  private expense = 0.5;
  private perPolicy = 0.5;

  begin(factors: MonthlyFactors, cut: number, years: number, byYear: boolean): void {
    this.factors = factors;
    this.cut = cut;
    this.byYear = byYear;
    this.value = this.restOfYear = this.timed = 0;
    const { premiums, claims, survival_benefits, surrenders, expenses, present_value } = this.columns;
    for (let y = 0; byYear && y <= years; y++)
      premiums[y] = claims[y] = survival_benefits[y] = surrenders[y] = expenses[y] = present_value[y] = 0;
  }

  /** Each payment is `amount` in its column, with expenses of `expense` + `perPolicy` × its year's prices. */
  add(payments: Payments, column: Float64Array, amount: number, expense: number, perPolicy: number): void {
    this.valueOfOne = this.timedOfOne = 0;
    if (payments.times.length === 0 || (amount === 0 && expense === 0 && perPolicy === 0)) return;
    this.amount = amount;
    this.expense = expense;
    this.perPolicy = perPolicy;
    const { from, until } = this;
    const firstWhole = this.byYear ? until : Math.max(from, 1);
    if (from < firstWhole) this.addInParts(payments, column, from, firstWhole);
    if (firstWhole < until) this.addWhole(payments, firstWhole, until);
  }

  /** The expenses that fall as each policy year begins. */
  addAtAnniversaries(expense: number, perPolicy: number): void {
    const { inForce, prices, cut, until, byYear } = this;
    const { start, past, gone } = this.factors;
    const { expenses, present_value } = this.columns;
    let value = 0;
    let timed = 0;
    for (let j = this.from; j < until; j++) {
      const paid = inForce[j] * (expense + perPolicy * prices[j]);
      const discounted = paid * start[past + 12 * j - cut];
      if (byYear) {
        expenses[j] += paid;
        present_value[j] += discounted;
      }
      if (j === 0) continue;
      value += discounted;
      timed += discounted * (12 * j - cut - gone);
    }
    this.value += value;
    this.timed += timed;
  }

  /** Σ share·(a − b·m)·v(m). For the living, a is `inForce` and b is `dying`; for deaths, a is `dying` and b is 0. */
  private addWhole({ times, shares, onDeath }: Payments, from: number, until: number): void {
    const { factors, prices, perPolicy } = this;
    const discounts = onDeath ? factors.claims : factors.start;
    const all = onDeath ? this.dying : this.inForce;
    const less = onDeath ? NONE : this.dying;
    const level = this.amount + this.expense;
    let value = 0;
    let valueOfOne = 0;
    for (let j = from, at = factors.past + 12 * from - this.cut; j < until; j++, at += 12) {
      const a = all[j];
      const b = less[j];
      let year = 0;
      for (let i = 0; i < times.length; i++) year += shares[i] * (a - b * times[i]) * discounts[at + times[i]];
      valueOfOne += year;
      value += year * (level + perPolicy * prices[j]);
    }
    this.value += value;
    this.valueOfOne += valueOfOne;
  }

  /** The same sum, for each part of each year, with the cash and its timing. */
  private addInParts(payments: Payments, column: Float64Array, from: number, until: number): void {
    const { times, shares, onDeath } = payments;
    const { factors, cut, prices, amount, expense, perPolicy } = this;
    const { expenses, present_value } = this.columns;
    const { gone } = factors;
    const discounts = onDeath ? factors.claims : factors.start;
    const all = onDeath ? this.dying : this.inForce;
    const less = onDeath ? NONE : this.dying;
    const atOnce = onDeath && factors.claimsAtOnce;
    let firstLate = 0;
    while (firstLate < times.length && times[firstLate] <= cut) firstLate++;
    const diedEarly = onDeath && firstLate < times.length ? deathsBeforeCut(payments, firstLate, cut, gone) : 0;
    let value = 0;
    let timed = 0;
    let valueOfOne = 0;
    let timedOfOne = 0;

    for (let j = from, at = factors.past + 12 * from - cut; j < until; j++, at += 12) {
      const a = all[j];
      const b = less[j];
      let earlyCash = 0;
      let lateCash = 0;
      let early = 0;
      let late = 0;
      // Σ present value × m, of what is still to come.
      let time = 0;
      for (let i = 0; i < firstLate; i++) {
        const paid = shares[i] * (a - b * times[i]);
        const discounted = paid * discounts[at + times[i]];
        earlyCash += paid;
        early += discounted;
        time += discounted * times[i];
      }
      if (j === 0) time = 0;
      for (let i = firstLate; i < times.length; i++) {
        const paid = shares[i] * (a - b * times[i]);
        const discounted = paid * discounts[at + times[i]];
        lateCash += paid;
        late += discounted;
        time += discounted * times[i];
      }
      if (diedEarly > 0) {
        // A death counts in its own part, whenever it is paid.
        const m = times[firstLate];
        const moved = a * diedEarly * (atOnce ? factors.firstPart[at + cut] : discounts[at + m]);
        earlyCash += a * diedEarly;
        lateCash -= a * diedEarly;
        early += moved;
        late -= moved;
        if (j === 0) time -= moved * m;
        // The middle of what is left of the current month is gone/2 later than the middle of all of it.
        if (j === 0 && atOnce) time += ((a * shares[firstLate] * discounts[at + m] - moved) * gone) / 2;
      }

      const spent = expense + perPolicy * prices[j];
      const cost = amount + spent;
      column[j] += amount * earlyCash;
      column[j + 1] += amount * lateCash;
      expenses[j] += spent * earlyCash;
      expenses[j + 1] += spent * lateCash;
      present_value[j] += cost * early;
      present_value[j + 1] += cost * late;
      if (j === 0) this.restOfYear += cost * late;
      const future = j === 0 ? late : early + late;
      // A claim paid at once falls half-way through its month.
      time += future * (12 * j - cut - gone - (atOnce ? 0.5 : 0));
      value += cost * future;
      timed += cost * time;
      valueOfOne += future;
      timedOfOne += time;
    }
    this.value += value;
    this.timed += timed;
    this.valueOfOne += valueOfOne;
    this.timedOfOne += timedOfOne;
  }
}

/** Of the deaths that the first late payment is for, those that come before the cut. */
function deathsBeforeCut({ times, byMonth }: Payments, firstLate: number, cut: number, gone: number): number {
  let share = gone * byMonth[cut];
  for (let r = firstLate > 0 ? times[firstLate - 1] : 0; r < cut; r++) share += byMonth[r];
  return share;
}
