import * as z from 'zod';
import { LIVES } from '../actuarial/lives.js';
import { PRODUCT_KINDS } from '../actuarial/schedules/index.js';
import { basisSchema, sensitivitySchema } from './basis-schema.js';
import { lineName } from './lines.js';
import { portfolioSchema } from './portfolio-schema.js';
import {
  currencyCode,
  date,
  decimal,
  keysOf,
  listOf,
  oneOf,
  rate,
  section,
  shortOrLong,
  text,
  whole,
} from './scalars.js';
import { consoleSchema, scheduleSchema, webhookSchema } from './service-schema.js';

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
  surrender_values: shortOrLong<number[], number[] | Record<string, number[]>>(scale, (input) =>
    Array.isArray(input) ? scale : scaleByTerm,
  ).optional(),
};

const product = section({
  benefit: keysOf(PRODUCT_KINDS),
  lives: oneOf(LIVES).default('single'),
  basis: shortOrLong(text, z.array(basisRule).min(1, 'needs at least one basis.')),
  line: lineName.optional(),
  ...productOptions,
});

const execution = section({
  chunk_kb: whole(1, 16_384).default(1024),
  lock_seconds: whole(1, 3600).default(15),
  worker_wait_seconds: whole(1, 86_400).default(60),
});

const report = section({
  detail_limit: whole(0, 1e9, 'all').default(50_000),
  run_off: oneOf(['true', 'false', 'auto']).default('auto'),
  movement_threshold: rate(0, 10).optional(),
});

export const configurationSchema = section({
  company: text.optional(),
  currency: currencyCode.optional(),
  decimals: z.record(z.string(), whole(0, 6)).default({}),
  portfolio: portfolioSchema.prefault({}),
  bases: z.record(z.string(), basisSchema),
  products: z.record(z.string(), product),
  sensitivities: z.record(z.string(), sensitivitySchema).default({}),
  group_by: listOf(text).default([]),
  packs: listOf(oneOf(['naic', 'ojk'])).default([]),
  language: oneOf(['en', 'id']).default('en'),
  report: report.prefault({}),
  execution: execution.prefault({}),
  schedule: scheduleSchema.optional(),
  webhook: webhookSchema.optional(),
  console: consoleSchema.prefault({}),
  out: text.optional(),
  redis: text.optional(),
});

export type Settings = z.output<typeof configurationSchema>;
export type ProductSettings = z.output<typeof product>;
export type ExecutionSettings = z.output<typeof execution>;
