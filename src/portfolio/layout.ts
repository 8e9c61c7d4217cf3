import type { Form } from '../files/forms/form.js';
import { RULES } from '../rules.js';
import { ANY_COLUMN_NAMES, ANY_COLUMNS, type AnyColumn, COLUMN_NAMES, isMoney } from './columns.js';
import type { Watch } from './ignored/hints.js';

type ByColumn<Value> = Readonly<Partial<Record<AnyColumn, Value>>>;

/** Under `columns`, in place of a heading. */
export const NOT_A_COLUMN = 'none';

/** The `portfolio:` keys that say how to read a file. */
export interface ReadingSettings {
  readonly sheet?: string;
  readonly delimiter?: string;
  readonly encoding?: string;
  readonly date_order?: 'day_first' | 'month_first' | ByColumn<'day_first' | 'month_first'>;
  readonly decimal_mark?: 'point' | 'comma' | ByColumn<'point' | 'comma'>;
  /** What 1 stands for in the amounts. */
  readonly amount_unit?: number | ByColumn<number>;
  /** The day of a date that gives only its month and year. */
  readonly day_of_month?: number;
  /** Each row's number is its id. */
  readonly number_rows?: boolean;
  /** Headings that are neither read nor warned of. */
  readonly ignore?: readonly string[];
  /** The file's heading for a column, or `none`. */
  readonly columns?: ByColumn<string>;
  /** The file's word, and what it means. */
  readonly values?: ByColumn<Readonly<Record<string, string>>>;
  readonly defaults?: ByColumn<string>;
}

/** How to read the rows of one portfolio. Every chunk gets the same, so no two read a column differently. */
export interface Layout {
  /** Those of the run that reads it: see src/rules.ts. */
  readonly rules: number;
  readonly delimiter: number;
  /** As the file spells them, up to the last column in use. */
  readonly headers: readonly string[];
  /** The field counts that a sound row may have. */
  readonly fewestFields: number;
  readonly mostFields: number;
  /** Cells come from a workbook, so a value cannot have slipped into its neighbour's column. */
  readonly celled: boolean;
  readonly serialsFrom: 1900 | 1904;
  readonly amountUnits: ByColumn<number>;
  readonly dayOfMonth?: number;
  readonly numbered: boolean;
  /** Each known column's place in a row. */
  readonly columns: ByColumn<number>;
  /** Columns known only by a probable heading. Where one contradicts the row, it gives way with a warning. */
  readonly presumed: readonly AnyColumn[];
  /** Columns whose heading leaves their meaning open: years or months, the age when, a year's premium or one instalment. */
  readonly vague: readonly AnyColumn[];
  /** The ignored columns that could hold something that changes a reserve. */
  readonly watches: readonly Watch[];
  /** The place of each `group_by` column, or −1 for one that is worked out. */
  readonly groups: readonly number[];
  readonly values: ByColumn<Readonly<Record<string, string>>>;
  readonly defaults: ByColumn<string>;
  /** `mixed`: the column holds evidence for both forms. */
  readonly forms: ByColumn<Form | 'mixed'>;
  /** The whole file has been read for evidence, so a column without a form has none. */
  readonly surveyed: boolean;
}

export function configuredForms(settings: ReadingSettings, columns: readonly AnyColumn[]): Layout['forms'] {
  const forms: Partial<Record<AnyColumn, Form>> = {};
  for (const column of columns) {
    const { date_order: order, decimal_mark: mark } = settings;
    const ownOrder = typeof order === 'object' ? order[column] : order;
    const ownMark = typeof mark === 'object' ? mark[column] : mark;
    if (ANY_COLUMNS[column] === 'date' && ownOrder) forms[column] = ownOrder;
    if (ANY_COLUMNS[column] === 'amount' && ownMark) forms[column] = `decimal_${ownMark}`;
  }
  return forms;
}

export function amountUnits({ amount_unit: unit }: ReadingSettings): Layout['amountUnits'] {
  return Object.fromEntries(
    ANY_COLUMN_NAMES.filter(isMoney).map((column) => [column, typeof unit === 'object' ? unit[column] : unit]),
  );
}

/** Comma-separated, with every column in its standard order and form, and then these headings. */
export function standardLayout(others: readonly string[] = []): Layout {
  const headers = [...COLUMN_NAMES, ...others];
  return {
    rules: RULES,
    delimiter: 44,
    headers,
    fewestFields: headers.length,
    mostFields: headers.length,
    celled: false,
    serialsFrom: 1900,
    amountUnits: {},
    numbered: false,
    columns: Object.fromEntries(COLUMN_NAMES.map((column, index) => [column, index])),
    presumed: [],
    vague: [],
    watches: [],
    groups: [],
    values: {},
    defaults: {},
    forms: configuredForms({ decimal_mark: 'point' }, COLUMN_NAMES),
    surveyed: true,
  };
}

export function supplies(
  { columns, defaults = {} }: Pick<Layout, 'columns'> & Pick<ReadingSettings, 'defaults'>,
  column: AnyColumn,
): boolean {
  return column in columns || Boolean(defaults[column]);
}
