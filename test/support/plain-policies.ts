import { ON_CURVE } from './plain-book.js';
import { NET_LEVEL } from './plain-net-premium.js';

export const GROSS = {
  method: 'gross_premium',
  interest: 0.05,
  floor: 'none',
  lapse: [0.15, 0.08, 0.04],
  expenses: {
    first_year: { per_policy: 300_000, of_sum_assured: 0.002, of_premium: 0.35 },
    renewal: { per_policy: 50_000, of_sum_assured: 0.0001, of_premium: 0.03 },
    per_claim: 900_000,
  },
};
const INFLATING = { ...GROSS, expenses: { ...GROSS.expenses, inflation: 0.03 } };
const surrender_values = [0, 0.02, 0.06, 0.1, 0.2];

/** A ten-year endowment on a gross premium basis, unless `changes` says otherwise. */
export const policyOf = (name, changes = {}) => ({
  name,
  product: { benefit: 'endowment', surrender_values },
  basis: GROSS,
  issue_date: '2022-05-17',
  sex: 'M',
  issue_age: 45,
  sum_assured: 100_000_000,
  term: 10,
  frequency: 12,
  gross_premium: 8_400_000,
  ...changes,
});

export const GROSS_POLICIES = [
  policyOf('monthly endowment'),
  policyOf('staged benefits on a curve', {
    product: { benefit: 'endowment', survival_benefits: { 3: 0.1, 6: 0.2 }, maturity_benefit: 0.7, surrender_values },
    basis: { ...INFLATING, interest: ON_CURVE, claims: 'end_of_period' },
    issue_date: '2022-08-09',
    term: 14,
    premium_term: 8,
    frequency: 4,
  }),
  policyOf('return of premium', {
    product: { benefit: 'term', return_of_premium: 'death_or_maturity' },
    basis: { ...INFLATING, claims: 'immediate' },
    issue_date: '2024-02-20',
    sex: 'F',
    premium_term: 6,
    gross_premium: 1_800_000,
  }),
  policyOf('issued at a month end', {
    basis: { ...INFLATING, interest: ON_CURVE, claims: 'immediate' },
    issue_date: '2023-12-31',
    term: 13,
    frequency: 1,
  }),
  policyOf('rising whole life', {
    product: { benefit: 'whole_life', death_benefits: [0.2, 0.6, 1] },
    basis: { ...INFLATING, claims: 'end_of_period' },
    issue_date: '2024-10-03',
    issue_age: 70,
    term: undefined,
    premium_term: 10,
    gross_premium: 6_000_000,
  }),
  policyOf('upkeep by the month', {
    basis: { ...INFLATING, expenses: { ...INFLATING.expenses, timing: 'monthly' } },
    issue_date: '2024-06-11',
    premium_term: 4,
    frequency: 2,
  }),
  policyOf('premiums until the table ends', {
    product: { benefit: 'whole_life' },
    issue_age: 94,
    term: undefined,
    frequency: 2,
  }),
  policyOf('guaranteed annuity', {
    product: { benefit: 'annuity', payments_a_year: 12, guaranteed_years: 5 },
    basis: { ...INFLATING, interest: ON_CURVE },
    issue_age: 70,
    sum_assured: 12_000_000,
    term: undefined,
    frequency: 'single',
    gross_premium: 130_000_000,
  }),
  policyOf('deferred annuity', {
    product: {
      benefit: 'annuity',
      payments_a_year: 4,
      paid: 'in_arrears',
      guaranteed_years: 5,
      return_of_premium: 'death',
    },
    issue_date: '2021-03-25',
    issue_age: 58,
    sum_assured: 12_000_000,
    term: undefined,
    deferment: 7,
    frequency: 2,
    gross_premium: 15_000_000,
  }),
];

/** A ten-year endowment on a net level basis, unless `changes` says otherwise. */
export const netPolicyOf = (name, changes = {}) =>
  policyOf(name, { product: { benefit: 'endowment' }, basis: NET_LEVEL, ...changes });

export const NET_POLICIES = [
  netPolicyOf('net level'),
  netPolicyOf('net staged benefits', {
    product: { benefit: 'endowment', survival_benefits: { 3: 0.1, 6: 0.2 }, maturity_benefit: 0.7 },
    frequency: 4,
  }),
  netPolicyOf('net annuity', {
    product: { benefit: 'annuity', payments_a_year: 12 },
    issue_age: 70,
    term: undefined,
    frequency: 'single',
  }),
  netPolicyOf('zillmer', { basis: { ...NET_LEVEL, method: 'zillmer', acquisition_rate: 0.03 }, frequency: 2 }),
  netPolicyOf('upkeep after the last premium', {
    basis: { ...NET_LEVEL, method: 'premium_sufficiency', acquisition_rate: 0.03, upkeep_rate: 0.002 },
    premium_term: 3,
    frequency: 1,
  }),
];
