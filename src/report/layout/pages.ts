import { heightOf, isHeading, type Sheet, type SheetRow } from './sheet.js';

// How a sheet is printed on A4. Lengths are in points.

/** In inches. */
export const MARGINS = { left: 0.5, right: 0.5, top: 0.6, bottom: 0.7, header: 0.3, footer: 0.3 };
const PAPER = { portrait: [595, 842], landscape: [842, 595] } as const;
/** A unit of a column's width: a digit of Calibri at 11 points. */
const CHARACTER = 5.6;
const ROW = 15;
/** Printers differ, so a page is not planned quite full. */
const FULL = 0.95;
/** Type of 11 points is then printed at over 7. */
const LEAST_SCALE = 0.65;
/** A sheet of several pages may be made this small, where that saves a page. */
const SAVING_SCALES = [0.9, 0.8];
const WIDE_SCALES = [1, ...SAVING_SCALES, 0.7, LEAST_SCALE];

type Orientation = keyof typeof PAPER;

export interface Pages {
  readonly orientation: Orientation;
  /** A sheet is fitted to one page, or to one page's width. Otherwise it has a set scale. */
  readonly fit: 'page' | 'width' | { readonly scale: number };
  /** The columns of the first page across, which paragraphs and charts keep within. */
  readonly columns: number;
  /** The numbers of the columns and rows that end a page. */
  readonly columnBreaks: readonly number[];
  readonly rowBreaks: readonly number[];
  /** How many of the first columns, and which row, each page repeats; or 0. */
  readonly titleColumns: number;
  readonly titleRow: number;
  readonly widths: readonly number[];
  readonly heights: readonly (number | undefined)[];
}

/** The rows from `first` to before `end`, counted from 0. */
interface Block {
  readonly first: number;
  readonly end: number;
  readonly height: number;
}

const sum = (lengths: readonly number[]): number => lengths.reduce((total, length) => total + length, 0);
const roomAcross = (side: Orientation): number => PAPER[side][0] - 72 * (MARGINS.left + MARGINS.right);
const roomDown = (side: Orientation): number => PAPER[side][1] - 72 * (MARGINS.top + MARGINS.bottom);
const isHeader = ({ cells }: SheetRow): boolean => cells.length > 0 && isHeading(cells[0]);

/** The columns that name a row: the first, and the second unless it has figures. */
function labelColumns({ rows, frozenColumns, hiddenColumn }: Sheet): number {
  return frozenColumns || (hiddenColumn !== 0 && rows.some(({ cells }) => cells[1]?.format) ? 1 : 2);
}

function columnBreaks(widths: readonly number[], titleColumns: number, scale: number): number[] {
  const room = (FULL * roomAcross('landscape')) / scale / CHARACTER;
  const breaks: number[] = [];
  let used = 0;
  for (const [at, width] of widths.entries()) {
    if (at > titleColumns && used + width > room) {
      breaks.push(at);
      used = sum(widths.slice(0, titleColumns));
    }
    used += width;
  }
  return breaks;
}

/** A table stays with a paragraph that touches it, above or below. */
function startsBlock(row: SheetRow, above: SheetRow): boolean {
  if (isHeader(row)) return !above.spans;
  if (!row.spans || row.cells[0].link) return false;
  return row.cells[0].style === 'section' || Boolean(above.spans) || above.cells.length === 0;
}

/** What a page should not cut: a paragraph, a chart, or a table with its totals; each with any title above it. */
function blocksOf({ rows, charts }: Sheet, heights: readonly number[]): Block[] {
  const starts = [0];
  let underTitle = true;
  for (const [at, row] of rows.entries()) {
    const isChart = charts.some((chart) => chart.row === at + 1);
    if (!underTitle && (isChart || startsBlock(row, rows[at - 1]))) starts.push(at);
    if (isChart || row.cells.length > 0) underTitle = row.cells[0]?.style === 'section';
  }
  return starts.map((first, at) => {
    const end = starts[at + 1] ?? rows.length;
    return { first, end, height: sum(heights.slice(first, end)) };
  });
}

