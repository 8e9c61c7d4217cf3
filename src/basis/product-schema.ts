import * as z from 'zod';
import { LIVES } from '../actuarial/lives.js';
import { PRODUCT_KINDS } from '../actuarial/products/index.js';
import type { SurrenderValues } from '../actuarial/products/product.js';
import {
  amount,
  currencyCode,
  date,
  decimal,
  flag,
  formOf,
  keysOf,
  listOf,
  oneOf,
  rate,
  section,
  shortOrLong,
  text,
  upTo,
  whole,
} from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
import type { Requirement } from './assumptions.js';
import { lineName } from './lines.js';
import { isMap, rates } from './rates-schema.js';

/** Its conditions are filled in with those of the rate files. */
const when = z
  .record(z.string(), listOf(text))
  .transform((stated): Requirement[] => Object.entries(stated).map(([key, written]) => ({ key, written, anyOf: [] })));

const basisRule = section({
  issued_from: date.optional(),
  issued_before: date.optional(),
  when: when.optional(),
  use: text,
});

const share = decimal(0, 5);
const scale = listOf(share);
const byYear = <Value>(value: z.ZodType<Value>, keys: RegExp, what: string): z.ZodType<Record<string, Value>> =>
  spelt(z.record(z.string(), value), { keys }).refine(
    (map) => Object.keys(map).every((key) => keys.test(key)),
    `must have ${what} as its keys.`,
  );
const scaleByTerm = byYear(scale, /^([1-9]\d*|life)$/, 'terms in years, or life,');

const SURRENDER_FORMS = {
  share_of_premiums: section({ share_of_premiums: rates(share) }),
  share_of_reserve: section({ share_of_reserve: rates(upTo(1.5)), basis: text }),
  unexpired_premium: section({ unexpired_premium: rates(upTo(1)) }),
};
const anyForm = section({
  ...SURRENDER_FORMS.share_of_premiums.shape,
  ...SURRENDER_FORMS.share_of_reserve.shape,
  ...SURRENDER_FORMS.unexpired_premium.shape,
})
  .partial()
  .pipe(z.never('needs share_of_reserve beside basis.'));

function surrenderSchema(input: unknown): z.ZodType<SurrenderValues> {
  if (!isMap(input)) return scale;
  const [, form] = Object.entries(SURRENDER_FORMS).find(([name]) => name in input) ?? [];
  return form ?? (Object.keys(input).some((key) => /^(share|unex|basis)/.test(key)) ? anyForm : scaleByTerm);
}

const surrenderValues = formOf([scale, scaleByTerm, ...Object.values(SURRENDER_FORMS)], surrenderSchema);

const reinsurance = section({ retention: rates(amount), share: upTo(1).default(1), rates: rates(upTo(2)) });

export const productOptions = {
  death_benefits: rates(share, scale).optional(),
  survival_benefits: byYear(share, /^[1-9]\d*$/, 'policy years').optional(),
  maturity_benefit: share.optional(),
  return_of_premium: oneOf(['death', 'maturity', 'death_or_maturity']).optional(),
  loan_rate: rate(0, 1).optional(),
  decreases: oneOf(['monthly', 'yearly']).optional(),
  deferment_years: whole(0, 120).optional(),
  guaranteed_years: whole(0, 100).optional(),
  payments_a_year: oneOf(['1', '2', '3', '4', '6', '12']).transform(Number).optional(),
  paid: oneOf(['in_advance', 'in_arrears']).optional(),
  renewable: flag.transform((stated): true | undefined => stated || undefined),
  surrender_values: rates(share, surrenderValues).optional(),
  incidence: rates(upTo(1)).optional(),
  claim_rates: rates(decimal(0, 100)).optional(),
  premium_rates: rates(decimal(0, 1e12)).optional(),
  bonus_rate: rates(rate(0, 0.5)).optional(),
  reinsurance: reinsurance.optional(),
  allocation: rates(upTo(1.5)).optional(),
  fees: section({ per_policy: rates(amount), of_fund: rates(rate(0, 0.5)) })
    .partial()
    .optional(),
  cost_of_insurance: rates(upTo(2)).optional(),
  death_benefit: oneOf(['sum_plus_fund', 'greater_of']).optional(),
  surrender_charge: rates(upTo(1)).optional(),
  maturity_guarantee: share.optional(),
};

export const productSchema = section({
  benefit: keysOf(PRODUCT_KINDS),
  lives: oneOf(LIVES).default('single'),
  basis: shortOrLong(text, z.array(basisRule).min(1, 'needs at least one basis.')),
  line: lineName.optional(),
  currency: currencyCode.optional(),
  ifrs17_basis: text.optional(),
  ...productOptions,
});

export type ProductSettings = z.output<typeof productSchema>;
