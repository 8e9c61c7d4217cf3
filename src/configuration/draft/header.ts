import { isDeepStrictEqual } from 'node:util';
import type { Assumptions, Product } from '../../basis/assumptions.js';
import { currencyOfHeading } from '../../files/forms/units.js';
import type { AnyColumn, Column } from '../../portfolio/columns.js';
import type { Header } from '../../portfolio/header/find-header.js';
import type { FirstRows } from '../../portfolio/header/first-rows.js';
import { isWanted } from '../../portfolio/header/key-columns.js';
import { type Mapping, mapColumns, matchHeadings } from '../../portfolio/header/map-columns.js';
import { MissingSetting } from '../../portfolio/header/missing-setting.js';
import type { Match } from '../../portfolio/header/names.js';
import { NOT_A_COLUMN, type ReadingSettings } from '../../portfolio/layout.js';
import { RULES } from '../../rules.js';

const product = { lives: 'single', basis: [], line: 'other' } as const;

/** A draft has no products yet. Between them, these two ask for every column that some product could use. */
const ANY_PRODUCTS: readonly Product[] = [
  { ...product, name: 'savings', benefit: 'endowment', return_of_premium: 'death' },
  { ...product, name: 'linked', benefit: 'unit_linked' },
];

/** Enough to read a file by, and not to value it. */
export const NO_BASIS: Assumptions = {
  rules: RULES,
  warnings: [],
  decimals: {},
  bases: [],
  products: ANY_PRODUCTS,
  tables: {},
  sensitivities: [],
  groupBy: [],
  runOff: false,
  portfolioKeys: [],
  unusedColumns: {},
  graceDays: 0,
};

export const isAlwaysRead = (column: Column): boolean => isWanted(column, { ...NO_BASIS, products: [] });

export interface DraftHeader {
  readonly mapping: Mapping;
  readonly matches: readonly (Match | undefined)[];
  readonly titles: readonly string[];
  readonly firstRows: FirstRows;
  /** What the reader would have stopped for. */
  readonly questions: readonly MissingSetting[];
  /** The columns that can be named under `columns` with no change to how anything is read. */
  readonly firm: readonly Column[];
  /** The currency that the heading of the sum assured names. */
  readonly currency?: string;
}

/** With an answer that lets the reader go on to its next question. No such answer is ever written to a draft. */
function passingOver({ key, columns }: MissingSetting, settings: ReadingSettings): ReadingSettings {
  if (key === 'amount_unit' || key === 'day_of_month') return { ...settings, [key]: 1 };
  const answers = columns.map((column) => [column, key === 'columns' ? NOT_A_COLUMN : '1']);
  return { ...settings, [key]: { ...settings[key], ...Object.fromEntries(answers) } };
}

function currencyOf(headers: readonly string[], settings: ReadingSettings): string | undefined {
  const [surest] = matchHeadings(headers, settings)
    .flatMap((match, index) => (match?.column === 'sum_assured' ? [{ ...match, index }] : []))
    .sort((a, b) => a.rank - b.rank);
  return currencyOfHeading(headers[surest?.index]);
}

/** Maps the columns as a close does, but gathers the reader's questions where a close would stop at the first. */
export function draftHeader(
  header: Header,
  firstRows: FirstRows,
  settings: ReadingSettings,
  questions: readonly MissingSetting[] = [],
): DraftHeader {
  const { headers, titles } = header;
  const currency = currencyOf(headers, settings);
  const mapped = (named: ReadingSettings['columns']): Mapping =>
    mapColumns(
      header,
      firstRows,
      { ...settings, columns: { ...settings.columns, ...named } },
      { ...NO_BASIS, currency: currency ?? 'any' },
    );
  let mapping: Mapping;
  try {
    mapping = mapped({});
  } catch (error) {
    if (!(error instanceof MissingSetting)) throw error;
    const next = passingOver(error, settings);
    const isAboutNamed = error.key === 'columns' && error.columns.some((column) => settings.columns?.[column]);
    if (isAboutNamed || isDeepStrictEqual(next, settings)) throw error;
    return draftHeader(header, firstRows, next, [...questions, error]);
  }
  // A named heading is taken at its word, which would end the checks that a doubtful one gets.
  const named: Partial<Record<AnyColumn, string>> = {};
  for (const [column, index] of Object.entries(mapping.columns) as [Column, number][]) {
    if (mapping.presumed.includes(column) || !isAlwaysRead(column)) continue;
    if (isDeepStrictEqual(mapped({ ...named, [column]: headers[index] }), mapping)) named[column] = headers[index];
  }
  const matches = matchHeadings(headers, settings);
  return { mapping, matches, titles, firstRows, questions, firm: Object.keys(named) as Column[], currency };
}
