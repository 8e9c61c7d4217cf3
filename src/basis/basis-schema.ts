import * as z from 'zod';
import { CLAIM_TIMINGS } from '../actuarial/claims.js';
import { FRACTIONAL_RULES } from '../actuarial/fractional.js';
import { INTERIM_RULES } from '../actuarial/interim.js';
import { EXPENSE_TIMINGS } from '../actuarial/projection/assumptions.js';
import { AGE_BASES } from '../calendar/policy-time.js';
import {
  amount,
  currencyCode,
  decimal,
  flag,
  formOf,
  keysOf,
  listOf,
  oneOf,
  rate,
  section,
  text,
  upTo,
  whole,
} from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
import { METHOD_NAMES } from './approaches.js';
import { isMap, rates } from './rates-schema.js';
import { interest, interestRate, table } from './table-schema.js';

export const methodOptions = {
  yardstick_years: whole(1, 150, 'premium_term_less_one').optional(),
  modification_years: whole(1, 150, 'premium_term').optional(),
  acquisition_rate: rate(0, 0.5).optional(),
  upkeep_rate: rate(0, 0.5).optional(),
};

const method = oneOf(METHOD_NAMES);

const yearExpenses = section({
  per_policy: rates(amount).default(0),
  of_sum_assured: rates(rate(0, 0.5)).default(0),
  of_premium: rates(rate(0, 2)).default(0),
});

const expenses = section({
  first_year: yearExpenses.optional(),
  renewal: yearExpenses.prefault({}),
  inflation: rate(-0.05, 0.5).default(0),
  per_claim: amount.default(0),
  timing: oneOf(EXPENSE_TIMINGS).default('yearly'),
  currency: currencyCode.optional(),
}).transform((stated) => ({ ...stated, first_year: stated.first_year ?? stated.renewal }));

const POLICY_YEAR = /^[1-9]\d?$/;
const lapseList = listOf(rate(0, 1));
/** Each rate holds from its policy year until the next one named. */
const lapseByYear = spelt(z.record(z.string(), rate(0, 1)), { keys: POLICY_YEAR })
  .refine(
    (rates) => '1' in rates && Object.keys(rates).every((year) => POLICY_YEAR.test(year)),
    'must have policy years as its keys, and year 1 among them.',
  )
  .transform((rates) => {
    const list: number[] = [];
    for (let year = 1; year <= Math.max(...Object.keys(rates).map(Number)); year++)
      list.push(rates[year] ?? list[year - 2]);
    return list;
  });
const lapse = rates(
  rate(0, 1),
  formOf([lapseList, lapseByYear], (input) => (isMap(input) ? lapseByYear : lapseList)),
);

const improvement = section({ rate: rates(rate(-0.1, 0.2)), from: whole<never>(1900, 2200) });

const margins = section({
  mortality: rate(0, 1).optional(),
  morbidity: upTo(1).optional(),
  lapse: rate(-1, 1).optional(),
  expenses: rate(0, 1).optional(),
  // Whichever sign is written, the margin lowers the rate.
  interest: rate(-0.05, 0.05).transform(Math.abs).optional(),
});

export const basisSchema = section({
  // Gone before this schema applies. It is here so that a misspelling is answered with it.
  extends: text.optional(),
  table: table.optional(),
  interest: interest.optional(),
  method,
  fractional: keysOf(FRACTIONAL_RULES).optional(),
  claims: keysOf(CLAIM_TIMINGS).optional(),
  interim: keysOf(INTERIM_RULES).optional(),
  floor: oneOf(['zero', 'none', 'product']).default('zero'),
  age_basis: oneOf(AGE_BASES).optional(),
  mortality_multiplier: rates(decimal(0.01, 10)).optional(),
  age_shift: whole(-30, 30).optional(),
  ...methodOptions,
  expenses: expenses.optional(),
  lapse: lapse.optional(),
  commission: rates(upTo(1.5)).optional(),
  improvement: improvement.optional(),
  claims_inflation: rate(-0.05, 0.5).optional(),
  fund_growth: rates(rate(-0.5, 0.5)).optional(),
  premiums_received: rates(upTo(1)).optional(),
  margins: margins.optional(),
  unexpired_risk: section({ claims_ratio: upTo(5), expense_ratio: upTo(1.5).default(0) }).optional(),
  adequacy_test: text.optional(),
  cash_value_floor: flag,
  cost_of_insurance_floor: flag,
  deficiency_reserve: flag,
  unearned_premium: flag,
  deferred_premium_asset: flag,
});

export const sensitivitySchema = section({
  interest_shift: rate(-0.1, 0.1).optional(),
  interest: spelt(z.string(), { forms: [interestRate] })
    .refine((value) => !/^\s*[+-]/.test(value), 'sets the rate. To move it, write interest_shift.')
    .pipe(interestRate)
    .optional(),
  mortality_multiplier: decimal(0.01, 10).optional(),
  lapse_multiplier: decimal(0, 10).optional(),
  expense_multiplier: decimal(0, 10).optional(),
  morbidity_multiplier: decimal(0, 10).optional(),
  fund_growth_shift: rate(-0.3, 0.3).optional(),
  table: table.optional(),
  method: method.optional(),
  ...methodOptions,
  bases: listOf(text).optional(),
});

export type BasisSettings = z.output<typeof basisSchema>;
export type SensitivitySettings = z.output<typeof sensitivitySchema>;
