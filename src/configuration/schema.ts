import * as z from 'zod';
import { basisSchema, sensitivitySchema } from '../basis/basis-schema.js';
import { productSchema } from '../basis/product-schema.js';
import {
  currencyCode,
  flagOrAuto,
  listOf,
  oneOf,
  rate,
  section,
  shortOrLong,
  text,
  whole,
} from '../files/yaml/scalars.js';
import { gatesSchema } from './gates-schema.js';
import type { Ifrs17Settings } from './ifrs17-schema.js';
import { ledgerSchema } from './ledger.js';
import { parallelSchema } from './parallel-schema.js';
import { claimsSchema, portfolioSchema } from './portfolio-schema.js';
import { consoleSchema, scheduleSchema, webhookSchema } from './service-schema.js';

const execution = section({
  chunk_kb: whole(1, 16_384).default(1024),
  lock_seconds: whole(1, 3600).default(15),
  worker_wait_seconds: whole(1, 86_400).default(60),
});

const unit = oneOf(['thousands', 'millions', 'billions']);
export type Unit = z.output<typeof unit>;

const unitByCurrency = z
  .record(z.string(), unit)
  .refine(
    (units) => Object.keys(units).every((code) => /^[A-Z]{3}$/.test(code)),
    'must be one unit, or by currency, as in { IDR: millions }.',
  );

const report = section({
  detail_limit: whole(0, 1e9, 'all').default(50_000),
  run_off: flagOrAuto.default('auto'),
  movement_threshold: rate(0, 10).optional(),
  unit: shortOrLong(unit, unitByCurrency).optional(),
});

/** A file of figures by period, alone or with how to read it. */
export const figureFile = shortOrLong(
  text,
  section({ file: text, sheet: text.optional(), decimal_mark: oneOf(['point', 'comma']).optional() }),
);

export type FigureFile = z.output<typeof figureFile>;

export const configurationSchema = section({
  company: text.optional(),
  currency: currencyCode.optional(),
  reporting_currency: currencyCode.optional(),
  exchange_rates: figureFile.optional(),
  decimals: z.record(z.string(), whole(0, 6)).default({}),
  portfolio: portfolioSchema.prefault({}),
  claims: claimsSchema.optional(),
  adjustments: figureFile.optional(),
  ledger: ledgerSchema.optional(),
  // Checked apart, so that a close without it loads none of its code.
  ifrs17: z.custom<Ifrs17Settings>().optional(),
  bases: z.record(z.string(), basisSchema),
  products: z.record(z.string(), productSchema),
  fund_prices: figureFile.optional(),
  sensitivities: z.record(z.string(), sensitivitySchema).default({}),
  grace_days: whole(0, 3650).default(60),
  new_business_months: whole<never>(0, 24).default(0),
  group_by: listOf(text).default([]),
  packs: listOf(oneOf(['naic', 'ojk'])).default([]),
  language: oneOf(['en', 'id']).default('en'),
  report: report.prefault({}),
  parallel_run: parallelSchema.optional(),
  gates: gatesSchema.optional(),
  execution: execution.prefault({}),
  schedule: scheduleSchema.optional(),
  webhook: webhookSchema.optional(),
  console: consoleSchema.prefault({}),
  out: text.optional(),
  redis: text.optional(),
})
  .refine(({ exchange_rates, reporting_currency }) => !exchange_rates || reporting_currency, {
    path: ['exchange_rates'],
    error: 'needs reporting_currency, the currency that its rates are in.',
  })
  .refine(({ packs, reporting_currency = 'IDR' }) => reporting_currency === 'IDR' || !packs.includes('ojk'), {
    path: ['reporting_currency'],
    error: 'must be IDR, since the OJK pack is in rupiah. Change it, or take ojk out of packs.',
  });

export type Settings = z.output<typeof configurationSchema>;
