import { columnName } from '../../files/workbook/column-name.js';
import { type Cell, lengthOf, text } from './cell.js';
import type { CellStyle } from './cell-styles.js';
import { CHART_ROWS, type Chart, type Range } from './chart-xml.js';

export interface SheetRow {
  readonly cells: readonly Cell[];
  /** The last cell runs on to the sheet's last column. */
  readonly spans?: boolean;
  /** It stands in place of the blank row before a section. */
  readonly endsSection?: boolean;
}

const WIDEST = 60;
/** Narrower sheets are padded, so that a paragraph has room. */
const PAGE_WIDTH = 100;
const LINE_POINTS: Partial<Record<CellStyle, number>> = { title: 22, alarm: 20, section: 17 };
const WRAPS: readonly (CellStyle | undefined)[] = ['wrapped', 'note', 'warning', 'heading', 'figureHeading'];

/** What a sheet says, before it is written. */
export class Sheet {
  readonly rows: SheetRow[] = [];
  readonly charts: { readonly row: number; readonly chart: Chart }[] = [];
  /** Names for single cells, which formulas on any sheet may use. */
  readonly names = new Map<string, string>();
  /** The header row that stays in view, and is printed on each page. */
  frozenRow = 0;
  /** Likewise the first columns of a wide sheet. */
  frozenColumns = 0;
  filter?: string;
  /** Counted from 0. */
  hiddenColumn?: number;
  hidden = false;
  /** At the top of each printed page. */
  pageHeader = '';
  /** The XML of rows too many to hold, which follow `rows`. It takes the numbers of all its styles when it is called. */
  more?: (styleNumber: (cell: Cell) => number) => Iterable<Buffer>;
  /** The least width of each column. */
  readonly leastWidths: number[] = [];

  constructor(
    readonly name: string,
    private readonly digitsNote = 'Excel keeps 15 digits. Exactly:',
  ) {}

  get nextRow(): number {
    return this.rows.length + 1;
  }

  /** Returns the row's number. An amount that Excel would round is repeated as text at the end of the row. */
  add(...cells: Cell[]): number {
    const long = cells.flatMap(({ exact }, at) => (exact ? `${columnName(at)}${this.nextRow} = ${exact}` : []));
    if (long.length > 0) cells.push(text(`${this.digitsNote} ${long.join('; ')}`, 'note'));
    return this.rows.push({ cells });
  }

  paragraph(words: string, style: CellStyle = 'wrapped'): void {
    this.rows.push({ cells: [text(words, style)], spans: true });
  }

  /** Any words to heed about the table above. They take the blank row before the next section, so no cell moves. */
  caution(words: string): void {
    if (words) this.rows.push({ cells: [text(words, 'warning')], spans: true, endsSection: true });
  }

  section(words: string): void {
    if (!this.rows.at(-1)?.endsSection) this.add();
    this.paragraph(words, 'section');
  }

  fact(label: string, value: string | Cell): number {
    const cell = typeof value === 'string' ? text(value, 'wrapped') : { style: 'left' as const, ...value };
    return this.rows.push({ cells: [text(label, 'label'), cell], spans: true });
  }

  link(target: Sheet): void {
    this.rows.push({ cells: [{ ...text(target.name, 'link'), link: target.reference('A1') }], spans: true });
  }

  /** The first free row, were a chart added now. */
  get rowAfterChart(): number {
    return this.nextRow + CHART_ROWS + 2;
  }

  chart(chart: Chart): void {
    const after = this.rowAfterChart;
    this.charts.push({ row: this.nextRow, chart });
    while (this.nextRow < after) this.add();
  }

  range<Value>(column: string, firstRow: number, values: readonly Value[]): Range<Value> {
    return { reference: this.reference(`$${column}$${firstRow}:$${column}$${firstRow + values.length - 1}`), values };
  }

  /** For a formula on another sheet. */
  reference(cells: string): string {
    return `'${this.name.replaceAll("'", "''")}'!${cells}`;
  }

  /** A hidden column has none. */
  widths(): number[] {
    const widths = Array.from(this.leastWidths, (width) => width ?? 0);
    for (const { cells, spans } of this.rows) {
      for (const [at, cell] of cells.entries()) {
        if (spans && at === cells.length - 1) widths[at] ??= 10;
        else widths[at] = Math.max(widths[at] ?? 10, Math.min(WIDEST, widthOf(cell)));
      }
    }
    const shown = widths.filter((_, at) => at !== this.hiddenColumn);
    const short = Math.max(0, PAGE_WIDTH - shown.reduce((sum, width) => sum + width, 0));
    return widths.map((width, at) => (at === this.hiddenColumn ? 0 : Math.ceil(width + short / shown.length)));
  }
}

export const isHeading = ({ style }: Cell): boolean => style === 'heading' || style === 'figureHeading';

/** The length of each line. Only a heading is given several. */
const linesOf = (cell: Cell): number[] =>
  isHeading(cell)
    ? String(cell.value)
        .split('\n')
        .map((line) => line.length)
    : [lengthOf(cell)];

function widthOf(cell: Cell): number {
  // The unit of width is a digit, and letters can be wider.
  if (!isHeading(cell)) return (typeof cell.value === 'string' ? 1.1 : 1) * lengthOf(cell) + 2;
  // Each line of a heading may take two, and leaves room for the filter's button.
  const words = String(cell.value).split(/\s/);
  const lines = linesOf(cell).map((line) => (line > 14 ? 0.62 * line : line));
  return Math.max(...words.map((word) => word.length), ...lines) + 4;
}

/** Excel does not fit a row to merged text, so the height is estimated. A paragraph spans the first `columns`. */
export function heightOf({ cells, spans }: SheetRow, widths: readonly number[], columns: number): number | undefined {
  const heights = cells.map((cell, at) => {
    const spanning = spans && at === cells.length - 1;
    if (cell.style === 'signature') return 30;
    if (!spanning && (!WRAPS.includes(cell.style) || widths[at] === 0)) return 15;
    const points = LINE_POINTS[cell.style ?? 'plain'] ?? 15;
    const room = spanning ? widths.slice(at, columns).reduce((sum, width) => sum + width) : widths[at] - 3;
    return (
      points * linesOf(cell).reduce((lines, length) => lines + Math.max(1, Math.ceil((length * points) / 15 / room)), 0)
    );
  });
  const height = Math.max(...heights);
  return height > 15 ? Math.min(height, 409) : undefined;
}
