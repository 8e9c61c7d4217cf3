import type { Assumptions } from '../basis/assumptions.js';
import type { PeriodKind } from '../calendar/period.js';
import type { ArchivedInput, Origin } from '../record/run-request.js';
import type { Findings } from './findings.js';

// What a run's folder records. Money is a plain decimal string with its currency's decimals.

export const FORMAT = 1;

export const RUN_FILES = {
  report: 'reserve-report.xlsx',
  policies: 'policies.csv',
  rejects: 'rejects.csv',
  excluded: 'excluded.csv',
  summary: 'summary.json',
  request: 'run.json',
  manifest: 'manifest.json',
} as const;

export interface FileDigest {
  readonly name: string;
  readonly sha256: string;
}

export interface Counts {
  readonly read: number;
  readonly valued: number;
  readonly excluded: number;
  readonly rejected: number;
}

export interface CurrencyTotal {
  readonly policies: number;
  readonly sum_assured: string;
  readonly reserve: string;
}

export interface Manifest extends Findings, Origin {
  readonly format: typeof FORMAT;
  readonly run_id: string;
  readonly period: string;
  readonly period_kind: PeriodKind;
  readonly valuation_date: string;
  readonly company?: string;
  readonly status: 'complete' | 'complete_with_rejects';
  readonly totals: Readonly<Record<string, CurrencyTotal>>;
  readonly version: string;
  readonly finished_at: string;
  readonly inputs: readonly ArchivedInput[];
  readonly outputs: readonly FileDigest[];
}

/** The valued policies of one currency, product, basis and issue year. */
export interface ReserveGroup {
  readonly currency: string;
  readonly product: string;
  readonly basis: string;
  readonly issue_year: number;
  readonly policies: number;
  readonly sum_assured: string;
  readonly net_premium: string;
  readonly valuation_premium: string;
  readonly unfloored_reserve: string;
  readonly reserve: string;
}

/** Rows by what became of them. `read` is tallied before any row is judged, so it checks the other three. */
export interface RowGroup {
  readonly outcome: 'read' | 'excluded' | 'rejected';
  /** The code in rejects.csv or excluded.csv; empty for `read`. */
  readonly code: string;
  /** Empty where the row's currency could not be read. */
  readonly currency: string;
  readonly rows: number;
  readonly sum_assured: string;
  /** Rows whose sum assured could not be read, and so is missing from `sum_assured`. */
  readonly rows_without_sum: number;
}

/** summary.json */
export interface Summary {
  readonly reserves: readonly ReserveGroup[];
  readonly rows: readonly RowGroup[];
}

export interface ReportOptions {
  /** The most policies that the workbook lists; `all` forces the listing. */
  readonly detail_limit: number | 'all';
}

/** Everything a workbook is made from. */
export interface ValuedRun {
  readonly policiesFile: string;
  readonly manifest: Omit<Manifest, 'outputs'>;
  readonly summary: Summary;
  readonly assumptions: Assumptions;
  readonly options: ReportOptions;
}
