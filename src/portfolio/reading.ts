import type { Assumptions } from '../basis/assumptions.js';
import { type CivilDate, toIso } from '../calendar/dates.js';
import { SURVEY_NEEDED } from '../files/forms/form.js';
import { toMoney } from '../money/minor-units.js';
import { type AnyColumn, COLUMN_NAMES, type Column, EXIT_DATES } from './columns.js';
import { DateField } from './fields/date-field.js';
import { type Field, FORM_NAMES } from './fields/field.js';
import { KeyField } from './fields/key-field.js';
import { AmountField, BLANK, type WholeField } from './fields/number-fields.js';
import type { Row } from './fields/row.js';
import type { Settlement } from './forms/settle.js';
import { SINGLE } from './forms/words.js';
import type { FileFacts } from './header/read-header.js';
import type { Layout } from './layout.js';
import type { Portfolio } from './open-portfolio.js';
import { Rejection } from './outcomes.js';
import { PolicyReader } from './policy-reader.js';
import { AS_COUNT, readCount } from './read-amounts.js';
import { latestEnd } from './read-end.js';
import { keyColumn } from './read-keys.js';

export interface ColumnReading {
  readonly column: AnyColumn;
  /** Absent where only `defaults` supplies the column. */
  readonly heading?: string;
  readonly default?: string;
  /** Its heading is only a probable one. */
  readonly presumed?: true;
  readonly form?: string;
  /** The cell that settled the form, or `configuration`. */
  readonly settled_by?: string;
  /** From the first rows: what was written, and what it was read as. */
  readonly examples: readonly { readonly written: string; readonly read_as: string }[];
}

/** How a portfolio was understood. */
export interface Reading extends FileFacts {
  readonly columns: readonly ColumnReading[];
  readonly ignored_headings: readonly string[];
  /** Each row's number stands for its id. */
  readonly numbered_rows?: true;
}

/** With its total row, once that has been set against the rows. */
export interface CheckedReading extends Reading {
  readonly total_row?: { readonly row: number; readonly text: string; readonly agrees?: boolean };
}

/** Heads the column that marks the rows of a Prophet file. */
const ROW_MARKER = /^[!&]\d*$/;
const EXAMPLE_ROWS = 200;
const WORD_COLUMNS: readonly AnyColumn[] = [
  'sex',
  'sex2',
  'frequency',
  'status',
  'previous_status',
  'currency',
  'exit_reason',
  'claim_type',
  'claim_status',
];

function readAs(reader: PolicyReader, column: Column): string | undefined {
  const field = reader.fields[column];
  if (field instanceof KeyField) return field.toString();
  if (column === 'policy_count')
    return [readCount(reader.fields)].find((count) => typeof count === 'number')?.toString();
  if (field instanceof AmountField) {
    const currency = column === 'units' ? AS_COUNT : reader.currency;
    const amount = currency && field.read(currency);
    const readable = amount !== undefined && !(amount instanceof Rejection);
    return readable ? toMoney(amount, currency?.decimals ?? 0).toFixed() : undefined;
  }
  const issued = (): CivilDate => {
    const date = reader.fields.issue_date.read(reader.latestDate);
    return typeof date === 'number' && date !== 0 ? date : reader.latestDate;
  };
  if (field instanceof DateField) {
    const isEnd = column === 'end_date' || column in EXIT_DATES;
    const date = field.read(column.startsWith('birth') ? issued() : isEnd ? latestEnd(issued()) : reader.latestDate);
    return typeof date === 'number' && date !== 0 ? toIso(date) : undefined;
  }
  if (!('read' in field)) return `issued ${toIso(issued())}`;
  const exactAge = column.startsWith('issue_age') ? (field as WholeField).fractional() : undefined;
  if (exactAge !== undefined && !Number.isInteger(exactAge)) return `${exactAge}, rounded by age_basis`;
  const value = field.read();
  if (value === undefined || value instanceof Rejection) return undefined;
  if (typeof value === 'object') return 'product' in value ? value.product.name : value.code;
  if (column === 'frequency') return value === SINGLE ? 'single' : `${value} a year`;
  return value === BLANK ? 'blank' : String(value);
}

/** A reader of rows, and what it takes each cell for. */
export interface ExampleReader<Name extends AnyColumn> {
  readonly row: Row;
  readonly fields: Readonly<Record<Name, Field>>;
  readonly damage: Rejection | undefined;
  next(): boolean;
}

/** `alsoTaken` are the places of the columns that are read for other ends. */
export function readingOf<Name extends AnyColumn>(
  portfolio: Portfolio,
  layout: Layout,
  settlement: Settlement | undefined,
  reader: ExampleReader<Name>,
  names: readonly Name[],
  meaningOf: (column: Name) => string | undefined,
  alsoTaken: readonly number[] = [],
): Reading {
  const used = names.filter((column) => column in layout.columns || layout.defaults[column]);
  const examples = new Map(used.map((column) => [column, new Map<string, string>()]));
  const [first] = portfolio.chunks(64 * 1024);
  if (first) reader.row.load(first.bytes);
  for (let rows = 0; first && rows < EXAMPLE_ROWS && reader.next(); rows++) {
    for (const [column, seen] of reader.damage ? [] : examples) {
      const written = reader.fields[column].written().trim();
      if (written === '' || seen.size >= (WORD_COLUMNS.includes(column) ? 8 : 1)) continue;
      try {
        const meaning = meaningOf(column);
        if (meaning !== undefined) seen.set(written, meaning);
      } catch (error) {
        // The valuation never needed this column's form.
        if (error !== SURVEY_NEEDED) throw error;
      }
    }
  }
  const columns = [...examples].map(([column, seen]): ColumnReading => {
    const form: Layout['forms'][AnyColumn] = layout.forms[column];
    return {
      column,
      heading: layout.headers[layout.columns[column] ?? -1],
      default: layout.defaults[column],
      presumed: layout.presumed.includes(column) || undefined,
      form: form === 'mixed' ? form : form && FORM_NAMES[form],
      settled_by: portfolio.layout.forms[column] ? 'configuration' : settlement?.because[column],
      examples: [...seen].map(([written, read_as]) => ({ written, read_as })),
    };
  });
  const taken = [...Object.values(layout.columns), ...alsoTaken];
  return {
    ...portfolio.facts,
    columns,
    ignored_headings: layout.headers.filter((text, at) => text && !ROW_MARKER.test(text) && !taken.includes(at)),
    numbered_rows: layout.numbered || undefined,
  };
}

export function describeReading(
  portfolio: Portfolio,
  layout: Layout,
  settlement: Settlement | undefined,
  assumptions: Assumptions,
  valuationDate: CivilDate,
): Reading {
  const reader = new PolicyReader(assumptions, layout, valuationDate);
  const keys = assumptions.portfolioKeys.map(({ name }) => keyColumn(name, layout));
  const meaningOf = (column: Column): string | undefined => readAs(reader, column);
  return readingOf(portfolio, layout, settlement, reader, COLUMN_NAMES, meaningOf, [...layout.groups, ...keys]);
}
