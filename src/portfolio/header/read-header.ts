import type { Assumptions } from '../../basis/assumptions.js';
import { InputError, RunFailure } from '../../errors.js';
import { LIMITS } from '../../files/limits.js';
import { DELIMITERS } from '../../files/text/row-scanner.js';
import type { Place, TextFile } from '../../files/text/text-file.js';
import { isCorrected } from '../../rules.js';
import { closingNotes } from '../closing-rows.js';
import type { FileKind } from '../file-kind.js';
import { amountUnits, configuredForms, type Layout, type ReadingSettings } from '../layout.js';
import type { Reading } from '../reading.js';
import type { SheetText } from '../sheet-text.js';
import { unitsElsewhere } from './amount-units.js';
import { findHeader } from './find-header.js';
import { FirstRows } from './first-rows.js';
import { groupColumns, type Mapping } from './map-columns.js';
import { type StatedCurrency, statedCurrency } from './stated-currency.js';

/** What kind of file it turned out to be. */
export interface FileFacts {
  format: 'text' | 'xlsx';
  gzip?: true;
  encoding?: string;
  delimiter?: string;
  sheet?: string;
  header_row?: number;
  /** The number of rows that the file says that it has. */
  stated_rows?: number;
}

/** A portfolio as UTF-8 text, and what it was before. */
export interface PortfolioText {
  readonly file: TextFile;
  readonly facts: FileFacts;
  readonly sheet?: SheetText;
  readonly kind: FileKind;
}

export interface HeaderReading {
  readonly layout: Layout;
  readonly firstRow: Place;
  readonly facts: FileFacts;
  readonly warnings: readonly string[];
  /** Only in a file with a column of currencies. */
  readonly stated?: StatedCurrency;
}

function recordedMapping(headers: readonly string[], { columns }: Reading): Mapping {
  const places = columns.flatMap(({ column, heading }) => {
    if (heading === undefined) return [];
    if (headers.includes(heading)) return [[column, headers.indexOf(heading)]];
    throw new RunFailure(`The run read ${column} from "${heading}", which its archived portfolio does not have.`);
  });
  const presumed = columns.filter((each) => each.presumed).map(({ column }) => column);
  return { columns: Object.fromEntries(places), presumed, vague: [], watches: [], warnings: [] };
}

/** Prophet's model point files count their rows above the header. */
function statedRows(titles: readonly string[]): number | undefined {
  const [count] = titles.flatMap((title) => /^NUMLINES\W+(\d+)$/i.exec(title)?.[1] ?? []);
  return count === undefined ? undefined : Number(count);
}

export function readHeader(
  { file, facts, sheet, kind }: PortfolioText,
  settings: ReadingSettings,
  assumptions: Assumptions,
  recorded?: Reading,
): HeaderReading {
  const fixed = sheet?.delimiter ?? (recorded?.delimiter && (DELIMITERS[recorded.delimiter] ?? recorded.delimiter));
  const head = file.read(0, 2 * LIMITS.rowBytes);
  const header = findHeader(head, kind, settings, fixed, recorded?.header_row);
  const { line, firstRow, titles, known, sure, ...shape } = header;
  const unitNotes =
    !recorded && isCorrected(assumptions.rules, 'portfolio_reading')
      ? unitsElsewhere(
          closingNotes(file, shape.delimiter, firstRow.offset),
          sheet?.signs.scales ?? [],
          kind.matchHeadings(shape.headers, settings),
        )
      : [];
  const { warnings, ...mapping } = recorded
    ? recordedMapping(shape.headers, recorded)
    : kind.mapColumns(
        { ...header, titles: [...titles, sheet?.sheet ?? ''], unitNotes },
        new FirstRows(head, header),
        settings,
        assumptions,
      );
  const { columns } = mapping;
  const merge = Object.values(columns)
    .map((index) => sheet?.merges.get(index))
    .find((each) => each && each.top > line);
  if (merge) {
    throw new InputError(
      `The cells ${merge.range} are merged, so only the first row has a value. Unmerge and fill them.`,
    );
  }
  const layout: Layout = {
    rules: assumptions.rules,
    ...shape,
    ...mapping,
    celled: sheet !== undefined,
    serialsFrom: sheet?.serialsFrom ?? 1900,
    amountUnits: amountUnits(settings),
    dayOfMonth: settings.day_of_month,
    numbered: settings.number_rows ?? false,
    groups: groupColumns(shape.headers, columns, assumptions.groupBy),
    values: settings.values ?? {},
    defaults: settings.defaults ?? {},
    forms: configuredForms(settings, kind.columns),
    surveyed: false,
  };
  const character = String.fromCharCode(shape.delimiter);
  const delimiter = Object.keys(DELIMITERS).find((name) => DELIMITERS[name] === character) ?? character;
  return {
    layout,
    firstRow,
    stated: 'currency' in columns ? statedCurrency(titles, sheet?.signs.onlySign(columns[kind.amount])) : undefined,
    facts: { ...facts, ...(sheet ? {} : { delimiter }), header_row: line, stated_rows: statedRows(titles) },
    warnings: [
      ...(sheet ? [...sheet.warnings, ...sheet.signs.warnings(layout, assumptions.currency)] : []),
      ...warnings,
    ],
  };
}
