import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../errors.js';
import { TYPED_NUMBER } from './forms/form.js';
import { LIMITS } from './limits.js';
import { decodeText } from './text/encoding.js';
import { isGzip } from './text/plain-text.js';
import { DELIMITERS, RowScanner } from './text/row-scanner.js';

/** A small file's filled rows, as trimmed text. A workbook's real numbers carry TYPED_NUMBER. */
export type Grid = readonly { readonly row: number; readonly cells: readonly string[] }[];

const MOST_ROWS = 5000;

export function textOf(bytes: Buffer): string {
  try {
    return decodeText(isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LIMITS.tableBytes }) : bytes);
  } catch (error) {
    throw new InputError(`It cannot be unpacked: ${messageOf(error)}.`);
  }
}

function split(bytes: Buffer, delimiter: string): Grid {
  const scanner = new RowScanner(delimiter.charCodeAt(0)).load(bytes);
  const grid: Grid[number][] = [];
  while (scanner.next()) {
    if (scanner.blankFrom(0)) continue;
    if (grid.length === MOST_ROWS) throw new InputError(`It has over ${MOST_ROWS} rows.`);
    const length = Math.min(scanner.fieldCount, LIMITS.columns);
    grid.push({ row: scanner.line, cells: Array.from({ length }, (_, field) => scanner.text(field).trim()) });
  }
  return grid;
}

/** The comma comes last among equals, since it may be a decimal mark. */
export function textGrid(text: string): Grid {
  const bytes = Buffer.from(`${text}\n`);
  const grids = Object.values(DELIMITERS)
    .reverse()
    .map((delimiter) => split(bytes, delimiter));
  const splitRows = (grid: Grid): number => grid.filter(({ cells }) => cells.length > 1).length;
  return grids.find((grid) => 2 * splitRows(grid) > grid.length) ?? (grids.at(-1) as Grid);
}

/** The named sheet, or every visible one. */
export async function sheetGrids(path: string, sheet: string | undefined): Promise<Map<string, Grid>> {
  const { openWorkbook } = await import('./workbook/workbook.js');
  const workbook = await openWorkbook(path);
  try {
    const grids = new Map<string, Grid>();
    for (const { name, hidden } of workbook.sheets) {
      if (sheet === undefined ? hidden : name !== sheet) continue;
      const grid: Grid[number][] = [];
      for await (const rows of workbook.rows(name)) {
        for (const { row, cells } of rows) {
          const texts = cells.map((cell) =>
            typeof cell === 'string'
              ? cell.trim()
              : 'number' in cell
                ? TYPED_NUMBER + cell.number
                : Object.values(cell)[0],
          );
          grid.push({ row, cells: texts });
        }
        if (grid.length > MOST_ROWS) break;
      }
      grids.set(name, grid);
    }
    if (grids.size > 0) return grids;
    throw new InputError(`It has no such sheet. Its sheets are ${workbook.sheets.map(({ name }) => name).join(', ')}.`);
  } finally {
    workbook.close();
  }
}

export function shown(cell: string | undefined): string {
  return (cell ?? '').replace(TYPED_NUMBER, '');
}
