import type { ProductMovement, Summary } from '../summary/summary.js';
import type { Adequacy, CurrencyTotal } from '../summary/totals.js';
import type { TechnicalTotals } from '../technical/technical-lines.js';
import type { Rates } from './converter.js';

// What a run records in its reporting currency. It stands apart from the figures by policy currency, so that
// nothing which adds those up counts a policy twice.

/** The rates of the currencies that a run needs. That of the reporting currency is 1. */
export interface Exchange {
  readonly currency: string;
  readonly rates: Rates;
  /** With a previous run. */
  readonly opening_rates?: Rates;
  readonly opening_rates_from?: 'previous_run' | 'file';
}

export const EXCHANGE_LINE = 'exchange_differences';

/** `reporting` in summary.json: its tables again, with every currency converted and added together. */
export interface ConvertedSummary
  extends Pick<
    Summary,
    | 'reserves'
    | 'classes'
    | 'groups'
    | 'sensitivities'
    | 'run_off'
    | 'cash_flows'
    | 'movement'
    | 'year_to_date'
    | 'technical_reserves'
  > {
  readonly currency: string;
}

type WithExchange<Lines> = Lines & { readonly [EXCHANGE_LINE]: string };

/** `reporting` in manifest.json. */
export interface Reporting extends Exchange {
  readonly total: CurrencyTotal;
  readonly technical_reserves?: TechnicalTotals;
  /** What each currency's policies add to it. */
  readonly by_currency: Readonly<Record<string, Pick<CurrencyTotal, 'sum_assured' | 'reserve'>>>;
  readonly movement?: WithExchange<ProductMovement['reserve']>;
  readonly sum_assured_movement?: WithExchange<ProductMovement['sum_assured']>;
  /** By name: the reserve. */
  readonly sensitivities?: Readonly<Record<string, string>>;
  /** Each currency is tested alone, so a surplus in one never hides a shortfall in another. */
  readonly adequacy?: readonly (Adequacy & { readonly policy_currency: string })[];
}

/** Otherwise the converted figures only repeat the others. */
export const hasForeignCurrency = ({ rates }: Exchange): boolean => Object.keys(rates).length > 1;
