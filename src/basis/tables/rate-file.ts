import { readFileSync, statSync } from 'node:fs';
import { InputError, unreadable } from '../../errors.js';
import { type Grid, sheetGrids, spacedGrid, textGrid, textOf } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';
import { isWorkbook } from '../../files/workbook/signature.js';

export function readSmallFile(what: string, path: string, mostBytes: number = LIMITS.tableBytes): Buffer {
  try {
    if (statSync(path).size <= mostBytes) return readFileSync(path);
  } catch (error) {
    throw unreadable(what, path, error);
  }
  throw new InputError(`The ${what} ${path} is larger than the limit of ${mostBytes} bytes.`);
}

/** No heading, rate or description needs more, and patterns stay quick on a damaged file. */
const LONGEST_CELL = 1000;

export interface Sheet {
  /** A text file has none. */
  readonly name?: string;
  readonly grid: Grid;
}

/** The named sheet of a workbook or all its visible ones; or a text file, as one sheet. */
export async function sheetsOf(
  bytes: Buffer,
  path: string,
  sheet: string | undefined,
  mostRows?: number,
): Promise<Sheet[]> {
  const trimmed = (grid: Grid): Grid =>
    grid.map((line) => ({ ...line, cells: line.cells.map((cell) => cell.slice(0, LONGEST_CELL)) }));
  if (isWorkbook(bytes, 'It'))
    return [...(await sheetGrids(path, sheet, mostRows))].map(([name, grid]) => ({ name, grid: trimmed(grid) }));
  const text = textOf(bytes);
  return [{ grid: trimmed(spacedGrid(text) ?? textGrid(text, mostRows)) }];
}

/** What `read` finds in the one sheet where it finds anything. `setting` is how the user names a sheet. */
export function inOneSheet<Found>(
  sheets: readonly Sheet[],
  read: (sheet: Sheet) => Found | undefined,
  setting = 'sheet',
): Found | undefined {
  const fitting = sheets.map((sheet) => ({ name: sheet.name, found: read(sheet) })).filter(({ found }) => found);
  if (fitting.length > 1)
    throw new InputError(
      `The sheets ${fitting.map(({ name }) => name).join(' and ')} each fit. Name one with ${setting}.`,
    );
  return fitting[0]?.found;
}

/** Puts the file's name before whatever is wrong with it. */
export async function refusedAs<Value>(opening: string, read: () => Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${opening} ${error.message}`) : error;
  }
}
