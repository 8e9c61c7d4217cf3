import * as z from 'zod';
import { BENEFITS } from '../actuarial/benefits.js';
import { CLAIM_TIMINGS } from '../actuarial/claims.js';
import { FRACTIONAL_RULES } from '../actuarial/fractional.js';
import { INTERIM_RULES } from '../actuarial/interim.js';
import { LIVES } from '../actuarial/lives.js';
import { METHODS } from '../actuarial/methods/index.js';
import { AGE_BASES } from '../actuarial/mortality-table.js';
import { portfolioSchema } from './portfolio-schema.js';
import { currencyCode, date, decimal, keysOf, oneOf, rate, section, shortOrLong, text, whole } from './scalars.js';
import { consoleSchema, scheduleSchema, webhookSchema } from './service-schema.js';

export const methodOptions = {
  yardstick_years: whole(1, 150, 'premium_term_less_one').optional(),
  modification_years: whole(1, 150, 'premium_term').optional(),
  acquisition_rate: rate(0, 0.5).optional(),
  upkeep_rate: rate(0, 0.5).optional(),
};

export const interestRate = rate(-0.05, 0.5);

const table = shortOrLong(text, section({ male: text, female: text }));

const basis = section({
  table,
  interest: interestRate,
  method: keysOf(METHODS),
  fractional: keysOf(FRACTIONAL_RULES).default('woolhouse3'),
  claims: keysOf(CLAIM_TIMINGS).default('end_of_year'),
  interim: keysOf(INTERIM_RULES).default('interpolated'),
  floor: oneOf(['zero', 'none']).default('zero'),
  age_basis: oneOf(AGE_BASES).optional(),
  mortality_multiplier: decimal(0.01, 10).optional(),
  age_shift: whole(-30, 30).optional(),
  ...methodOptions,
});

const basisRule = section({ issued_from: date.optional(), issued_before: date.optional(), use: text });

const product = section({
  benefit: keysOf(BENEFITS),
  lives: oneOf(LIVES).default('single'),
  basis: shortOrLong(text, z.array(basisRule).min(1, 'needs at least one basis.')),
});

const execution = section({
  chunk_kb: whole(1, 16_384).default(1024),
  lock_seconds: whole(1, 3600).default(15),
  worker_wait_seconds: whole(1, 86_400).default(60),
});

const report = section({ detail_limit: whole(0, 1e9, 'all').default(50_000) });

export const configurationSchema = section({
  company: text.optional(),
  currency: currencyCode.optional(),
  decimals: z.record(z.string(), whole(0, 6)).default({}),
  portfolio: portfolioSchema.prefault({}),
  bases: z.record(z.string(), basis),
  products: z.record(z.string(), product),
  report: report.prefault({}),
  execution: execution.prefault({}),
  schedule: scheduleSchema.optional(),
  webhook: webhookSchema.optional(),
  console: consoleSchema.prefault({}),
  out: text.optional(),
  redis: text.optional(),
});

export type Settings = z.output<typeof configurationSchema>;
export type BasisSettings = z.output<typeof basis>;
export type ProductSettings = z.output<typeof product>;
export type ExecutionSettings = z.output<typeof execution>;
