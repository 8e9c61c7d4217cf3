import { type Grid, shown } from '../../files/grid.js';
import { LIMITS } from '../../files/limits.js';

// Finds where the headings of a table or curve end and its figures begin. The key is its column of ages or terms.

export interface Column {
  readonly index: number;
  /** Its headings from the top down. A heading above the last row spans the blank cells on its right. */
  readonly parts: readonly string[];
  readonly heading: string;
  readonly isKey: boolean;
}

export interface Header {
  readonly titles: readonly string[];
  readonly columns: readonly Column[];
  readonly body: Grid;
  readonly keyIndex: number;
  /** No heading names the key, so it is taken to be the first column of numbers. */
  readonly guessed: boolean;
}

export interface HeaderWords {
  isKey(cell: string): boolean;
  /** Whether these cells head groups of columns, even from over the key. */
  areGroups?(cells: readonly string[]): boolean;
}

type Rows = readonly (readonly string[])[];

/** Rows `at` up to `end` are headings, and the figures start at `first`. */
type Place = { at: number; end: number; first: number; keyIndex: number; guessed: boolean };

const filled = (cells: readonly string[]): number => cells.filter(Boolean).length;
export const isFigure = (cell = ''): boolean => /^[-−<]?[.,]?\d[\d.,\s]*(e[+-]?\d+)?[%‰+]?$/i.test(cell);
const hasFraction = (cells: readonly string[]): boolean => cells.some((cell) => isFigure(cell) && /[.,%]/.test(cell));

function byHeading(rows: Rows, { isKey }: HeaderWords): Place | undefined {
  for (const [at, cells] of rows.slice(0, LIMITS.titleRows).entries()) {
    const keyIndex = cells.findIndex(isKey);
    if (keyIndex < 0) continue;
    const starts = (row: readonly string[]): boolean =>
      isFigure(row[keyIndex]) || (/^[<.\d]/.test(row[keyIndex] ?? '') && filled(row) > 1);
    const next = rows.slice(at + 1, at + LIMITS.titleRows);
    const figures = next.findIndex(starts);
    const between = next.slice(0, figures);
    if (figures < 0 || between.some((row) => filled(row) > 1 && row.some(isKey))) continue;
    // A row of rates with a damaged key belongs with the figures, where it is refused.
    const first = at + 1 + (between.some(hasFraction) ? between.findIndex(hasFraction) : figures);
    return { at, end: first, first, keyIndex, guessed: false };
  }
  return undefined;
}

/** So many labelled rows of numbers under the headings are a block of parameters, as in EIOPA's curves. */
const PARAMETER_ROWS = 3;

function byFigures(rows: Rows): Place | undefined {
  const numeric = rows.filter((cells) => cells.filter(isFigure).length > 1);
  const keyIndex = numeric.at(-1)?.findIndex(isFigure) ?? -1;
  const first = rows.findIndex((cells) => isFigure(cells[keyIndex]) && filled(cells) > 1);
  const isHeadings = (cells: readonly string[]): boolean =>
    cells.slice(keyIndex + 1).some(Boolean) && !(cells[keyIndex] && cells.some(isFigure));
  const at = rows.slice(0, Math.max(0, first)).findLastIndex(isHeadings);
  if (at < 0 || at > LIMITS.titleRows) return undefined;
  return { at, end: at + 1, first: first - at > PARAMETER_ROWS ? first : at + 1, keyIndex, guessed: true };
}

const MOST_HEADING_ROWS = 4;

function topOf(rows: Rows, { at, keyIndex, guessed }: Place, words: HeaderWords): number {
  const isHeadings = (cells: readonly string[], below: readonly string[]): boolean => {
    const over = cells[keyIndex] ?? '';
    if (filled(cells) < 2) return false;
    if (!over || words.areGroups?.(cells)) return true;
    return guessed ? filled(cells) >= filled(below) : words.isKey(over) && over.length < 20 && !over.endsWith(':');
  };
  let top = at;
  while (top > 0 && at - top < MOST_HEADING_ROWS - 1 && isHeadings(rows[top - 1], rows[top])) top--;
  return top;
}

/** The columns of each block, where the last row of headings repeats itself: qx, px, qx, px. */
function blocksOf(headings: readonly string[], isKey: HeaderWords['isKey']): number[][] {
  const blocks: number[][] = [[]];
  for (const [index, heading] of headings.entries()) {
    if (!heading || isKey(heading)) continue;
    if (blocks[blocks.length - 1].some((earlier) => headings[earlier] === heading)) blocks.push([]);
    blocks[blocks.length - 1].push(index);
  }
  return blocks;
}

/** A heading that is centred over its block belongs to all of it. */
function atBlockStarts(cells: readonly string[], blocks: readonly number[][]): readonly string[] {
  const places = blocks.map((block) => block.filter((index) => cells[index]));
  if (blocks.length < 2 || places.some(({ length }) => length !== 1)) return cells;
  const moved = [...cells];
  for (const [at, [index]] of places.entries()) [moved[index], moved[blocks[at][0]]] = ['', cells[index]];
  return moved;
}

function columnsOf(rows: Rows, { keyIndex }: Place, { isKey, areGroups }: HeaderWords): Column[] {
  const blocks = blocksOf(rows.at(-1) ?? [], isKey);
  const spanned = rows.map((written, row) => {
    const spans = row < rows.length - 1;
    const cells = spans ? atBlockStarts(written, blocks) : written;
    let last = '';
    return Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, index) => {
      const cell = cells[index] || (spans ? last : '');
      last = isKey(cell) || (index <= keyIndex && !areGroups?.(cells)) ? '' : cell;
      return cell;
    });
  });
  return spanned[0].map((_, index) => {
    const parts = spanned.map((cells) => cells[index]).filter(Boolean);
    const own = rows.map((cells) => cells[index] ?? '').filter(Boolean);
    return { index, parts, heading: parts.join(' '), isKey: own.some(isKey) };
  });
}

export function findHeader(grid: Grid, words: HeaderWords): Header | undefined {
  const rows = grid.map(({ cells }) => cells.map(shown));
  const place = byHeading(rows, words) ?? byFigures(rows);
  if (!place) return undefined;
  const top = topOf(rows, place, words);
  return {
    titles: rows.slice(0, top).map((cells) => cells.filter(Boolean).join(' ').slice(0, 2000)),
    columns: columnsOf(rows.slice(top, place.end), place, words),
    body: grid.slice(place.first),
    keyIndex: place.keyIndex,
    guessed: place.guessed,
  };
}
