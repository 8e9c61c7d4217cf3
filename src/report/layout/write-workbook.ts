import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import type ExcelJS from 'exceljs';
import WorkbookWriter from 'exceljs/lib/stream/xlsx/workbook-writer.js';
import { writeStream } from '../../files/disk.js';
import { columnName } from '../../files/workbook/column-name.js';
import { addCharts } from './add-charts.js';
import type { Cell } from './cell.js';
import { CELL_STYLES } from './cell-styles.js';
import { heightOf, type Sheet } from './sheet.js';
import { workbookXml } from './workbook-xml.js';

const A4 = 9;
/** A short sheet is printed on one page, so that its chart is not cut in two. */
const ONE_PAGE_ROWS = 85;
/** In characters. A sheet that repeats its first columns is printed across as many pages as it needs. */
const WIDEST_PAGE = 170;
const UNZIPPED_BYTES = 8 << 20;

/** A workbook reads _x0041_ as an escape, and XML cannot hold control characters. */
function escaped(text: string): string {
  const code = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return text.replace(/_(?=x[0-9A-Fa-f]{4}_)|(?![\n\t])[\p{Cc}\ufffe\uffff]/gu, code).slice(0, 32_767);
}

/** Excel takes a file with NaN or Infinity in a cell for damaged. */
function isWritable({ value, formula }: Cell): boolean {
  if (formula && /\b(NaN|Infinity|undefined)\b/.test(formula.replace(/"[^"]*"|'[^']*'/g, ''))) return false;
  return value === null || typeof value === 'string' || Number.isFinite(Number(value));
}

class RowWriter {
  /** exceljs recognises a style by its identity, which spares it most of its work. */
  private readonly styles = new Map<string, Partial<ExcelJS.Style>>();

  write(worksheet: ExcelJS.Worksheet, number: number, cells: readonly Cell[]): ExcelJS.Row {
    const row = worksheet.getRow(number);
    for (let at = 0; at < cells.length; at++) {
      const { value, formula } = cells[at];
      if (!isWritable(cells[at])) throw new RangeError(`${worksheet.name}!${columnName(at)}${number} is not a number.`);
      const plain = typeof value === 'string' ? escaped(value) || null : value;
      const cell = row.getCell(at + 1);
      cell.value = formula ? { formula, result: plain ?? undefined } : plain;
      cell.style = this.styleOf(cells[at]);
    }
    return row;
  }

  private styleOf({ style = 'plain', format }: Cell): Partial<ExcelJS.Style> {
    const key = `${style} ${format}`;
    let known = this.styles.get(key);
    if (!known) {
      known = { ...CELL_STYLES[style], numFmt: format };
      this.styles.set(key, known);
    }
    return known;
  }
}

/** exceljs's writer, with our own list of sheets and names in place of its own. */
class SheetsWriter extends WorkbookWriter {
  constructor(
    private readonly sheets: readonly Sheet[],
    stream: Writable,
  ) {
    super({ stream, useStyles: true, useSharedStrings: true });
  }

  override async addWorkbook(): Promise<void> {
    const relationIds = this._worksheets.filter(Boolean).map(({ rId }) => rId);
    this.zip.append(workbookXml(this.sheets, relationIds), { name: 'xl/workbook.xml' });
  }
}

/** exceljs has no back-pressure, so this waits on the stream that feeds its zip. */
async function drained(worksheet: ExcelJS.Worksheet, file: Writable): Promise<void> {
  const [zip] = (worksheet as unknown as { stream: { pipes: { _writableState: { length: number } }[] } }).stream.pipes;
  await turn();
  while (zip._writableState.length > UNZIPPED_BYTES && !file.destroyed) await sleep(2);
}

async function writeSheet(
  workbook: ExcelJS.Workbook,
  sheet: Sheet,
  footer: string,
  rows: RowWriter,
  file: Writable,
): Promise<void> {
  const widths = sheet.widths();
  const { frozenRow, frozenColumns } = sheet;
  const width = widths.reduce((sum, each) => sum + each);
  const worksheet = workbook.addWorksheet(sheet.name, {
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
    headerFooter: { oddFooter: `&L${footer.replaceAll('&', '&&')}&C&A&R&P / &N` },
    ...{ useSharedStrings: !sheet.more },
  });
  worksheet.columns = widths.map((width) => ({ width }));
  worksheet.autoFilter = sheet.filter;
  let number = 0;
  for (const each of sheet.rows) {
    const row = rows.write(worksheet, ++number, each.cells);
    row.height = heightOf(each, widths) as number;
    if (each.spans && each.cells.length < widths.length)
      worksheet.mergeCells(number, each.cells.length, number, widths.length);
  }
  for await (const batch of sheet.more ?? []) {
    for (const cells of batch) rows.write(worksheet, ++number, cells).commit();
    await drained(worksheet, file);
    if (file.errored) throw file.errored;
  }
  worksheet.commit();
}

export async function writeWorkbook(sheets: readonly Sheet[], path: string, footer: string): Promise<void> {
  const file = writeStream(path);
  const closed = finished(file);
  const writing = async (): Promise<void> => {
    const workbook = new SheetsWriter(sheets, file);
    workbook.creator = workbook.lastModifiedBy = 'reserve-close';
    const rows = new RowWriter();
    for (const sheet of sheets) await writeSheet(workbook, sheet, footer, rows, file);
    await workbook.commit();
  };
  await Promise.all([closed, writing()]).finally(() => file.destroy());
  await addCharts(sheets, path);
}
