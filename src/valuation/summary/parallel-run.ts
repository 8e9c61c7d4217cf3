import type { SegmentKey } from '../tally.js';

// What a parallel run records. A difference is our reserve less the reported one. Nothing here names a policy.

/** What became of a line of parallel-run.csv. Only the first two are compared. The codes are stable. */
export const PARALLEL_OUTCOMES = [
  'within',
  'outside',
  'with_policy',
  'no_figure',
  'unreadable',
  'duplicate',
  'other_currency',
  'only_ours',
  'only_reported',
  'excluded_but_reported',
  'rejected_but_reported',
  'not_valued',
] as const;
export type ParallelOutcome = (typeof PARALLEL_OUTCOMES)[number];

/** The sizes of a difference, as shares of the reported figure, at which the spread is cut on each side of zero. */
export const SPREAD_EDGES = [0.0001, 0.001, 0.01, 0.1] as const;
/** The first completed policy year of each band of duration. */
export const DURATION_BANDS = [0, 2, 5, 10, 20] as const;

export interface OutcomeTotals {
  readonly outcome: ParallelOutcome;
  /** Empty where it is not known. The amounts are then absent, since they may be of several currencies. */
  readonly currency: string;
  /** Of the portfolio, and of the second file. */
  readonly rows: number;
  readonly reported_rows: number;
  readonly reserve?: string;
  readonly reported?: string;
}

/** The policies of a product and basis that were compared. */
export interface ProductDifferences extends SegmentKey {
  readonly compared: number;
  readonly within: number;
  readonly reserve: string;
  readonly reported: string;
  readonly difference: string;
  /** The differences added up without their signs, so that none offsets another. */
  readonly absolute_difference: string;
  /** The policies on which we hold more, and less, by over the tolerance's amount. */
  readonly higher: number;
  readonly lower: number;
  readonly lean?: 'higher' | 'lower';
  /** What the size of a difference, as a share of the reported figure, does as the duration rises. */
  readonly trend?: 'grows' | 'shrinks';
  /** For each band of duration: the difference as a share of the reported total, or null if that is zero. */
  readonly by_duration: readonly (number | null)[];
}

/** `parallel_run` in manifest.json. */
export interface ParallelResult {
  readonly source: 'column' | 'file';
  /** What a model point's reported figure is for. */
  readonly figure_for: 'policy' | 'row';
  /** Only one side has coverages, so each policy's were added together. */
  readonly whole_policies?: true;
  readonly tolerance: number;
  /** By currency, for each policy. */
  readonly tolerance_amount: Readonly<Record<string, number>>;
  /** The lines of parallel-run.csv. */
  readonly counts: Readonly<Record<ParallelOutcome, number>>;
}

/** `parallel_run` in summary.json. */
export interface ParallelTotals extends ParallelResult {
  readonly outcomes: readonly OutcomeTotals[];
  readonly products: readonly ProductDifferences[];
  /** Counts of policies, from the furthest below to the furthest above. The middle one is of equal figures. */
  readonly spread: readonly number[];
}

/** One of the largest differences. These go to the workbook alone, which pruning removes. */
export interface WorstPolicy extends SegmentKey {
  readonly id: string;
  readonly coverage: string;
  readonly duration: number;
  readonly reserve: string;
  readonly reported: string;
  readonly difference: string;
}

/** The lines on which one system has a figure and the other has none to set against it. */
export function notCompared({
  counts: { within, outside, with_policy, not_valued, ...others },
}: ParallelResult): number {
  return Object.values(others).reduce((sum, count) => sum + count, 0);
}
