import { COLUMN_NAMES, type Column } from './columns.js';

/** How to read the rows of one portfolio. Every chunk gets the same, so no two read a column differently. */
export interface Layout {
  readonly delimiter: number;
  /** As the file spells them. */
  readonly headers: readonly string[];
  /** Each known column's place in a row. */
  readonly columns: Readonly<Partial<Record<Column, number>>>;
}

/** Comma-separated, with every column in its standard order and form. */
export function standardLayout(): Layout {
  const columns = Object.fromEntries(COLUMN_NAMES.map((column, index) => [column, index]));
  return { delimiter: 44, headers: COLUMN_NAMES, columns };
}
