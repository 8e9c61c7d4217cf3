import * as z from 'zod';
import { IN_A_YEAR } from '../files/forms/units.js';
import { flag, formOf, keysOf, oneOf, rate, section, shortOrLong, text } from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';

/** The decimal places that a rate is shifted by. */
export const TABLE_UNITS = {
  decimal: 0,
  percent: 2,
  per_mille: 3,
  per_10000: 4,
  per_100000: 5,
  per_million: 6,
} as const;
export const CURVE_UNITS = { decimal: 0, percent: 2, basis_points: 4 } as const;

const ageKind = oneOf(['issue_age', 'attained_age']);
export type AgeKind = z.output<typeof ageKind>;

/** Keeps only the rows that have these values under these headings. */
const where = z.record(z.string(), text);

const ultimateSettings = {
  file: text,
  sheet: text,
  columns: section({ age: text, male: text, female: text, both: text, sex: text, duration: text }).partial(),
  where,
  unit: keysOf(TABLE_UNITS),
  holds: oneOf(['q', 'l', 'p', 'm']),
  unisex: flag.unwrap(),
};

export const tableFile = section({
  ...ultimateSettings,
  select_by: ageKind,
  ultimate_by: ageKind,
  ultimate: shortOrLong(text, section(ultimateSettings).partial().extend({ file: text })),
})
  .partial()
  .extend({ file: text });

export type TableFile = z.output<typeof tableFile>;
export type TableSettings = Omit<TableFile, 'file'>;

/** As `ultimate`, it says that a select table's last duration serves for all later years. */
export const LAST_DURATION = 'last_duration';

export type OneTable = string | TableFile;
export type TableReference = OneTable | { readonly male: OneTable; readonly female: OneTable };

const oneTable = shortOrLong(text, tableFile);
const bySex = section({ male: oneTable, female: oneTable });

/** A name; a file with its settings; or one of those for each sex. */
export const table = formOf<TableReference>([text, tableFile, bySex], (input) => {
  if (typeof input !== 'object') return text;
  return Object.keys(input ?? {}).some((key) => key in tableFile.shape) ? tableFile : bySex;
});

export const interestRate = rate(-0.05, 0.5);

export const curveSettings = section({
  sheet: text,
  columns: section({ term: text, rate: text }).partial(),
  where,
  term_unit: keysOf(IN_A_YEAR),
  unit: keysOf(CURVE_UNITS),
  holds: oneOf(['spot', 'forward', 'discount_factor']),
  compounding: oneOf(['yearly', 'half_yearly', 'continuous']),
}).partial();

export type CurveSettings = z.output<typeof curveSettings>;
type Curve = CurveSettings & { curve: string };

const CURVE_NAME = /\.(csv|txt|tsv|xlsx(#.+)?)\s*$/i;
const curveFile = spelt(z.string(), { pattern: CURVE_NAME, advice: 'the name of a CSV or Excel file' }).transform(
  (file) => ({ curve: file.trim() }),
);
/** A rate; or a curve, as `{ curve: file }` with its settings or as the file's name alone. */
export const interest = shortOrLong<number | Curve, Curve>(
  formOf<number | Curve>([interestRate, curveFile], (input) =>
    CURVE_NAME.test(String(input)) ? curveFile : interestRate,
  ),
  curveSettings.extend({ curve: text }),
);
