import type ExcelJS from 'exceljs';
import WorksheetWriter from 'exceljs/lib/stream/xlsx/worksheet-writer.js';
import SharedStringsXform from 'exceljs/lib/xlsx/xform/strings/shared-strings-xform.js';
import StylesXform from 'exceljs/lib/xlsx/xform/style/styles-xform.js';
import { columnName } from '../../files/workbook/column-name.js';
import type { Cell } from './cell.js';
import { CELL_STYLES } from './cell-styles.js';
import { MARGINS, type Pages } from './pages.js';
import type { Sheet } from './sheet.js';
import { cellText, escaped } from './xml.js';

const A4 = 9;
/** What a hidden column has when it is shown again. */
const HIDDEN_WIDTH = 12;

/** Excel takes a file with NaN or Infinity in a cell for damaged. */
function isWritable({ value, formula }: Cell): boolean {
  if (formula && /\b(NaN|Infinity|undefined)\b/.test(formula.replace(/"[^"]*"|'[^']*'/g, ''))) return false;
  return value === null || typeof value === 'string' || Number.isFinite(Number(value));
}

function scaleOf({ fit }: Pages): Partial<ExcelJS.PageSetup> {
  if (typeof fit === 'object') return { fitToPage: false, scale: Math.round(100 * fit.scale) };
  return { fitToPage: true, fitToWidth: 1, fitToHeight: fit === 'page' ? 1 : 0 };
}

/** Each break runs to the `last` column or row of the sheet. */
function breaksXml(kind: 'row' | 'col', after: readonly number[], last: number): string {
  const breaks = after.map((number) => `<brk id="${number}" max="${last}" man="1"/>`).join('');
  return (
    breaks && `<${kind}Breaks count="${after.length}" manualBreakCount="${after.length}">${breaks}</${kind}Breaks>`
  );
}

function linksXml({ rows }: Sheet): string {
  const links = rows.flatMap(({ cells }, row) =>
    cells.flatMap(({ link }, at) =>
      link ? `<hyperlink ref="${columnName(at)}${row + 1}" location="${escaped(link)}"/>` : [],
    ),
  );
  return links.length > 0 ? `<hyperlinks>${links.join('')}</hyperlinks>` : '';
}

function* withRows(xml: string, rows: Iterable<Buffer>): Generator<Buffer> {
  const end = xml.indexOf('</sheetData>');
  yield Buffer.from(xml.slice(0, end));
  yield* rows;
  yield Buffer.from(xml.slice(end));
}

/** Turns the sheets of one workbook into XML with exceljs, and gathers the styles and texts that they share. */
export class SheetWriter {
  readonly styles = new StylesXform(true);
  readonly sharedStrings = new SharedStringsXform();
  /** exceljs recognises a style by its identity, which spares it most of its work. */
  private readonly known = new Map<string, Partial<ExcelJS.Style>>();

  constructor(private readonly footer: string) {}

  xmlOf(sheet: Sheet, pages: Pages): string | Iterable<Buffer> {
    const drawing = sheet.charts.length > 0 ? '<drawing r:id="rId1"/>' : '';
    const breaks = breaksXml('row', pages.rowBreaks, 16_383) + breaksXml('col', pages.columnBreaks, 1_048_575);
    // exceljs has no charts, no links within a workbook and no breaks between columns.
    const xml = this.written(sheet, pages)
      .replace('<pageMargins', (next) => linksXml(sheet) + next)
      .replace('</worksheet>', (end) => breaks + drawing + end);
    const rows = sheet.more?.((cell) => this.styles.addStyleModel(this.styleOf(cell)));
    return rows ? withRows(xml, rows) : xml;
  }

  private written(sheet: Sheet, pages: Pages): string {
    const { frozenRow, frozenColumns } = sheet;
    let xml = '';
    const write = (piece: string | { toBuffer(): Buffer }): void => {
      xml += typeof piece === 'string' ? piece : piece.toBuffer();
    };
    const { styles, sharedStrings } = this;
    const worksheet = new WorksheetWriter({
      id: 1,
      workbook: { styles, sharedStrings, _openStream: () => ({ write, pause() {}, end() {} }) },
      useSharedStrings: true,
      views: [
        frozenRow
          ? { state: 'frozen', ySplit: frozenRow, xSplit: frozenColumns || undefined, showGridLines: false }
          : { showGridLines: false },
      ],
      pageSetup: { paperSize: A4, orientation: pages.orientation, margins: MARGINS, ...scaleOf(pages) },
      headerFooter: {
        oddHeader: sheet.pageHeader ? `&R${sheet.pageHeader}` : undefined,
        oddFooter: `&L${this.footer.replaceAll('&', '&&')}&C&A&R&P / &N`,
      },
    });
    worksheet.columns = pages.widths.map((width) => ({ width: width || HIDDEN_WIDTH, hidden: width === 0 }));
    worksheet.autoFilter = sheet.filter;
    for (const [index, each] of sheet.rows.entries()) {
      const row = worksheet.getRow(index + 1);
      for (const [at, cell] of each.cells.entries()) {
        if (!isWritable(cell)) throw new RangeError(`${sheet.name}!${columnName(at)}${row.number} is not a number.`);
        this.fill(row.getCell(at + 1), cell);
      }
      row.height = pages.heights[index] as number;
      if (each.spans && each.cells.length < pages.columns)
        worksheet.mergeCells(row.number, each.cells.length, row.number, pages.columns);
    }
    worksheet.commit();
    return xml;
  }

  private fill(target: ExcelJS.Cell, cell: Cell): void {
    const { value, formula } = cell;
    const plain = typeof value === 'string' ? cellText(value) || null : value;
    target.value = formula ? { formula, result: plain ?? undefined } : plain;
    target.style = this.styleOf(cell);
  }

  private styleOf({ style = 'plain', format }: Cell): Partial<ExcelJS.Style> {
    const key = `${style} ${format}`;
    let known = this.known.get(key);
    if (!known) {
      known = { ...CELL_STYLES[style], numFmt: format };
      this.known.set(key, known);
    }
    return known;
  }
}
