import type { Model } from '../../actuarial/ifrs17/group.js';
import type { JournalEntry } from '../technical/journal.js';

// The manifest's `ifrs17`. Money is a plain decimal string with its currency's decimals.

export interface GroupSummary {
  readonly model: Model;
  readonly currency: string;
  /** Reinsurance held has its reinsurer's signs here: its liability is our asset, and its profit our cost. */
  readonly closing: Readonly<Record<'pv' | 'risk' | 'csm' | 'loss_component' | 'liability', string>>;
  readonly statement: Readonly<
    Record<'revenue' | 'service_expenses' | 'finance_expenses' | 'profit' | 'oci_expenses', string>
  >;
}

/** The company's totals. `finance_expenses`, `profit` and `oci_expenses` are net of reinsurance held. */
export const IFRS17_TOTALS = {
  liability: 'Insurance contracts, liabilities less assets',
  csm: '  of which CSM',
  loss_component: '  of which loss component',
  reinsurance_asset: 'Reinsurance held, assets less liabilities',
  revenue: 'Insurance revenue',
  service_expenses: 'Insurance service expenses',
  reinsurance_expenses: 'Net expenses from reinsurance held',
  finance_expenses: 'Net insurance finance expenses',
  profit: 'Profit, before investment income',
  oci_expenses: 'Expenses in other comprehensive income',
} as const;

export type Ifrs17Totals = Readonly<Record<keyof typeof IFRS17_TOTALS, string>>;

/** What a measurement covers, and what it rests on. Periods are yyyy-mm. */
export interface Ifrs17Scope {
  readonly period: string;
  /** The statement runs from the end of this month. At transition it is the period itself. */
  readonly from: string;
  readonly interim: 'year_to_date' | 'period';
  /** The periods so far whose inputs were expected amounts, and not actual ones. */
  readonly not_actual: readonly string[];
  /** The portfolios with amounts in the statement that were shared among their groups. */
  readonly shared: readonly string[];
}

export interface Ifrs17Measured extends Ifrs17Scope {
  readonly status: 'measured';
  /** By currency. */
  readonly totals: Readonly<Record<string, Ifrs17Totals>>;
  readonly groups: Readonly<Record<string, GroupSummary>>;
  readonly journal?: JournalEntry & { readonly corrects?: string };
}

export type Ifrs17Summary = Ifrs17Measured | { readonly status: 'missing'; readonly cause: string };

export const MISSING_IN_WORDS = 'IFRS 17 is MISSING from this close. The statutory reserves are not affected.';

export function notActualInWords({ not_actual }: Pick<Ifrs17Scope, 'not_actual'>): string {
  return `NOT ACTUAL: these figures rest on expected amounts in place of actual ones, for ${not_actual.join(', ')}.`;
}

export function scopeInWords({ period, from }: Ifrs17Scope): string {
  return from === period ? `at transition, ${period}` : `at ${period}, with the result since the end of ${from}`;
}

/** The totals as rows of a table: a label, then an amount for each currency. */
export function totalRows({ totals }: Ifrs17Measured): string[][] {
  return Object.entries(IFRS17_TOTALS).map(([key, label]) => [
    label,
    ...Object.values(totals).map((own) => own[key as keyof Ifrs17Totals]),
  ]);
}
