import { FLOW_COLUMNS } from '../actuarial/projection/lines.js';
import { TotalsTable } from '../money/totals-table.js';
import { type RejectGroup, RejectGroups } from '../portfolio/outcomes.js';
import { movementTables, type ProductKey } from './movement/lines.js';
import { type Notice, Notices } from './notices.js';
import { Outliers, type Spread } from './outliers.js';
import { EXTRA_NAMES } from './policy-columns.js';

export const RESERVE_MEASURES = [
  'sum_assured',
  'net_premium',
  'valuation_premium',
  'unfloored_reserve',
  'reserve',
] as const;
export const SEGMENT_MEASURES = ['policies', 'sum_assured', 'reserve'] as const;
export const YEAR_MEASURES = [...FLOW_COLUMNS, 'present_value'] as const;
/** Present values, and those times the months until they are paid. */
const DURATION_MEASURES = ['value', 'timed_value', 'premiums_value', 'timed_premiums_value'] as const;

export const PREMIUM_CLASSES = ['single', 'paid_up', 'regular'] as const;
export type PremiumClass = (typeof PREMIUM_CLASSES)[number];

export interface SegmentKey extends ProductKey {
  readonly basis: string;
}

/** A segment's reserve under the sensitivity of this number, or after this many years. */
export interface SeriesKey extends SegmentKey {
  readonly place: number;
}

export interface RowKey {
  readonly outcome: 'read' | 'excluded' | 'rejected';
  readonly code: string;
  readonly currency: string;
}

/** Past this many, further combinations of the `group_by` columns share one line. */
export const MOST_GROUPS = 20_000;
export const OTHER_GROUPS = '(other)';

/** Names the type of the keys, and leaves the names of the totals to be inferred. */
const tableBy =
  <Key extends object>(...keys: (keyof Key)[]) =>
  <const Name extends string>(...names: Name[]) =>
    new TotalsTable<Key, Name>(keys, names);

const SEGMENT = ['currency', 'product', 'basis'] as const;
const byIssueYear = tableBy<SegmentKey & { issue_year: number }>(...SEGMENT, 'issue_year');
const byClass = tableBy<SegmentKey & { premiums: PremiumClass }>(...SEGMENT, 'premiums');
const byPlace = () => tableBy<SeriesKey>(...SEGMENT, 'place')('reserve', 'unit_reserve');

function newTables() {
  return {
    reserves: byIssueYear('policies', ...RESERVE_MEASURES),
    extras: byIssueYear(...EXTRA_NAMES),
    rows: tableBy<RowKey>('outcome', 'code', 'currency')('rows', 'sum_assured', 'rows_without_sum'),
    classes: byClass(...SEGMENT_MEASURES, 'maturing_within_year'),
    sensitivities: byPlace(),
    runOff: byPlace(),
    cashFlows: tableBy<{ currency: string; year: number }>('currency', 'year')(...YEAR_MEASURES),
    durations: tableBy<{ currency: string }>('currency')(...DURATION_MEASURES),
    /** By the values of the `group_by` columns. */
    groups: tableBy<{ currency: string; values: readonly string[] }>('currency', 'values')(...SEGMENT_MEASURES),
    /** The policies with each word that a rate file or rule names, and under '' those with another. */
    keyWords: tableBy<{ name: string; word: string }>('name', 'word')('policies'),
    ...movementTables(),
  };
}

export type Tables = ReturnType<typeof newTables>;
/** One line of a table. */
export type LineOf<Name extends keyof Tables> = ReturnType<Tables[Name]['line']>;

export interface TallyData {
  readonly tables: { readonly [Name in keyof Tables]: ReturnType<Tables[Name]['toJSON']> };
  readonly notices: readonly Notice[];
  readonly outliers: readonly Spread[];
  readonly rejects: readonly RejectGroup[];
}

/** The totals of a chunk, or of every chunk so far. */
export class Tally {
  readonly tables: Tables = newTables();
  readonly notices = new Notices();
  readonly outliers = new Outliers();
  /** Of every row that was read, whether or not it was valued. */
  readonly currencies = new Set<string>();
  readonly rejects = new RejectGroups();

  merge({ tables: { groups, ...tables }, notices, outliers, rejects }: TallyData): void {
    for (const [name, data] of Object.entries(tables)) this.tables[name as keyof Tables].merge(data as never);
    for (const [key, amounts] of groups) {
      const fits = this.tables.groups.size < MOST_GROUPS || this.tables.groups.has(key);
      this.tables.groups.merge([[fits ? key : { ...key, values: key.values.map(() => OTHER_GROUPS) }, amounts]]);
    }
    for (const [{ currency }] of tables.rows) if (currency) this.currencies.add(currency);
    this.notices.merge(notices);
    this.outliers.merge(outliers);
    for (const group of rejects) this.rejects.add(group);
  }

  toJSON(): TallyData {
    const tables = Object.entries(this.tables).map(([name, table]) => [name, table.toJSON()]);
    return {
      tables: Object.fromEntries(tables),
      notices: this.notices.toJSON(),
      outliers: this.outliers.toJSON(),
      rejects: this.rejects.toJSON(),
    };
  }
}
