import * as z from 'zod';
import { LIVES } from '../actuarial/lives.js';
import { PRODUCT_KINDS } from '../actuarial/products/index.js';
import {
  date,
  decimal,
  flag,
  keysOf,
  listOf,
  oneOf,
  rate,
  section,
  shortOrLong,
  text,
  whole,
} from '../files/yaml/scalars.js';
import { lineName } from './lines.js';

const basisRule = section({ issued_from: date.optional(), issued_before: date.optional(), use: text });

const share = decimal(0, 5);
const scale = listOf(share);
const byYear = <Value>(value: z.ZodType<Value>, keys: RegExp, what: string): z.ZodType<Record<string, Value>> =>
  z
    .record(z.string(), value)
    .refine((map) => Object.keys(map).every((key) => keys.test(key)), `must have ${what} as its keys.`);
const scaleByTerm = byYear(scale, /^([1-9]\d*|life)$/, 'terms in years, or life,');

export const productOptions = {
  death_benefits: scale.optional(),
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
  surrender_values: shortOrLong<number[], number[] | Record<string, number[]>>(scale, (input) =>
    Array.isArray(input) ? scale : scaleByTerm,
  ).optional(),
};

export const productSchema = section({
  benefit: keysOf(PRODUCT_KINDS),
  lives: oneOf(LIVES).default('single'),
  basis: shortOrLong(text, z.array(basisRule).min(1, 'needs at least one basis.')),
  line: lineName.optional(),
  ...productOptions,
});

export type ProductSettings = z.output<typeof productSchema>;
