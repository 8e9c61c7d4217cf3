import { ratesOf, type Sex, ultimateRate } from '../../actuarial/mortality-table.js';
import { bundledTable } from '../../basis/tables/bundled.js';
import { BONUS_RATES, type Currency, type Rider } from './plans.js';

/** What a premium depends on. Terms are in years; 0 is for life, or the whole term. */
export interface Quote {
  readonly currency: Currency;
  readonly sex: Sex;
  readonly age: number;
  readonly term: number;
  readonly premiumTerm: number;
}

export type PricedProduct = 'CREDIT' | 'TERM' | 'ENDOW' | 'LIFE' | Rider;

const INTEREST: Record<Currency, number> = { IDR: 0.0575, USD: 0.0475 };
const LAST_AGE = 105;

/** The share of the premium for commission, expenses and profit; and a fee for each premium year, in 2025 rupiah. */
const LOADINGS: Record<PricedProduct, { share: number; fee: number }> = {
  CREDIT: { share: 0.38, fee: 100_000 },
  TERM: { share: 0.08, fee: 400_000 },
  ENDOW: { share: 0.02, fee: 200_000 },
  LIFE: { share: 0.06, fee: 300_000 },
  CI: { share: 0.18, fee: 50_000 },
  ACCIDENT: { share: 0.28, fee: 25_000 },
};
const RUPIAH_PER_UNIT: Record<Currency, number> = { IDR: 1, USD: 10_000 };

/** The sample company's premiums: the equivalence principle in yearly steps, with loadings. */
export class Tariff {
  private readonly table = bundledTable('tmi-2019').table;
  private readonly rates = new Map<string, number>();

  q(sex: Sex, age: number): number {
    return ultimateRate(ratesOf(this.table, sex), age) ?? 1;
  }

  /** The yearly or single premium. `prices` are those of the year of issue, over those of 2025. */
  premium(product: PricedProduct, quote: Quote, sum: number, prices: number): number {
    const { currency, sex, age, term, premiumTerm } = quote;
    const key = `${product} ${currency} ${sex} ${age} ${term} ${premiumTerm}`;
    const rate = this.rates.get(key) ?? this.netRate(product, quote);
    this.rates.set(key, rate);
    const { share, fee } = LOADINGS[product];
    return (sum * rate) / (1 - share) + (fee * prices) / RUPIAH_PER_UNIT[currency];
  }

  /** The expected claims of policy year t + 1, per unit sum assured. */
  private claims(product: PricedProduct, { currency, sex, age, term }: Quote, t: number): number {
    if (product === 'ACCIDENT') return 0.0005;
    if (product === 'CI') return 0.001 * Math.exp(0.085 * (age + t - 30)) * (sex === 'M' ? 1 : 0.9);
    const q = this.q(sex, age + t);
    // A loan is repaid more slowly than in a straight line.
    if (product === 'CREDIT') return q * (1 - ((t + 0.5) / term) ** 1.5);
    return product === 'ENDOW' ? q * (1 + BONUS_RATES[currency]) ** t : q;
  }

  private netRate(product: PricedProduct, quote: Quote): number {
    const { currency, sex, age } = quote;
    const years = quote.term || LAST_AGE - age;
    const premiumYears = product === 'CREDIT' ? 1 : quote.premiumTerm || years;
    const v = 1 / (1 + INTEREST[currency]);
    let [benefits, annuity, pureEndowment] = [0, 0, 1];
    for (let t = 0; t < years; t++) {
      if (t < premiumYears) annuity += pureEndowment;
      benefits += pureEndowment * Math.sqrt(v) * this.claims(product, quote, t);
      pureEndowment *= v * (1 - this.q(sex, age + t));
    }
    if (product === 'ENDOW') benefits += pureEndowment * (1 + BONUS_RATES[currency]) ** years;
    return benefits / annuity;
  }
}

/** A year of health cover in 2025 rupiah. The sum is the yearly limit. */
export const healthPremium = (age: number, sum: number): number =>
  4_000_000 * Math.sqrt(sum / 250e6) * 1.035 ** (age - 35);
