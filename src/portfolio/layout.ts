import type { Form } from '../files/forms/form.js';
import { COLUMN_NAMES, COLUMNS, type Column } from './columns.js';

type ByColumn<Value> = Readonly<Partial<Record<Column, Value>>>;

/** The `portfolio:` keys that say how to read a file. */
export interface ReadingSettings {
  readonly sheet?: string;
  readonly delimiter?: string;
  readonly encoding?: string;
  readonly date_order?: 'day_first' | 'month_first' | ByColumn<'day_first' | 'month_first'>;
  readonly decimal_mark?: 'point' | 'comma' | ByColumn<'point' | 'comma'>;
  /** What 1 stands for in the amounts. */
  readonly amount_unit?: number;
  /** The file's heading for a column, or `none`. */
  readonly columns?: ByColumn<string>;
  /** The file's word, and what it means. */
  readonly values?: ByColumn<Readonly<Record<string, string>>>;
  readonly defaults?: ByColumn<string>;
}

/** How to read the rows of one portfolio. Every chunk gets the same, so no two read a column differently. */
export interface Layout {
  readonly delimiter: number;
  /** As the file spells them, up to the last column in use. */
  readonly headers: readonly string[];
  /** The field counts that a sound row may have. */
  readonly fewestFields: number;
  readonly mostFields: number;
  /** Cells come from a workbook, so a value cannot have slipped into its neighbour's column. */
  readonly celled: boolean;
  readonly serialsFrom: 1900 | 1904;
  readonly amountUnit: number;
  /** Each known column's place in a row. */
  readonly columns: ByColumn<number>;
  /** The place of each `group_by` column, or −1 for one that is worked out. */
  readonly groups: readonly number[];
  readonly values: ByColumn<Readonly<Record<string, string>>>;
  readonly defaults: ByColumn<string>;
  /** `mixed`: the column holds evidence for both forms. */
  readonly forms: ByColumn<Form | 'mixed'>;
  /** The whole file has been read for evidence, so a column without a form has none. */
  readonly surveyed: boolean;
}

export function configuredForms(settings: ReadingSettings): Layout['forms'] {
  const forms: Partial<Record<Column, Form>> = {};
  for (const column of COLUMN_NAMES) {
    const { date_order: order, decimal_mark: mark } = settings;
    const ownOrder = typeof order === 'object' ? order[column] : order;
    const ownMark = typeof mark === 'object' ? mark[column] : mark;
    if (COLUMNS[column] === 'date' && ownOrder) forms[column] = ownOrder;
    if (COLUMNS[column] === 'amount' && ownMark) forms[column] = `decimal_${ownMark}`;
  }
  return forms;
}

/** Comma-separated, with every column in its standard order and form. */
export function standardLayout(): Layout {
  return {
    delimiter: 44,
    headers: COLUMN_NAMES,
    fewestFields: COLUMN_NAMES.length,
    mostFields: COLUMN_NAMES.length,
    celled: false,
    serialsFrom: 1900,
    amountUnit: 1,
    columns: Object.fromEntries(COLUMN_NAMES.map((column, index) => [column, index])),
    groups: [],
    values: {},
    defaults: {},
    forms: configuredForms({ decimal_mark: 'point' }),
    surveyed: true,
  };
}

export function supplies({ columns, defaults }: Layout, column: Column): boolean {
  return column in columns || Boolean(defaults[column]);
}
