import * as z from 'zod';
import type { RateFile, RateTable } from '../actuarial/rates/rate-table.js';
import { keysOf, listOf, oneOf, type Scalar, section, shortOrLong, text } from '../files/yaml/scalars.js';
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

export const namesFile = (input: unknown): boolean =>
  typeof input === 'object'
    ? Object.keys(input ?? {}).some((key) => key in fileSettings.shape)
    : /\.(csv|txt|tsv|xls[xm](#.+)?)\s*$/i.test(String(input));

/** One figure, a list of them by policy year, or a file. `inline` gives the schema of any other form that a key has. */
export function rates<Other = never>(
  figure: Scalar<number>,
  inline?: (input: unknown) => z.ZodType<Other>,
): z.ZodType<RateTable | NoInfer<Other>> {
  const list = z.array(figure).min(1, 'needs at least one figure.');
  const file = shortOrLong(
    text.transform((name) => ({ file: name })),
    fileSettings,
  ).transform((settings) => new UnreadRateFile(settings, figure));
  const form = (input: unknown): z.ZodType<RateTable | Other> => {
    if (namesFile(input)) return file;
    return inline?.(input) ?? (Array.isArray(input) ? list : typeof input === 'object' ? file : figure);
  };
  return shortOrLong(form, form);
}

export const isMap = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input);
