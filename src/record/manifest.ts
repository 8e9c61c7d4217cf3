import type { PeriodKind } from '../calendar/period.js';
import type { RegisterFindings } from '../claims/claims-summary.js';
import type { RejectGroup } from '../portfolio/outcomes.js';
import type { CheckedReading } from '../portfolio/reading.js';
import type { Correction } from '../rules.js';
import type { Ifrs17Summary } from '../valuation/ifrs17/summary.js';
import type { ProductKey } from '../valuation/movement/lines.js';
import type { Reporting } from '../valuation/reporting/converted.js';
import type { ParallelResult } from '../valuation/summary/parallel-run.js';
import type { BasisChange, Experience, ProductMovement, YearToDate } from '../valuation/summary/summary.js';
import type { Adequacy, Counts, CurrencyTotal } from '../valuation/summary/totals.js';
import type { JournalEntry } from '../valuation/technical/journal.js';
import type { TechnicalTotals } from '../valuation/technical/technical-lines.js';
import type { ArchivedInput, FileDigest, Origin } from './run-request.js';

// What a run's folder records. Money is a plain decimal string with its currency's decimals.

export const FORMAT = 1;

export const RUN_FILES = {
  report: 'reserve-report.xlsx',
  naic: 'naic-pack.xlsx',
  ojk: 'ojk-pack.xlsx',
  policies: 'policies.csv',
  rejects: 'rejects.csv',
  excluded: 'excluded.csv',
  parallel: 'parallel-run.csv',
  outstanding_claims: 'outstanding-claims.csv',
  claims_rejects: 'claims-rejects.csv',
  claims_excluded: 'claims-excluded.csv',
  journal: 'journal.csv',
  correction: 'journal-correction.csv',
  ifrs17: 'ifrs17-pack.xlsx',
  ifrs17_results: 'ifrs17.json',
  ifrs17_state: 'ifrs17-state.json.gz',
  ifrs17_classes: 'ifrs17-classes.bin',
  ifrs17_journal: 'ifrs17-journal.csv',
  ifrs17_correction: 'ifrs17-journal-correction.csv',
  summary: 'summary.json',
  request: 'run.json',
  manifest: 'manifest.json',
} as const;

/** What reading a whole portfolio showed. `check` prints it, and a run's manifest records it. */
export interface Findings {
  readonly counts: Counts;
  readonly reading: CheckedReading;
  readonly rejects: readonly RejectGroup[];
  readonly warnings: readonly string[];
  /** The same of the claims register, whose warnings are among those above. */
  readonly claims?: RegisterFindings;
}

/** Of the portfolio and the claims register together. */
export const rejectedRows = ({ counts, claims }: Pick<Findings, 'counts' | 'claims'>): number =>
  counts.rejected + (claims?.counts.rejected ?? 0);

/** A sign that the extract, or the run that it is set against, is not the right one. */
export interface ReviewFinding {
  readonly code:
    | 'same_extract'
    | 'row_change'
    | 'vanished'
    | 'reserve_change'
    | 'columns_changed'
    | 'no_previous_run'
    | 'unapproved_opening'
    | 'future_period'
    | 'control_mismatch'
    | 'ifrs17_missing';
  readonly text: string;
}

export interface Review {
  /** Absent from the runs of an earlier release. */
  readonly review?: readonly ReviewFinding[];
  /** The configuration has `gates`, so a finding holds the run for review. */
  readonly gated?: true;
}

/** A close that lacks its IFRS 17 part is held even without gates. */
export const isHeld = ({ gated, review = [] }: Review): boolean =>
  review.some(({ code }) => gated === true || code === 'ifrs17_missing');

export interface AppliedCorrection {
  readonly code: Correction;
  readonly text: string;
}

/** The opening reserve of a product as it was reported, and as today's rules give it from the same inputs. */
export interface RestatedProduct {
  readonly currency: string;
  readonly product: string;
  readonly reported: string;
  readonly restated: string;
  readonly change: string;
  /** The part of the change that comes before floors. */
  readonly change_before_floors: string;
  /** The change net of reinsurance, if there is any. */
  readonly change_in_net?: string;
}

/** What corrections to the rules add to the movement from a run that was made before them. */
export interface Restatement {
  readonly opening_rules: number;
  readonly corrections: readonly AppliedCorrection[];
  /** Empty if today's rules refuse the opening run's inputs. */
  readonly products: readonly RestatedProduct[];
}

/** By currency. */
export interface Movements {
  readonly movement?: Readonly<Record<string, ProductMovement['reserve']>>;
  readonly policy_movement?: Readonly<Record<string, ProductMovement['policies']>>;
  readonly sum_assured_movement?: Readonly<Record<string, ProductMovement['sum_assured']>>;
  /** The parts of that line of the movement. */
  readonly change_of_basis?: Readonly<Record<string, BasisChange>>;
  /** By product. */
  readonly experience?: readonly (ProductKey & Experience)[];
}

/** The movement is present with a previous run. */
export interface Manifest extends Findings, Review, Origin, Movements {
  readonly format: typeof FORMAT;
  /** Absent under the first rules. */
  readonly rules?: number;
  readonly run_id: string;
  readonly period: string;
  readonly period_kind: PeriodKind;
  readonly valuation_date: string;
  readonly company?: string;
  readonly status: 'complete' | 'complete_with_rejects';
  readonly totals: Readonly<Record<string, CurrencyTotal>>;
  /** By currency. Absent from the runs of an earlier release. */
  readonly technical_reserves?: Readonly<Record<string, TechnicalTotals>>;
  /** The run that the movement starts from; null if there is none. */
  readonly previous_run: { readonly run_id: string; readonly period: string; readonly valuation_date: string } | null;
  readonly year_to_date?: Movements & Omit<YearToDate, 'movement'>;
  /** With a ledger. `corrects` is the approved run, if there is a correction of its journal. */
  readonly journal?: JournalEntry & { readonly corrects?: string };
  /** Present if a correction changes the previous run's reserve. Its amounts are within the movement's lines. */
  readonly restatement?: Restatement;
  /** By name, then currency: the reserve. */
  readonly sensitivities?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly adequacy?: readonly Adequacy[];
  /** With a reporting currency: the whole company in it, and the rates. */
  readonly reporting?: Reporting;
  readonly parallel_run?: ParallelResult;
  readonly ifrs17?: Ifrs17Summary;
  readonly version: string;
  /** The version, and a hash of the source. */
  readonly build?: string;
  /** Its personal data has been removed, from the folder and from this manifest. */
  readonly pruned?: true;
  readonly finished_at: string;
  readonly inputs: readonly ArchivedInput[];
  readonly outputs: readonly FileDigest[];
}
