import { isHeading, type Sheet } from './sheet.js';
import type { TableStyle } from './table.js';

/** The place of the column, or −1. */
export function currencyColumn({ rows }: Sheet, words: TableStyle['words']): number {
  const placeIn = ({ cells }: Sheet['rows'][number]): number =>
    cells.findIndex((cell) => isHeading(cell) && cell.value === words.currency);
  const header = rows.find((row) => placeIn(row) >= 0);
  return header ? placeIn(header) : -1;
}

/**
 * Hides the column if it says nothing but `currency`, and returns whether it did. A total's label is repeated in the next
 * column. A paragraph stays in sight, since it is merged across the sheet.
 */
export function hideCurrency(sheet: Sheet, words: TableStyle['words'], currency: string): boolean {
  const column = currencyColumn(sheet, words);
  const total = `${words.total} ${currency}`;
  const canGo = ({ cells, spans }: Sheet['rows'][number]): boolean => {
    const value = cells[column]?.value ?? '';
    if (spans && cells.length - 1 <= column) return true;
    return value === total ? cells[column + 1]?.value === null : ['', currency, words.currency].includes(String(value));
  };
  if (column < 0 || !sheet.rows.every(canGo)) return false;
  sheet.hiddenColumn = column;
  for (const [at, { cells }] of sheet.rows.entries())
    if (cells[column]?.value === total) sheet.rows[at] = { cells: cells.with(column + 1, cells[column]) };
  return true;
}
