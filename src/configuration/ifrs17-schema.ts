import * as z from 'zod';
import { MODELS } from '../actuarial/ifrs17/group.js';
import { byName, CASH_TYPES, CLASSES } from '../actuarial/ifrs17/vector.js';
import { curveSettings } from '../basis/table-schema.js';
import { monthsNamed } from '../calendar/period.js';
import { flag, flagOn, formOf, listOf, oneOf, rate, section, shortOrLong, text, upTo } from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
import { ANY_CURRENCY } from './ifrs17-groups.js';
import { figureFile } from './schema.js';

const oneCurve = shortOrLong(
  text.transform((file) => ({ file })),
  curveSettings.extend({ file: text }),
);
export type CurveFile = z.output<typeof curveSettings> & { readonly file: string };

const CURRENCY = /^[A-Z]{3}$/;
const isByCurrency = (input: unknown): boolean =>
  Object.keys(input ?? {}).length > 0 && Object.keys(input ?? {}).every((key) => CURRENCY.test(key));
const forAnyCurrency = oneCurve.transform((curve) => ({ [ANY_CURRENCY]: curve }));
const byCurrency = spelt(z.record(z.string(), oneCurve), { keys: CURRENCY });

/** One file for every currency, or one for each. */
const curves: z.ZodType<Record<string, CurveFile>> = formOf([forAnyCurrency, byCurrency], (input) =>
  isByCurrency(input) ? byCurrency : forAnyCurrency,
);

const portfolio = section({
  products: listOf(text).default([]),
  model: oneOf(MODELS).default('general'),
  oci: flag,
  claims_ratio: upTo(5).optional(),
  expense_ratio: upTo(1.5).optional(),
  expense_acquisition: flag,
  covers: text.optional(),
  recovery_share: upTo(1).optional(),
});

const transition = section({
  period: text.refine(monthsNamed, 'must be a period such as 2023 or 2023-12.'),
  approach: oneOf(['full_retrospective', 'modified_retrospective', 'fair_value']),
  locked_curves: curves.optional(),
  profitability: oneOf(CLASSES).optional(),
}).transform((stated) => ({ ...stated, month: monthsNamed(stated.period)?.[1] ?? 0 }));

export const ifrs17Schema = section({
  basis: text.optional(),
  curve: curves,
  inputs: figureFile.transform((stated) => (typeof stated === 'string' ? { file: stated } : stated)),
  interim: oneOf(['year_to_date', 'period']).default('year_to_date'),
  discount_risk: flagOn,
  discount_units: flag,
  premium_to_future: upTo(1).default(1),
  risk_adjustment: section({
    ...byName(CASH_TYPES, () => upTo(1).optional()),
    confidence: rate(0.5, 1).optional(),
  }).optional(),
  incurred_claims: oneOf(['inputs', 'register']).default('inputs'),
  // A portfolio with no settings is an empty text to YAML.
  portfolios: z.record(
    z.string(),
    spelt(
      z.preprocess((stated) => (stated === '' ? {} : stated), portfolio),
      { forms: [portfolio], empty: true },
    ),
  ),
  outside: listOf(text).default([]),
  transition: transition.optional(),
});

export const ACCOUNTS = [
  'remaining_coverage',
  'loss_component',
  'incurred_claims',
  'revenue',
  'service_expenses',
  'finance_expenses',
  'oci',
  'cash',
  'equity',
] as const;
export type Account = (typeof ACCOUNTS)[number];

const accountKeys = byName(ACCOUNTS, () => text.optional());

/** `ledger.ifrs17` */
export const accountsSchema = section({
  ...accountKeys,
  held: section(accountKeys).optional(),
  portfolios: z.record(z.string(), section(accountKeys)).optional(),
});

export type PortfolioSettings = z.output<typeof portfolio>;

export interface Ifrs17Settings extends z.output<typeof ifrs17Schema> {
  /** That of a group whose name has none. */
  readonly currency?: string;
  /** Present if there is to be a journal. */
  readonly ledger?: z.output<typeof accountsSchema>;
}
