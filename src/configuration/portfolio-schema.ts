import * as z from 'zod';
import { ibnrSchema } from '../claims/ibnr/ibnr-schema.js';
import {
  date,
  encodingName,
  flag,
  listOf,
  oneOf,
  pattern,
  type Scalar,
  section,
  shortOrLong,
  text,
  whole,
} from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
import { ANY_COLUMNS, type AnyColumn, CLAIM_COLUMN_NAMES, COLUMN_NAMES, isMoney } from '../portfolio/columns.js';
import { FREQUENCIES, SEXES, STATUS_WORDS, type Vocabulary } from '../portfolio/forms/words.js';
import { NOT_A_COLUMN } from '../portfolio/layout.js';
import { postgresSchema } from './postgres-schema.js';

const VOCABULARIES: Partial<Record<AnyColumn, Vocabulary<unknown>>> = {
  sex: SEXES,
  sex2: SEXES,
  frequency: FREQUENCIES,
  status: STATUS_WORDS,
  previous_status: STATUS_WORDS,
  exit_reason: STATUS_WORDS,
};

/** A value that the configuration supplies for a column: in the column's standard form, or blank. */
function standardValue(column: AnyColumn): z.ZodType<string> {
  const vocabulary = VOCABULARIES[column];
  const known = (value: string): boolean => vocabulary?.meaningOf(value) !== undefined;
  const byKind: Record<string, Scalar<unknown>> = {
    date,
    amount: pattern(/^\d+(\.\d+)?$/, 'a plain amount such as 1500000.50'),
    whole: whole(0, 9999),
  };
  return spelt(z.string(), { empty: true }).superRefine((value, context) => {
    if (value === '') return;
    if (vocabulary && !known(value)) context.addIssue(`must be ${vocabulary.advice}, not "${value}".`);
    for (const issue of byKind[ANY_COLUMNS[column]]?.safeParse(value).error?.issues ?? [])
      context.addIssue(issue.message);
  });
}

function byColumn<Value>(
  columns: readonly AnyColumn[],
  value: (column: AnyColumn) => z.ZodType<Value>,
): z.ZodType<Partial<Record<AnyColumn, Value>>> {
  return section(Object.fromEntries(columns.map((column) => [column, value(column).optional()])));
}

const dateOrder = oneOf(['day_first', 'month_first']);
const amountUnit = whole(1, 1e9);
const decimalMark = oneOf(['point', 'comma']);

/** The keys that say where a file of these columns is, and how to read it. */
function readingKeys(columns: readonly AnyColumn[]) {
  const ofKind = (kind: string): AnyColumn[] => columns.filter((column) => ANY_COLUMNS[column] === kind);
  return {
    file: text.optional(),
    postgres: postgresSchema.optional(),
    control: text.optional(),
    sheet: text.optional(),
    delimiter: oneOf(['comma', 'semicolon', 'tab', 'pipe']).optional(),
    encoding: encodingName.optional(),
    date_order: shortOrLong(
      dateOrder,
      byColumn(ofKind('date'), () => dateOrder),
    ).optional(),
    decimal_mark: shortOrLong(
      decimalMark,
      byColumn(ofKind('amount'), () => decimalMark),
    ).optional(),
    amount_unit: shortOrLong(
      amountUnit,
      byColumn(columns.filter(isMoney), () => amountUnit),
    ).optional(),
    day_of_month: whole(1, 31).optional(),
    ignore: listOf(text).optional(),
    columns: byColumn(columns, () => text).optional(),
    values: byColumn(columns, (column) => z.record(z.string(), standardValue(column))).optional(),
    defaults: byColumn(columns, standardValue).optional(),
  };
}

const hasOneSource = ({ file, postgres }: { file?: unknown; postgres?: unknown }): boolean => !(file && postgres);
const TWO_SOURCES = 'names both a file and postgres. Keep one.';

export const portfolioSchema = section({ ...readingKeys(COLUMN_NAMES), number_rows: flag })
  .refine(hasOneSource, TWO_SOURCES)
  .refine(
    ({ number_rows, columns }) => !number_rows || (columns?.policy_id ?? NOT_A_COLUMN) === NOT_A_COLUMN,
    'has both number_rows and columns.policy_id. Keep one.',
  );

export const claimsSchema = section({ ...readingKeys(CLAIM_COLUMN_NAMES), ibnr: ibnrSchema.default({}) }).refine(
  hasOneSource,
  TWO_SOURCES,
);

export type ClaimsSettings = z.output<typeof claimsSchema>;
