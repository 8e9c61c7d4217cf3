import * as z from 'zod';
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
import { COLUMN_NAMES, COLUMNS, type Column, MONEY_COLUMNS } from '../portfolio/columns.js';
import { FREQUENCIES, SEXES, STATUS_WORDS, type Vocabulary } from '../portfolio/forms/words.js';
import { NOT_A_COLUMN } from '../portfolio/layout.js';
import { postgresSchema } from './postgres-schema.js';

const VOCABULARIES: Partial<Record<Column, Vocabulary<unknown>>> = {
  sex: SEXES,
  sex2: SEXES,
  frequency: FREQUENCIES,
  status: STATUS_WORDS,
  previous_status: STATUS_WORDS,
  exit_reason: STATUS_WORDS,
};

/** A value that the configuration supplies for a column: in the column's standard form, or blank. */
function standardValue(column: Column): z.ZodType<string> {
  const vocabulary = VOCABULARIES[column];
  const known = (value: string): boolean => vocabulary?.meaningOf(value) !== undefined;
  const byKind: Record<string, Scalar<unknown>> = {
    date,
    amount: pattern(/^\d+(\.\d+)?$/, 'a plain amount such as 1500000.50'),
    whole: whole(0, 9999),
  };
  return z.string().superRefine((value, context) => {
    if (value === '') return;
    if (vocabulary && !known(value)) context.addIssue(`must be ${vocabulary.advice}, not "${value}".`);
    for (const issue of byKind[COLUMNS[column]]?.safeParse(value).error?.issues ?? []) context.addIssue(issue.message);
  });
}

function byColumn<Value>(
  value: (column: Column) => z.ZodType<Value>,
  kind?: string,
): z.ZodType<Partial<Record<Column, Value>>> {
  const columns = COLUMN_NAMES.filter((column) => kind === undefined || COLUMNS[column] === kind);
  return section(Object.fromEntries(columns.map((column) => [column, value(column).optional()])));
}

const dateOrder = oneOf(['day_first', 'month_first']);
const amountUnit = whole(1, 1e9);
const decimalMark = oneOf(['point', 'comma']);

export const portfolioSchema = section({
  file: text.optional(),
  postgres: postgresSchema.optional(),
  control: text.optional(),
  sheet: text.optional(),
  delimiter: oneOf(['comma', 'semicolon', 'tab', 'pipe']).optional(),
  encoding: encodingName.optional(),
  date_order: shortOrLong(
    dateOrder,
    byColumn(() => dateOrder, 'date'),
  ).optional(),
  decimal_mark: shortOrLong(
    decimalMark,
    byColumn(() => decimalMark, 'amount'),
  ).optional(),
  amount_unit: shortOrLong(
    amountUnit,
    section(Object.fromEntries(MONEY_COLUMNS.map((column) => [column, amountUnit.optional()]))),
  ).optional(),
  day_of_month: whole(1, 31).optional(),
  number_rows: flag,
  ignore: listOf(text).optional(),
  columns: byColumn(() => text).optional(),
  values: byColumn((column) => z.record(z.string(), standardValue(column))).optional(),
  defaults: byColumn(standardValue).optional(),
})
  .refine(({ file, postgres }) => !(file && postgres), 'names both a file and postgres. Keep one.')
  .refine(
    ({ number_rows, columns }) => !number_rows || (columns?.policy_id ?? NOT_A_COLUMN) === NOT_A_COLUMN,
    'has both number_rows and columns.policy_id. Keep one.',
  );
