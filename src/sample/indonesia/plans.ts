export type BaseProduct = 'CREDIT' | 'TERM' | 'ENDOW' | 'LIFE' | 'HEALTH' | 'LINK' | 'LINK-SP';
export type Rider = 'CI' | 'ACCIDENT';
export type Channel = 'agency' | 'bank' | 'direct';
export type Currency = 'IDR' | 'USD';

/** A product of config/indonesia, as the sample company sells it to one market. */
export interface Plan {
  readonly product: BaseProduct;
  /** Its share of the base policies, in hundredths. */
  readonly weight: number;
  readonly currency: Currency;
  /** The usual sum assured in 2025. */
  readonly sum: number;
  /** Years of cover and of premiums; 0 is for life, or the whole term. */
  readonly terms: readonly (readonly [number, number])[];
  readonly channels: readonly Channel[];
  /** Without these, it has a single premium. */
  readonly instalmentsAYear?: readonly number[];
  readonly riders?: readonly Rider[];
  /** The loan's yearly rate, in per cent. */
  readonly loanRates?: readonly number[];
}

const wholeTerms = (...years: number[]): Plan['terms'] => years.map((term) => [term, 0]);
const lifePaidIn = (...years: number[]): Plan['terms'] => years.map((premiumTerm) => [0, premiumTerm]);

const BY_BANK = { currency: 'IDR', channels: ['bank'] } as const;
const RETAIL = {
  currency: 'IDR',
  channels: ['agency', 'agency', 'bank'],
  instalmentsAYear: [1, 1, 2, 4, 12, 12, 12],
} as const;
const PROTECTION = { ...RETAIL, channels: ['agency', 'bank', 'direct'] } as const;
const DOLLAR = { ...RETAIL, currency: 'USD', instalmentsAYear: [1] } as const;
const riders = ['CI', 'ACCIDENT'] as const;

const PLANS: readonly Plan[] = [
  // Personal loans, then mortgages.
  { ...BY_BANK, product: 'CREDIT', weight: 42, sum: 60e6, terms: wholeTerms(2, 3, 4, 5, 8), loanRates: [11, 13, 16] },
  { ...BY_BANK, product: 'CREDIT', weight: 8, sum: 400e6, terms: wholeTerms(10, 15, 20), loanRates: [8, 9, 10.5] },
  { ...PROTECTION, product: 'TERM', weight: 8, sum: 500e6, terms: wholeTerms(10, 15, 20), riders },
  {
    ...RETAIL,
    product: 'ENDOW',
    weight: 10,
    sum: 120e6,
    terms: [...wholeTerms(10, 15, 20), [15, 10], [20, 10]],
    riders,
  },
  { ...DOLLAR, product: 'ENDOW', weight: 1, sum: 25_000, terms: wholeTerms(10, 15) },
  { ...RETAIL, product: 'LIFE', weight: 6, sum: 400e6, terms: lifePaidIn(10, 15, 20), riders },
  { ...DOLLAR, product: 'LIFE', weight: 1, sum: 80_000, terms: lifePaidIn(10, 15) },
  { ...PROTECTION, product: 'HEALTH', weight: 7, sum: 250e6, terms: wholeTerms(1) },
  { ...RETAIL, product: 'LINK', weight: 15, sum: 200e6, terms: lifePaidIn(0) },
  { ...BY_BANK, product: 'LINK-SP', weight: 2, sum: 150e6, terms: lifePaidIn(0) },
];

/** Each plan as often as its weight. */
export const PLAN_MIX: readonly Plan[] = PLANS.flatMap((plan) => new Array(plan.weight).fill(plan));

/** The compound bonus that has been declared every year. */
export const BONUS_RATES: Record<Currency, number> = { IDR: 0.015, USD: 0.005 };

export const isLinked = ({ product }: Plan): boolean => product === 'LINK' || product === 'LINK-SP';
export const isTraditionalSavings = ({ product }: Plan): boolean => product === 'ENDOW' || product === 'LIFE';
