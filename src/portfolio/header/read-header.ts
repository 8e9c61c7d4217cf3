import type { Assumptions } from '../../basis/assumptions.js';
import { InputError, RunFailure } from '../../errors.js';
import { LIMITS } from '../../files/limits.js';
import { DELIMITERS } from '../../files/text/row-scanner.js';
import type { Place, TextFile } from '../../files/text/text-file.js';
import { configuredForms, type Layout, type ReadingSettings } from '../layout.js';
import type { Reading } from '../reading.js';
import type { SheetText } from '../sheet-text.js';
import { findHeader } from './find-header.js';
import { groupColumns, mapColumns } from './map-columns.js';

/** What kind of file it turned out to be. */
export interface FileFacts {
  format: 'text' | 'xlsx';
  gzip?: true;
  encoding?: string;
  delimiter?: string;
  sheet?: string;
  header_row?: number;
}

/** A portfolio as UTF-8 text, and what it was before. */
export interface PortfolioText {
  readonly file: TextFile;
  readonly facts: FileFacts;
  readonly sheet?: SheetText;
}

export interface HeaderReading {
  readonly layout: Layout;
  readonly firstRow: Place;
  readonly facts: FileFacts;
  readonly warnings: readonly string[];
}

function recordedColumns(headers: readonly string[], { columns }: Reading): Layout['columns'] {
  const places = columns.flatMap(({ column, heading }) => {
    if (heading === undefined) return [];
    if (headers.includes(heading)) return [[column, headers.indexOf(heading)]];
    throw new RunFailure(`The run read ${column} from "${heading}", which its archived portfolio does not have.`);
  });
  return Object.fromEntries(places);
}

export function readHeader(
  { file, facts, sheet }: PortfolioText,
  settings: ReadingSettings,
  assumptions: Assumptions,
  recorded?: Reading,
): HeaderReading {
  const fixed = sheet?.delimiter ?? (recorded?.delimiter && (DELIMITERS[recorded.delimiter] ?? recorded.delimiter));
  const head = file.read(0, 2 * LIMITS.rowBytes);
  const { line, firstRow, titles, known, ...shape } = findHeader(head, settings, fixed, recorded?.header_row);
  const { columns, warnings } = recorded
    ? { columns: recordedColumns(shape.headers, recorded), warnings: [] }
    : mapColumns(shape.headers, titles, settings, assumptions);
  const merge = Object.values(columns)
    .map((index) => sheet?.merges.get(index))
    .find((each) => each && each.top > line);
  if (merge) {
    throw new InputError(
      `The cells ${merge.range} are merged, so only the first row has a value. Unmerge and fill them.`,
    );
  }
  const layout: Layout = {
    ...shape,
    celled: sheet !== undefined,
    serialsFrom: sheet?.serialsFrom ?? 1900,
    amountUnit: settings.amount_unit ?? 1,
    columns,
    groups: groupColumns(shape.headers, columns, assumptions.groupBy),
    values: settings.values ?? {},
    defaults: settings.defaults ?? {},
    forms: configuredForms(settings),
    surveyed: false,
  };
  const character = String.fromCharCode(shape.delimiter);
  const delimiter = Object.keys(DELIMITERS).find((name) => DELIMITERS[name] === character) ?? character;
  return { layout, firstRow, facts: { ...facts, ...(sheet ? {} : { delimiter }), header_row: line }, warnings };
}
