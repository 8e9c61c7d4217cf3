import { InputError } from '../../errors.js';
import { LIMITS } from '../../files/limits.js';
import { DELIMITERS, RowScanner } from '../../files/text/row-scanner.js';
import { type Place, rowTooLong } from '../../files/text/text-file.js';
import type { AnyColumn } from '../columns.js';
import type { FileKind } from '../file-kind.js';
import type { Layout, ReadingSettings } from '../layout.js';
import { RANKS } from './names.js';

export interface Header extends Pick<Layout, 'delimiter' | 'headers' | 'fewestFields' | 'mostFields'> {
  readonly line: number;
  readonly firstRow: Place;
  /** The text above it. */
  readonly titles: readonly string[];
  /** What else in the file says that amounts are in thousands or millions. */
  readonly unitNotes?: readonly string[];
  /** The columns that it names, and those of them that it names surely. */
  readonly known: readonly AnyColumn[];
  readonly sure: readonly AnyColumn[];
}

const SAMPLE_ROWS = 100;

/** Three sure headings outweigh any number of probable ones, such as those of a translation above the header. */
function score({ known, sure }: Pick<Header, 'known' | 'sure'>): number {
  return sure.length >= 3 ? LIMITS.columns + sure.length : known.length;
}

function cellsOf(scanner: RowScanner): string[] {
  const count = Math.min(scanner.fieldCount, LIMITS.columns);
  return Array.from({ length: count }, (_, field) => scanner.text(field).replaceAll('\ufeff', '').trim());
}

/** The row near the top that names the most columns, under whichever delimiter makes it so; or the one on `fixedLine`. */
export function findHeader(
  head: Buffer,
  kind: FileKind,
  settings: ReadingSettings,
  fixedDelimiter?: string,
  fixedLine?: number,
): Header {
  const start = head.subarray(0, 3).equals(Buffer.from('\ufeff')) ? 3 : 0;
  const bytes = head.subarray(start);
  const declared = /^"?sep=([ -~\t])/i.exec(bytes.toString('latin1', 0, 8))?.[1];
  const stated = fixedDelimiter ?? (settings.delimiter && DELIMITERS[settings.delimiter]) ?? declared;

  let best: Omit<Header, 'fewestFields' | 'mostFields'> | undefined;
  let width = 0;
  for (const delimiter of (stated ? [stated] : Object.values(DELIMITERS)).map((text) => text.charCodeAt(0))) {
    const scanner = new RowScanner(delimiter).load(bytes);
    const titles: string[] = [];
    while (titles.length <= LIMITS.titleRows && scanner.next()) {
      if (scanner.position - scanner.rowStart > LIMITS.rowBytes) {
        if (!best) throw rowTooLong(scanner.line);
        break;
      }
      if (scanner.blankFrom(0) || scanner.line < (fixedLine ?? 0)) continue;
      const headers = cellsOf(scanner);
      const matches = kind.matchHeadings(headers, settings).filter((match) => match !== undefined);
      const [known, sure] = [matches, matches.filter(({ rank }) => rank < RANKS.probable)].map((each) => [
        ...new Set(each.map(({ column }) => column)),
      ]);
      const wider = best?.known.length === 0 && best.line === scanner.line && headers.length > best.headers.length;
      if (!best || score({ known, sure }) > score(best) || wider) {
        const firstRow = { offset: start + scanner.position, line: scanner.nextLine };
        best = { delimiter, headers, line: scanner.line, firstRow, titles: [...titles], known, sure };
        width = scanner.fieldCount;
      }
      // No title names this many columns.
      if (sure.length >= 5 || fixedLine) return measured(head, best, width);
      titles.push(headers.filter(Boolean).join(' ').slice(0, 200));
    }
  }
  if (!best) throw new InputError('The portfolio is empty.');
  return measured(head, best, width);
}

/** Trailing empty columns may be on the header, the rows or both. Any other difference in width is damage. */
function measured(head: Buffer, header: Omit<Header, 'fewestFields' | 'mostFields'>, width: number): Header {
  if (width > LIMITS.columns)
    throw new InputError(`The portfolio has ${width} columns; the limit is ${LIMITS.columns}.`);
  const named = header.headers.findLastIndex(Boolean) + 1;
  const scanner = new RowScanner(header.delimiter, width).load(head.subarray(header.firstRow.offset));
  const rows: { fields: number; filled: number }[] = [];
  while (rows.length < SAMPLE_ROWS && scanner.next()) {
    if (scanner.blankFrom(0)) continue;
    rows.push({
      fields: scanner.fieldCount,
      filled: scanner.blankFrom(named) ? named : cellsOf(scanner).findLastIndex(Boolean) + 1,
    });
  }
  const usual = (measure: 'fields' | 'filled'): number =>
    rows.map((row) => row[measure]).sort((a, b) => a - b)[(rows.length - 1) >> 1] ?? 0;
  // A column without a heading is a real one if most rows fill it.
  const headers = header.headers.slice(0, Math.max(named, Math.min(usual('filled'), width)));
  // One row cannot show whether its extra separator is a habit or a slip.
  if (usual('fields') > width && rows.length > 1 && rows.every((row) => row.filled <= headers.length)) {
    return { ...header, headers, fewestFields: usual('fields'), mostFields: usual('fields') };
  }
  return {
    ...header,
    headers,
    fewestFields: headers.length,
    mostFields: Math.max(headers.length, Math.min(width, usual('fields'))),
  };
}
