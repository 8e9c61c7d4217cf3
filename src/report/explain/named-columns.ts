import { columnName } from '../../files/workbook/column-name.js';
import { type Cell, text } from '../layout/cell.js';
import type { Sheet } from '../layout/sheet.js';

/** One row of a sheet whose columns are reached by name. */
export interface Row<Name extends string> {
  /** From 0. */
  readonly k: number;
  /** The address of a column's cell in this row, or so many rows on. */
  at(name: Name, rowsOn?: number): string;
}

export interface Column<Name extends string, Context> {
  readonly name: Name;
  readonly heading: string;
  cell(row: Row<Name> & Context): Cell;
}

/** Adds the headings, and a row for each context. Returns the first row. */
export function addColumns<Name extends string, Context>(
  sheet: Sheet,
  columns: readonly Column<Name, Context>[],
  contexts: readonly Context[],
): Row<Name> {
  sheet.frozenRow = sheet.add(...columns.map(({ heading }) => text(heading, 'figureHeading')));
  const letters = new Map(columns.map(({ name }, index) => [name, columnName(index)]));
  const rowOf = (k: number): Row<Name> => ({
    k,
    at(name, rowsOn = 0) {
      if (!letters.has(name)) throw new Error(`No column is named ${name}.`);
      return `${letters.get(name)}${sheet.frozenRow + 1 + k + rowsOn}`;
    },
  });
  for (const [k, context] of contexts.entries()) {
    const row = { ...context, ...rowOf(k) };
    sheet.add(...columns.map((column) => column.cell(row)));
  }
  return rowOf(0);
}
