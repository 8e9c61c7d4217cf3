import type { Assumptions } from '../basis/assumptions.js';
import type { Settings } from '../basis/schema.js';
import type { PeriodKind } from '../calendar/period.js';
import type { ArchivedInput, Origin } from '../record/run-request.js';
import type { Extra } from '../valuation/policy-columns.js';
import type { Findings } from './findings.js';
import type { ProductMovement, Summary } from './summary/summary.js';
import type { Adequacy } from './summary/totals.js';

// What a run's folder records. Money is a plain decimal string with its currency's decimals.

export const FORMAT = 1;

export const RUN_FILES = {
  report: 'reserve-report.xlsx',
  naic: 'naic-pack.xlsx',
  ojk: 'ojk-pack.xlsx',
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

export interface CurrencyTotal extends Partial<Record<Extra, string>> {
  readonly policies: number;
  readonly sum_assured: string;
  readonly reserve: string;
  /** What `floor: product` adds to the policies' reserves. It is part of `reserve`. */
  readonly floor_adjustment?: string;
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
  /** The run that the movement starts from; null if there is none. */
  readonly previous_run: { readonly run_id: string; readonly period: string; readonly valuation_date: string } | null;
  /** By currency, and present with a previous run. */
  readonly movement?: Readonly<Record<string, ProductMovement['reserve']>>;
  readonly policy_movement?: Readonly<Record<string, ProductMovement['policies']>>;
  readonly sum_assured_movement?: Readonly<Record<string, ProductMovement['sum_assured']>>;
  /** By name, then currency: the reserve. */
  readonly sensitivities?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly adequacy?: readonly Adequacy[];
  readonly version: string;
  readonly finished_at: string;
  readonly inputs: readonly ArchivedInput[];
  readonly outputs: readonly FileDigest[];
}

/** Everything a workbook is made from. */
export interface ValuedRun {
  readonly policiesFile: string;
  readonly manifest: Omit<Manifest, 'outputs'>;
  readonly summary: Summary;
  readonly assumptions: Assumptions;
  readonly settings: Pick<Settings, 'report' | 'language' | 'packs'>;
  readonly previous?: { readonly summary: Summary; readonly assumptions: Assumptions };
}
