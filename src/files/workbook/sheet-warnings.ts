import { LAST_ROW, type SheetNotes } from './sheet-rows.js';

const LAST_XLS_ROW = 65_536;

/** Where what a sheet holds may not be what its user believes that it holds. */
export function sheetWarnings(sheet: string, notes: SheetNotes, stale: boolean): string[] {
  const warnings: string[] = [];
  if (notes.hiddenRows > 0) {
    warnings.push(
      `The sheet "${sheet}" has rows that are hidden or filtered out (${notes.hiddenRows}, first row ${notes.firstHiddenRow}), and they are read like the others. Delete them if they do not belong, or else show them.`,
    );
  }
  if (notes.lastRow === LAST_ROW || notes.lastRow === LAST_XLS_ROW) {
    warnings.push(
      `The sheet "${sheet}" ends at row ${notes.lastRow}, where Excel cuts off a longer file. Rows may be missing: extract the portfolio as CSV.`,
    );
  }
  if (stale && notes.formulas) {
    warnings.push(
      `The workbook was saved without calculating, so the formulas of sheet "${sheet}" may hold old results. Press F9 in Excel, and save it with automatic calculation.`,
    );
  }
  return warnings;
}
