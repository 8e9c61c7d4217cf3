import type { FlowColumn } from '../../actuarial/projection/lines.js';
import type { ClaimsSummary } from '../../claims/claims-summary.js';
import type { Layout } from '../../portfolio/layout.js';
import type { BasisStep } from '../movement/basis-steps.js';
import type { PolicyEvent, ProductKey } from '../movement/lines.js';
import type { Extra } from '../policy-columns.js';
import type { ConvertedSummary } from '../reporting/converted.js';
import type { PremiumClass } from '../tally.js';
import type { Posted, Posting } from '../technical/journal.js';
import type { TechnicalReserves } from '../technical/technical-lines.js';
import type { ParallelTotals } from './parallel-run.js';

// summary.json: every total of a run. Money is a plain decimal string with its currency's decimals.

/** The valued policies of one currency, product, basis and issue year. */
export interface ReserveGroup extends ProductKey, Partial<Record<Extra, string>> {
  readonly basis: string;
  readonly issue_year: number;
  readonly policies: number;
  readonly sum_assured: string;
  readonly net_premium: string;
  readonly valuation_premium: string;
  readonly unfloored_reserve: string;
  readonly reserve: string;
  /** No policies, but what `floor: product` adds to bring the product's total up to zero, or to its cash values. */
  readonly adjustment?: true;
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

export interface SegmentTotals {
  readonly currency: string;
  readonly policies: number;
  readonly sum_assured: string;
  readonly reserve: string;
}

export interface ClassGroup extends ProductKey, SegmentTotals {
  readonly basis: string;
  readonly premiums: PremiumClass;
  readonly maturing_within_year: string;
}

export interface UserGroup extends SegmentTotals {
  /** In the order of `group_by`. */
  readonly values: readonly string[];
}

/** A product's reserve under each sensitivity, or after each number of years. */
export interface Series extends ProductKey {
  readonly reserves: readonly string[];
}

export interface CashFlowYear extends Record<FlowColumn | 'present_value', string> {
  readonly year: number;
}

export interface Projected {
  readonly currency: string;
  readonly years: readonly CashFlowYear[];
  /** Mean terms in years, weighted by present value. The net one is absent if the liability is not positive. */
  readonly duration?: number;
  readonly duration_of_outgo?: number;
  readonly duration_of_premiums?: number;
}

export const MOVEMENT_LINES = [
  'opening',
  'change_of_basis',
  'new_business',
  'net_premiums',
  'tabular_interest',
  'tabular_cost',
  'expenses',
  'benefit_payments',
  'expected_lapses',
  'released_by_death',
  'released_by_maturity',
  'released_by_surrender',
  'released_by_lapse',
  'vanished',
  'rejected',
  'appeared',
  'alterations',
  'change_in_unit_funds',
  'fund_variance',
  'change_in_floors',
  'residual',
  'closing',
] as const;
export type MovementLine = (typeof MOVEMENT_LINES)[number];

/** Only a run with unit funds, or that opens from one, has these lines. */
type FundLine = 'change_in_unit_funds' | 'fund_variance';
export type ReserveMovement = Readonly<
  Record<Exclude<MovementLine, FundLine>, string> & Partial<Record<FundLine, string>>
>;

export const NEW_BUSINESS_LINES = [
  'at_issue',
  'net_premiums',
  'tabular_interest',
  'tabular_cost',
  'expected_lapses',
  'expenses',
  'benefit_payments',
] as const;
export type ExhibitLine = 'opening' | PolicyEvent | 'residual' | 'closing';

/** The parts of the change of basis. `not_split` is in a year to date that includes runs of an earlier release. */
export type BasisChange = Readonly<Partial<Record<BasisStep | 'not_split', string>>>;

export const EXPERIENCE_AMOUNTS = [
  'death_amount',
  'expected_death_amount',
  'lapse_amount',
  'expected_lapse_amount',
] as const;

/** Actual exits beside expected ones. A model point counts as its policies, and lapses include surrenders. */
export type Experience = Readonly<
  Record<'deaths' | 'expected_deaths' | 'lapses' | 'expected_lapses' | (typeof EXPERIENCE_AMOUNTS)[number], string>
>;

export interface ProductMovement extends ProductKey {
  readonly reserve: ReserveMovement;
  /** What the new business line is made of. */
  readonly new_business: Readonly<Record<(typeof NEW_BUSINESS_LINES)[number], string>>;
  readonly policies: Readonly<Record<ExhibitLine, string>>;
  readonly sum_assured: Readonly<Record<ExhibitLine, string>>;
  /** The same two, with a model point as its policies, and cover that varies at its amount on the day. */
  readonly policies_represented: Readonly<Record<ExhibitLine | 'scheduled', string>>;
  readonly amount_in_force: Readonly<Record<ExhibitLine | 'scheduled', string>>;
  /** These two are absent from the runs of an earlier release. */
  readonly change_of_basis?: BasisChange;
  readonly experience?: Experience;
}

export type YearMovement = Omit<ProductMovement, 'new_business' | 'policies_represented' | 'amount_in_force'>;

/** The movements of the year's runs, added up. */
export interface YearToDate {
  /** The last year-end, unless the runs go back to another date. */
  readonly from: string;
  readonly experience_from?: string;
  readonly movement: readonly YearMovement[];
}

export interface Summary {
  readonly format: 1;
  /** How the portfolio's columns were read, so that its archive can be read the same way. */
  readonly forms: Layout['forms'];
  readonly extras: readonly Extra[];
  readonly reserves: readonly ReserveGroup[];
  readonly rows: readonly RowGroup[];
  readonly classes: readonly ClassGroup[];
  readonly groups: readonly UserGroup[];
  readonly sensitivities: readonly Series[];
  readonly run_off: readonly Series[];
  readonly cash_flows: readonly Projected[];
  readonly movement?: readonly ProductMovement[];
  readonly year_to_date?: YearToDate;
  /** Absent from the runs of an earlier release. */
  readonly technical_reserves?: TechnicalReserves;
  readonly claims?: ClaimsSummary;
  /** With a ledger: the rows of journal.csv. */
  readonly journal?: readonly Posting[];
  /** The approved entries with this run's correction, where those do not add up to its own journal. */
  readonly posted?: Posted;
  /** With a reporting currency. */
  readonly reporting?: ConvertedSummary;
  readonly parallel_run?: ParallelTotals;
}
