import { pipeline } from 'node:stream/promises';
import { InputError } from '../errors.js';
import { writeStream } from '../files/disk.js';
import { ERROR_CELL, squashed, TYPED_NUMBER } from '../files/forms/form.js';
import { LIMITS } from '../files/limits.js';
import { rowTooLong } from '../files/text/text-file.js';
import type { Cell } from '../files/workbook/cells.js';
import { emptyNotes, type SheetNotes, type TallMerge } from '../files/workbook/sheet-rows.js';
import { sheetWarnings } from '../files/workbook/sheet-warnings.js';
import { type Workbook, withWorkbook } from '../files/workbook/workbook.js';
import type { FileKind } from './file-kind.js';
import { findHeader } from './header/find-header.js';
import { PercentColumns } from './header/percent-columns.js';
import { ShownSigns } from './header/shown-signs.js';
import type { ReadingSettings } from './layout.js';

// A sheet becomes delimited text with one line for each of its rows, so the rest of the reading is the same as for CSV.

const UNIT_SEPARATOR = '\u001f';

export interface SheetText {
  readonly sheet: string;
  readonly delimiter: string;
  readonly serialsFrom: 1900 | 1904;
  readonly merges: ReadonlyMap<number, TallMerge>;
  readonly signs: ShownSigns;
  readonly warnings: readonly string[];
}

function cellText(cell: Cell): string {
  if (typeof cell === 'string') {
    const text = cell.replace(/\p{Cc}+/gu, ' ');
    return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  }
  if ('date' in cell) return cell.date;
  if ('error' in cell) return ERROR_CELL + cell.error.replace(/\p{Cc}+/gu, ' ');
  return /^\d{1,15}$/.test(cell.number) ? cell.number : TYPED_NUMBER + cell.number;
}

async function* linesOf(
  workbook: Workbook,
  sheet: string,
  mostRows: number,
  notes?: SheetNotes,
  signs?: ShownSigns,
  percents?: PercentColumns,
): AsyncGenerator<string> {
  let line = 1;
  let count = 0;
  let written = 0;
  for await (const rows of workbook.rows(sheet, notes)) {
    let text = '';
    for (const { row, cells } of rows) {
      signs?.note(row, cells);
      const joined = (percents?.signed(cells) ?? cells).map(cellText).join(UNIT_SEPARATOR);
      // Shared texts let a small sheet stand for a vast one.
      written += joined.length;
      if (joined.length > LIMITS.rowBytes) throw rowTooLong(row);
      if (written > LIMITS.sheetBytes)
        throw new InputError(`The sheet passes the limit of ${LIMITS.sheetBytes} bytes.`);
      text += `${'\n'.repeat(row - line)}${joined}\n`;
      line = row + 1;
      if (text.length < LIMITS.rowBytes) continue;
      yield text;
      text = '';
    }
    yield text;
    count += rows.length;
    if (count > mostRows) return;
  }
}

/** The one visible sheet that has a portfolio's columns. Two such sheets are never chosen between. */
async function chooseSheet(workbook: Workbook, kind: FileKind, settings: ReadingSettings): Promise<string> {
  const names = workbook.sheets.map(({ name }) => name);
  const list = (sheets: readonly string[]): string => sheets.map((name) => `"${name}"`).join(', ');
  const { sheet } = settings;
  if (sheet) {
    const named = names.find((name) => name === sheet) ?? names.find((name) => squashed(name) === squashed(sheet));
    if (named === undefined)
      throw new InputError(`The workbook has no sheet "${sheet}". Its sheets are ${list(names)}.`);
    return named;
  }
  const candidates: { name: string; missing: number; sure: boolean }[] = [];
  for (const { name } of workbook.sheets.filter(({ hidden }) => !hidden)) {
    let head = '';
    for await (const text of linesOf(workbook, name, LIMITS.titleRows)) {
      head += text;
      if (head.length > 2 * LIMITS.rowBytes) break;
    }
    if (head.trim() === '') continue;
    const { known, sure } = findHeader(Buffer.from(head), kind, settings, UNIT_SEPARATOR);
    candidates.push({
      name,
      missing: kind.missing(known, settings).length,
      sure: kind.missing(sure, settings).length === 0,
    });
  }
  const sure = candidates.filter((each) => each.sure);
  const complete = (sure.length > 0 ? sure : candidates.filter(({ missing }) => missing === 0)).map(({ name }) => name);
  if (complete.length > 1) {
    throw new InputError(
      `The sheets ${list(complete)} each look like a portfolio. Name the one to value under portfolio.sheet.`,
    );
  }
  const [nearest] = candidates.sort((a, b) => a.missing - b.missing);
  if (!nearest)
    throw new InputError('The workbook is empty, or its data is on a hidden sheet: name that under portfolio.sheet.');
  return complete[0] ?? nearest.name;
}

export function writeSheetText(
  path: string,
  kind: FileKind,
  settings: ReadingSettings,
  target: string,
  uncorrected = false,
): Promise<SheetText> {
  return withWorkbook(path, uncorrected, async (workbook) => {
    const sheet = await chooseSheet(workbook, kind, settings);
    const notes = emptyNotes();
    const signs = new ShownSigns();
    const percents = uncorrected ? undefined : new PercentColumns(kind, settings);
    await pipeline(linesOf(workbook, sheet, Number.POSITIVE_INFINITY, notes, signs, percents), writeStream(target));
    return {
      sheet,
      merges: notes.merges,
      signs,
      warnings: sheetWarnings(sheet, notes, workbook.stale),
      delimiter: UNIT_SEPARATOR,
      serialsFrom: workbook.date1904 ? 1904 : 1900,
    };
  });
}
