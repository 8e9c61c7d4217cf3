import type ExcelJS from 'exceljs';
import WorksheetWriter from 'exceljs/lib/stream/xlsx/worksheet-writer.js';
import SharedStringsXform from 'exceljs/lib/xlsx/xform/strings/shared-strings-xform.js';
import StylesXform from 'exceljs/lib/xlsx/xform/style/styles-xform.js';
import { columnName } from '../../files/workbook/column-name.js';
import type { Cell } from './cell.js';
import { CELL_STYLES } from './cell-styles.js';
import { heightOf, type Sheet } from './sheet.js';
import { cellText } from './xml.js';

const A4 = 9;
/** A short sheet is printed on one page, so that its chart is not cut in two. */
const ONE_PAGE_ROWS = 85;
/** In characters. A sheet that repeats its first columns is printed across as many pages as it needs. */
const WIDEST_PAGE = 170;

/** Excel takes a file with NaN or Infinity in a cell for damaged. */
function isWritable({ value, formula }: Cell): boolean {
  if (formula && /\b(NaN|Infinity|undefined)\b/.test(formula.replace(/"[^"]*"|'[^']*'/g, ''))) return false;
  return value === null || typeof value === 'string' || Number.isFinite(Number(value));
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

  xmlOf(sheet: Sheet): string | Iterable<Buffer> {
    const drawing = sheet.charts.length > 0 ? '<drawing r:id="rId1"/>' : '';
    const xml = this.written(sheet).replace('</worksheet>', (end) => drawing + end);
    const rows = sheet.more?.((cell) => this.styles.addStyleModel(this.styleOf(cell)));
    return rows ? withRows(xml, rows) : xml;
  }

  private written(sheet: Sheet): string {
    const widths = sheet.widths();
    const { frozenRow, frozenColumns } = sheet;
    const width = widths.reduce((sum, each) => sum + each);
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
      pageSetup: {
        paperSize: A4,
        orientation: width > 120 ? 'landscape' : 'portrait',
        fitToPage: true,
        fitToWidth: frozenColumns ? Math.ceil(width / WIDEST_PAGE) : 1,
        fitToHeight: sheet.charts.length > 0 && sheet.rows.length <= ONE_PAGE_ROWS ? 1 : 0,
        margins: { left: 0.5, right: 0.5, top: 0.6, bottom: 0.7, header: 0.3, footer: 0.3 },
      },
      headerFooter: { oddFooter: `&L${this.footer.replaceAll('&', '&&')}&C&A&R&P / &N` },
    });
    worksheet.columns = widths.map((width) => ({ width }));
    worksheet.autoFilter = sheet.filter;
    for (const [index, each] of sheet.rows.entries()) {
      const row = worksheet.getRow(index + 1);
      for (const [at, cell] of each.cells.entries()) {
        if (!isWritable(cell)) throw new RangeError(`${sheet.name}!${columnName(at)}${row.number} is not a number.`);
        this.fill(row.getCell(at + 1), cell);
      }
      row.height = heightOf(each, widths) as number;
      if (each.spans && each.cells.length < widths.length)
        worksheet.mergeCells(row.number, each.cells.length, row.number, widths.length);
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
