import * as z from 'zod';
import type { RateFile, RateTable } from '../actuarial/rates/rate-table.js';
import { formOf, keysOf, listOf, oneOf, type Scalar, section, shortOrLong, text } from '../files/yaml/scalars.js';
import { spelt } from '../files/yaml/spellings.js';
import { TABLE_UNITS } from './table-schema.js';

const fileSettings = section({
  file: text,
  sheet: text.optional(),
  value: text.optional(),
  keys: listOf(text).optional(),
  unit: keysOf(TABLE_UNITS).optional(),
  decimal_mark: oneOf(['point', 'comma']).optional(),
});

export type RateFileSettings = z.output<typeof fileSettings>;

/** Holds a rate file's place in the settings until it is read. `figure` checks each of its figures. */
export class UnreadRateFile implements RateFile {
  readonly file: string;
  readonly column = '';
  readonly keys = [];
  readonly rows = [];

  constructor(
    readonly settings: RateFileSettings,
    readonly figure: Scalar<number>,
  ) {
    this.file = settings.file;
  }
}

const FILE_NAME = /\.(csv|txt|tsv|xls[xm](#.+)?)\s*$/i;
const fileName = spelt(
  text.transform((name) => ({ file: name })),
  { pattern: FILE_NAME, advice: 'the name of a CSV or Excel file' },
);

export const namesFile = (input: unknown): boolean =>
  typeof input === 'object'
    ? Object.keys(input ?? {}).some((key) => key in fileSettings.shape)
    : FILE_NAME.test(String(input));

/** One figure, a list of them by policy year, or a file. `inline` replaces the first two, for a key with other forms. */
export function rates<Other = never>(
  figure: Scalar<number>,
  inline?: z.ZodType<Other>,
): z.ZodType<RateTable | NoInfer<Other>> {
  const list = z.array(figure).min(1, 'needs at least one figure.');
  const file = shortOrLong(fileName, fileSettings).transform((settings) => new UnreadRateFile(settings, figure));
  const form = (input: unknown): z.ZodType<RateTable | Other> => {
    if (namesFile(input)) return file;
    return inline ?? (Array.isArray(input) ? list : typeof input === 'object' ? file : figure);
  };
  return formOf([...(inline ? [inline] : [figure, list]), file], form);
}

export const isMap = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input);
