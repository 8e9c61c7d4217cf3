import { columnName } from '../../files/workbook/column-name.js';
import { type Decimals, decimalsOf, sumOf, withThousands } from '../../money/money.js';
import { groupsByKey } from '../../valuation/summary/grouped-by.js';
import { type Cell, count, EMPTY, nearestMoney, passesExcel, text } from './cell.js';
import type { Sheet } from './sheet.js';

/** Counts and money are totalled; `cell` gives anything else, and may use the row's number in a formula. */
export type TableColumn<Row> = { readonly heading: string; readonly key?: string } & (
  | { readonly text: (row: Row) => string }
  | { readonly count: (row: Row) => number; readonly format?: string }
  | { readonly money: (row: Row) => string }
  | {
      readonly cell: (row: Row, number: number) => Cell;
      readonly total?: (rows: readonly Row[], number: number) => Cell;
    }
);

/** A cell that another sheet can refer to, with its exact value. */
export interface Figure {
  readonly reference: string;
  readonly amount: string;
}

export interface TableStyle {
  readonly decimals: Decimals;
  /** The number format of a currency that is shown in a larger unit. */
  readonly unitFormat?: (currency: string) => string | undefined;
  readonly words: { readonly currency: string; readonly total: string; readonly exact: string };
}

export interface TableOptions {
  /** The sheet's one table: its header is frozen and has filters. */
  readonly main?: boolean;
  readonly totals?: boolean;
  /** In the second column, in place of the word Total in the first. */
  readonly totalLabel?: string;
}

export interface PlacedTable {
  readonly firstRow: number;
  readonly lastRow: number;
  /** The letter of the column with this key. */
  column(key: string): string;
  total(currency: string, key: string): Figure | undefined;
}

/** A date begins a line of its heading, so that it is not broken at a hyphen. */
const withWholeDates = (heading: string): string => heading.replace(/ (?=\d{4}-\d\d-\d\d)/g, '\n');

const formatOf = (column: object): Pick<Cell, 'format'> =>
  'format' in column ? { format: column.format as string } : {};

/**
 * Rows under a header, led by their currency, then a total for each currency as a formula.
 * A column with a figure of over 15 digits is repeated on the right as exact text, unless it is shown in a larger unit.
 */
export function addTable<Row extends { readonly currency: string }>(
  sheet: Sheet,
  { decimals, words, unitFormat }: TableStyle,
  columns: readonly TableColumn<Row>[],
  rows: readonly Row[],
  { main = false, totals = true, totalLabel }: TableOptions = {},
): PlacedTable {
  const byCurrency = groupsByKey(rows, (row) => row.currency);
  const currencies = [...byCurrency.keys()];
  const sumIn = (column: TableColumn<Row>, currency: string): string | undefined => {
    const own = byCurrency.get(currency) ?? [];
    if ('money' in column) return sumOf(own.map(column.money)).toFixed(decimalsOf(decimals, currency));
    return 'count' in column ? sumOf(own.map(column.count)).toFixed() : undefined;
  };
  const sums = new Map((totals ? currencies : []).map((code) => [code, columns.map((column) => sumIn(column, code))]));
  const long = columns.flatMap((column, at) => {
    if (!('money' in column)) return [];
    const amounts = currencies
      .filter((code) => !unitFormat?.(code))
      .flatMap((code) => [...(byCurrency.get(code) ?? []).map(column.money), sums.get(code)?.[at] ?? '']);
    return amounts.some(passesExcel) ? [{ at, ...column }] : [];
  });
  const amountCell = (currency: string, amount: string): Cell => {
    const cell = nearestMoney(amount, decimalsOf(decimals, currency));
    return { ...cell, format: unitFormat?.(currency) ?? cell.format };
  };

  const header = sheet.add(
    text(words.currency, 'heading'),
    ...columns.map((column) => text(withWholeDates(column.heading), 'text' in column ? 'heading' : 'figureHeading')),
    ...long.map(({ heading }) => text(`${withWholeDates(heading)} (${words.exact})`, 'figureHeading')),
  );
  for (const row of rows) {
    const cells = columns.map((column): Cell => {
      if ('text' in column) return text(column.text(row), 'wrapped');
      if ('count' in column) return { ...count(column.count(row)), ...formatOf(column) };
      if ('cell' in column) return column.cell(row, sheet.nextRow);
      return amountCell(row.currency, column.money(row));
    });
    sheet.add(text(row.currency), ...cells, ...long.map((column) => text(withThousands(column.money(row)), 'right')));
  }
  const [firstRow, lastRow] = [header + 1, header + rows.length];
  if (main) {
    sheet.frozenRow = header;
    sheet.filter = `A${header}:${columnName(columns.length + long.length)}${lastRow}`;
    // A filter takes in the rows that touch it.
    sheet.add();
  }

  const totalRows = new Map<string, number>();
  for (const [currency, amounts] of sums) {
    const cells = columns.map((column, at): Cell => {
      const amount = amounts[at];
      if ('total' in column && column.total) return column.total(byCurrency.get(currency) ?? [], sheet.nextRow);
      if (amount === undefined) return at === 0 && totalLabel ? text(totalLabel) : EMPTY;
      const range = `${columnName(at + 1)}${firstRow}:${columnName(at + 1)}${lastRow}`;
      const formula =
        currencies.length > 1 ? `SUMIF(A${firstRow}:A${lastRow},"${currency}",${range})` : `SUM(${range})`;
      return {
        ...('money' in column ? amountCell(currency, amount) : nearestMoney(amount, 0)),
        ...formatOf(column),
        formula,
      };
    });
    const exact = long.map(({ at }) => text(withThousands(amounts[at] as string)));
    const all = [text(totalLabel ? currency : `${words.total} ${currency}`), ...cells, ...exact];
    totalRows.set(currency, sheet.add(...all.map((cell): Cell => ({ ...cell, style: 'total' }))));
  }

  const placeOf = (key: string): number => columns.findIndex((column) => column.key === key);
  return {
    firstRow,
    lastRow,
    column: (key) => columnName(placeOf(key) + 1),
    total(currency, key) {
      const amount = sums.get(currency)?.[placeOf(key)];
      const reference = sheet.reference(`${columnName(placeOf(key) + 1)}${totalRows.get(currency)}`);
      return amount === undefined ? undefined : { reference, amount };
    },
  };
}
