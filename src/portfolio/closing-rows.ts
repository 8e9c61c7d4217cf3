import { RowScanner } from '../files/text/row-scanner.js';
import type { TextFile } from '../files/text/text-file.js';

// The rows that close an extract, or a part of it, and are no policies: totals, notes and signatures.

export const TOTAL_LABEL = /^\W*(grand\s*total|totals?|jumlah|sum)\b/i;
const SUBTOTAL = /^\W*(sub[ -]?(total|jumlah)|totals?|jumlah)\b/i;
const TAIL_BYTES = 64 * 1024;
/** A subtotal's label is in one of the first cells. */
const LABEL_FIELDS = 5;
const MOST_WORDINGS = 4;

function cellsOf(row: RowScanner): string[] {
  return Array.from({ length: Math.min(row.fieldCount, 2000) }, (_, field) => row.text(field).trim());
}

/** The file's last rows that are not blank, from the end. */
export function* lastRows(
  file: TextFile,
  delimiter: number,
  dataStart: number,
): Generator<{ cells: string[]; offset: number }> {
  const from = Math.max(dataStart, file.size - TAIL_BYTES);
  const tail = file.read(from, TAIL_BYTES);
  const lines = [...tail.toString('latin1').matchAll(/[^\r\n]+/g)].slice(from > dataStart ? 1 : 0).reverse();
  const scanner = new RowScanner(delimiter);
  for (const line of lines) {
    scanner.load(tail.subarray(line.index, line.index + line[0].length + 1)).next();
    if (scanner.blankFrom(0)) continue;
    yield { cells: cellsOf(scanner), offset: from + line.index };
  }
}

/** Why a row that has no date was never a policy, if it shows that. */
export function strayRowReason(row: RowScanner): string | undefined {
  const cells = cellsOf(row);
  if (cells.slice(0, LABEL_FIELDS).some((cell) => SUBTOTAL.test(cell)))
    return 'This seems to be a subtotal. Remove it: only the last row may be a total.';
  return isWording(cells) && cells.some((cell) => /\p{L}\W* \W*\p{L}/u.test(cell))
    ? 'This seems to be a note or a signature. Remove it, or put a total row above it.'
    : undefined;
}

/** A note, or signatures side by side: a few cells, none of which is a number or a date. */
export function isWording(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length <= MOST_WORDINGS && filled.every((cell) => !/\d/.test(cell) || /\p{L}{3}.* |\bNIP/u.test(cell));
}

/** The cells of the totals, notes and signatures below the data. */
export function closingNotes(file: TextFile, delimiter: number, dataStart: number): string[] {
  const notes: string[] = [];
  for (const { cells } of lastRows(file, delimiter, dataStart)) {
    const filled = cells.filter(Boolean);
    if (filled.length > 2 && !isWording(cells) && !filled.some((cell) => TOTAL_LABEL.test(cell))) break;
    notes.push(...filled.map((cell) => cell.slice(0, 200)));
  }
  return notes;
}