/** A block that is longer than a page breaks where the printer says, so the next table or chart starts a new page. */
function downPages(blocks: readonly Block[], room: number): { rowBreaks: number[]; count: number } {
  const rowBreaks: number[] = [];
  let [used, count] = [0, 0];
  for (const { first, height } of blocks) {
    const isParagraph = height < 5 * ROW;
    // A long table starts wherever there is room for a fair part of it.
    const needs = height > room ? room / 5 : height;
    if (used > room ? !isParagraph : used + needs > room) {
      rowBreaks.push(first);
      [used, count] = [0, count + Math.ceil(used / room)];
    }
    used += height;
  }
  return { rowBreaks, count: count + Math.ceil(used / room) };
}

/** A sheet can repeat only one row: the header of its long tables, if they all have the same. */
function longTablesHeader({ rows }: Sheet, blocks: readonly Block[], room: number): number {
  const headers = blocks
    .filter(({ height }) => height > room)
    .flatMap(({ first, end }) => rows.slice(first, end).find(isHeader) ?? []);
  const words = new Set(headers.map(({ cells }) => cells.map(({ value }) => value).join()));
  return words.size === 1 ? rows.indexOf(headers[0]) + 1 : 0;
}

/** The scales at which a wide sheet takes the fewest pages across. */
function acrossPages(widths: readonly number[], titleColumns: number): { scale: number; breaks: number[] }[] {
  const plans = WIDE_SCALES.map((scale) => ({ scale, breaks: columnBreaks(widths, titleColumns, scale) }));
  const fewest = Math.min(...plans.map(({ breaks }) => breaks.length));
  return plans.filter(({ breaks }) => breaks.length === fewest);
}

/** The pages at one scale, and how many there are down the sheet. */
function pagesAt(
  sheet: Sheet,
  scale: number,
  setup: Pick<Pages, 'orientation' | 'fit' | 'widths' | 'columnBreaks' | 'titleColumns'>,
): Pages & { scale: number; count: number } {
  const columns = setup.columnBreaks[0] ?? setup.widths.length;
  const heights = sheet.rows.map((row) => heightOf(row, setup.widths, columns));
  const blocks = blocksOf(
    sheet,
    heights.map((height) => height ?? ROW),
  );
  // Each page also leaves room for a repeated header.
  const room = setup.fit === 'page' ? Number.POSITIVE_INFINITY : (FULL * roomDown(setup.orientation)) / scale - 2 * ROW;
  // Where every table is whole, a repeated header would only stand over charts and other tables.
  const titleRow = sheet.more || setup.fit === 'page' ? sheet.frozenRow : longTablesHeader(sheet, blocks, room);
  return { ...setup, scale, columns, heights, titleRow, ...downPages(blocks, room) };
}

/** Of the ways that can be read, the one with the fewest pages, and then the largest. */
export function pagesOf(sheet: Sheet): Pages {
  const widths = sheet.widths();
  const scaleAcross = (side: Orientation): number => Math.min(1, roomAcross(side) / (CHARACTER * sum(widths)));
  const best = (ways: ReturnType<typeof pagesAt>[]): Pages =>
    ways.filter(({ scale }) => scale >= LEAST_SCALE).sort((a, b) => a.count - b.count || b.scale - a.scale)[0];
  if (scaleAcross('landscape') < LEAST_SCALE) {
    const setup = { orientation: 'landscape', widths, titleColumns: labelColumns(sheet) } as const;
    return best(
      acrossPages(widths, setup.titleColumns).map(({ scale, breaks }) =>
        pagesAt(sheet, scale, { ...setup, fit: { scale }, columnBreaks: breaks }),
      ),
    );
  }
  const way = (orientation: Orientation, scale: number, fit: Pages['fit']) =>
    pagesAt(sheet, scale, { orientation, fit, widths, columnBreaks: [], titleColumns: sheet.frozenColumns });

  const whole = sum(sheet.rows.map((row) => heightOf(row, widths, widths.length) ?? ROW));
  const scaleWhole = (side: Orientation): number => Math.min(scaleAcross(side), roomDown(side) / whole);
  const side = scaleWhole('portrait') >= Math.min(0.8, scaleWhole('landscape')) ? 'portrait' : 'landscape';
  if (!sheet.more && scaleWhole(side) >= LEAST_SCALE) return way(side, scaleWhole(side), 'page');
  return best(
    (['portrait', 'landscape'] as const).flatMap((side) => [
      way(side, scaleAcross(side), 'width'),
      ...SAVING_SCALES.flatMap((scale) => (scale < FULL * scaleAcross(side) ? way(side, scale, { scale }) : [])),
    ]),
  );
}
