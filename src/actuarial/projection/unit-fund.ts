import { inYear } from '../rates/rate-table.js';
import { type Moment, yearsBy } from './moment.js';
import type { ProductYear } from './product-months.js';
import { MOST_MONTHS } from './projection.js';
import type { LapseAmounts } from './surrender-amounts.js';

/** Each list goes by policy year. */
export interface FundRates {
  /** The share of each premium that joins the fund, and the share of the premiums due that it is applied to. */
  readonly allocation: readonly number[];
  readonly invested: readonly number[];
  /** Yearly. */
  readonly feePerPolicy: readonly number[];
  readonly feeOfFund: readonly number[];
  readonly costOfInsurance: readonly number[];
  /** A month's factor. */
  readonly growth: readonly number[];
  readonly surrenderCharge: readonly number[];
  /** The fund counts towards the sum assured on death. */
  readonly greaterOf: boolean;
}

export interface FundPolicy {
  readonly product: readonly ProductYear[];
  readonly months: number;
  readonly sum: number;
  readonly premium: number;
  /** What 1 of a per-policy fee comes to. */
  readonly feeUnit: number;
  /** Each policy month's factor, in place of the basis's growth. */
  readonly growth?: (month: number) => number;
}

/** The fund of a policy that stays in force, by policy month. A close fills the same one for every policy. */
export class UnitFund {
  readonly atRisk = new Float64Array(MOST_MONTHS);
  readonly charge = new Float64Array(MOST_MONTHS);
  readonly atEnd = new Float64Array(MOST_MONTHS);
  /** The first month that is known; and the first whose charge the fund cannot pay, or else the end of the cover. */
  knownFrom = 0;
  lastsUntil = 0;
  rates!: FundRates;

  /** From its `value` at a moment. */
  project(policy: FundPolicy, rates: FundRates, value: number, from: Moment): this {
    const { product, months, sum, premium, feeUnit, growth: byMonth } = policy;
    const { atRisk, charge, atEnd } = this;
    const offsetting = Number(rates.greaterOf);
    // The sign tells V8 that it is a float, or each month would allocate one.
    let fund = +value;
    let month = from.month;
    this.rates = rates;
    this.knownFrom = month;
    if (!from.beforePayments) {
      atRisk[month] = Math.max(0, sum - offsetting * fund);
      fund *= (byMonth ? byMonth(month) : inYear(rates.growth, yearsBy(from))) ** (1 - from.gone);
      atEnd[month++] = fund;
    }
    years: for (let t = (month / 12) | 0; month < months; t++) {
      const year = product[t];
      const allocated = this.allocatedShare(t) * premium;
      const perPolicy = (inYear(rates.feePerPolicy, t) * feeUnit) / 12;
      const ofFund = inYear(rates.feeOfFund, t) / 12;
      const ofRisk = inYear(rates.costOfInsurance, t) / 12;
      const growth = inYear(rates.growth, t);
      for (let r = month - 12 * t; r < 12 && month < months; r++, month++) {
        fund += year[r].premium * allocated;
        const sumAtRisk = Math.max(0, sum - offsetting * fund);
        const due = perPolicy + ofFund * fund + ofRisk * sumAtRisk;
        if (due > fund) break years;
        atRisk[month] = sumAtRisk;
        charge[month] = due;
        atEnd[month] = fund = (fund - due) * (byMonth ? byMonth(month) : growth);
      }
    }
    this.lastsUntil = month;
    atEnd.fill(0, month, months);
    return this;
  }

  /** The share of each premium due in policy year t+1 that joins the fund. */
  allocatedShare(t: number): number {
    return inYear(this.rates.allocation, t) * inYear(this.rates.invested, t);
  }

  /** With this share of a month gone. */
  during(month: number, gone: number): number {
    return this.atEnd[month] / inYear(this.rates.growth, (month / 12) | 0) ** (1 - gone);
  }

  /** The fund pays a leaver, and the company keeps the charge. */
  readonly onLapse: LapseAmounts = (amounts, from, until) => {
    const { atEnd } = this;
    const { surrenderCharge } = this.rates;
    const charged = Math.min(until, surrenderCharge.at(-1) === 0 ? 12 * (surrenderCharge.length - 1) : until);
    for (let month = from; month < charged; month++)
      amounts[month] = 0 - inYear(surrenderCharge, (month / 12) | 0) * atEnd[month];
    amounts.fill(0, Math.max(from, charged), until);
  };
}
