import type { Assumptions } from '../basis/assumptions.js';
import type { AnyColumn } from './columns.js';
import type { Header } from './header/find-header.js';
import type { FirstRows } from './header/first-rows.js';
import type { Mapping } from './header/map-columns.js';
import type { Match } from './header/names.js';
import type { ReadingSettings } from './layout.js';

/** What sets a portfolio apart from another file that is read in the same ways, such as a claims register. */
export interface FileKind {
  /** What messages call the file, and its rows. */
  readonly name: string;
  readonly rows: string;
  readonly columns: readonly AnyColumn[];
  /** The id, and the amount that a total row or a control file adds up. */
  readonly id: AnyColumn;
  readonly amount: 'sum_assured' | 'amount';
  readonly amountInWords: string;
  /** A row with anything in one of these is no total row. */
  readonly details: readonly AnyColumn[];
  matchHeadings(headers: readonly string[], settings: ReadingSettings): (Match<AnyColumn> | undefined)[];
  /** The columns that it must have, and lacks. */
  missing(known: readonly AnyColumn[], settings: ReadingSettings): readonly unknown[];
  mapColumns(header: Header, rows: FirstRows, settings: ReadingSettings, assumptions: Assumptions): Mapping;
}

/** The portfolio reader's message, said of another file and of its own section of the configuration. */
export function saidOf(name: string, section: string, message: string): string {
  return message.replace(/\bportfolio\.(?=[a-z])/g, `${section}.`).replace(/\b([Tt]he|a) portfolio\b/g, `$1 ${name}`);
}
