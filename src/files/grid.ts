import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../errors.js';
import { TYPED_NUMBER } from './forms/form.js';
import { LIMITS } from './limits.js';
import { decodeText } from './text/encoding.js';
import { isGzip } from './text/plain-text.js';
import { DELIMITERS, RowScanner } from './text/row-scanner.js';
import { type Cell, percentText } from './workbook/cells.js';

/** A small file's filled rows, as trimmed text. A workbook's real numbers carry TYPED_NUMBER. */
export type Grid = readonly {
  readonly row: number;
  readonly cells: readonly string[];
  /** Cells that are merged downwards from this row. Only a column's last such range is known. */
  readonly merged?: string;
}[];

/** Room for every year of a country's life tables. */
const MOST_ROWS = 50_000;
const mostCells = (rows: number): number => Math.max(2_000_000, 12 * rows);

const cellsIn = (grid: Grid): number => grid.length * grid.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** A sheet past these limits has not been read to its end. */
export function refuseOversized(grid: Grid, mostRows = MOST_ROWS): void {
  if (grid.length > mostRows || cellsIn(grid) > mostCells(mostRows))
    throw new InputError(`It has over ${mostRows} rows or ${mostCells(mostRows)} cells.`);
}

export function textOf(bytes: Buffer): string {
  try {
    return decodeText(isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: LIMITS.tableBytes }) : bytes);
  } catch (error) {
    throw new InputError(`It cannot be unpacked: ${messageOf(error)}.`);
  }
}

function split(bytes: Buffer, delimiter: string, mostRows = MOST_ROWS): Grid {
  const scanner = new RowScanner(delimiter.charCodeAt(0)).load(bytes);
  const grid: Grid[number][] = [];
  while (grid.length <= mostRows && scanner.next()) {
    if (scanner.blankFrom(0)) continue;
    const length = Math.min(scanner.fieldCount, LIMITS.columns);
    grid.push({ row: scanner.line, cells: Array.from({ length }, (_, field) => scanner.text(field).trim()) });
  }
  return grid;
}

/** The comma comes last among equals, since it may be a decimal mark. */
export function textGrid(text: string, mostRows = MOST_ROWS): Grid {
  const bytes = Buffer.from(`${text}\n`);
  const delimiters = Object.values(DELIMITERS).reverse();
  const grids = delimiters.map((delimiter) => split(bytes, delimiter));
  const splitRows = (grid: Grid): number => grid.filter(({ cells }) => cells.length > 1).length;
  const grid = grids.find((own) => 2 * splitRows(own) > own.length) ?? (grids.at(-1) as Grid);
  return grid.length > MOST_ROWS && mostRows > MOST_ROWS
    ? split(bytes, delimiters[grids.indexOf(grid)], mostRows)
    : grid;
}

const SPACED_NUMBER = /^(-?\d+([.,]\d+)?(e[+-]?\d+)?[+%]?|\d+-\d+|\.)$/i;

/** Columns lined up with spaces, as the Human Mortality Database writes them. The lines above the headings stay whole. */
export function spacedGrid(text: string): Grid | undefined {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, at) => ({ row: at + 1, line: line.trim() }))
    .filter(({ line }) => line);
  const numbersIn = (line: string): string[] => line.split(/ +/, LIMITS.columns);
  const isFigures = ({ line }: { line: string }): boolean =>
    line.includes(' ') && numbersIn(line).every((cell) => SPACED_NUMBER.test(cell));
  const first = lines.slice(0, LIMITS.titleRows).findIndex(isFigures);
  if (first < 1 || /[,;\t|]/.test(lines[first - 1].line)) return undefined;
  const width = numbersIn(lines[first].line).length;
  const headings = [/ {2,}/, / +/]
    .map((gap) => lines[first - 1].line.split(gap))
    .find(({ length }) => length === width);
  if (!headings) return undefined;
  return lines.slice(0, MOST_ROWS + 1).map(({ row, line }, at) => {
    if (at < first) return { row, cells: at === first - 1 ? headings : [line] };
    const cells = /^\d/.test(line) ? numbersIn(line) : [line];
    // With no mark between columns, a missing value would move the next one into its place.
    if (cells.length > 1 && cells.length !== width) throw new InputError(`Row ${row} does not have ${width} values.`);
    return { row, cells };
  });
}

/** A percentage keeps its sign, so that a heading such as "rate (%)" does not divide it again. */
function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell.trim();
  if (!('number' in cell)) return Object.values(cell)[0];
  return cell.percent ? percentText(cell.number) : TYPED_NUMBER + cell.number;
}

export function refuseWider({ row, cells }: Grid[number], width: number, what = 'a figure'): void {
  if (cells.slice(width).some(Boolean))
    throw new InputError(`Row ${row} has more values than there are headings. Put ${what} with a comma in quotes.`);
}

/** The named sheet, or every visible one. Reading stops soon after `mostRows`. */
export async function sheetGrids(
  path: string,
  sheet?: string,
  mostRows = MOST_ROWS,
  uncorrected = false,
): Promise<Map<string, Grid>> {
  const { openWorkbook } = await import('./workbook/workbook.js');
  const { emptyNotes } = await import('./workbook/sheet-rows.js');
  const workbook = await openWorkbook(path, uncorrected);
  try {
    const grids = new Map<string, Grid>();
    for (const { name, hidden } of workbook.sheets) {
      if (sheet === undefined ? hidden : name !== sheet) continue;
      const grid: Grid[number][] = [];
      let size = 0;
      const notes = emptyNotes();
      for await (const rows of workbook.rows(name, notes)) {
        for (const { row, cells } of rows) {
          const texts = cells.map(cellText);
          grid.push({ row, cells: texts });
          size += texts.length;
        }
        if (grid.length > mostRows || size > mostCells(mostRows)) break;
      }
      for (const { range, top } of notes.merges.values()) {
        const at = grid.findIndex(({ row }) => row === top);
        if (at >= 0) grid[at] = { ...grid[at], merged: range };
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
