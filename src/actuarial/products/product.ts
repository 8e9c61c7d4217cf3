import type { RateTable } from '../rates/rate-table.js';
import type { RateSubject } from '../rates/yearly-rates.js';

/** Shares of the sum assured and its bonuses; a list of those for each term; or a share of something else. */
export type SurrenderValues =
  | RateTable
  | { readonly [term: `${number}`]: readonly number[]; readonly life?: readonly number[] }
  | { readonly share_of_premiums: RateTable }
  | { readonly share_of_reserve: RateTable; readonly basis: string }
  | { readonly unexpired_premium: RateTable };

/** A treaty on risk premiums. It cedes share·max(0, death benefit − retention). */
export interface Reinsurance {
  readonly retention: RateTable;
  readonly share: number;
  readonly rates: RateTable;
}

/** What a product promises, under its configuration names. Amounts are shares of the sum assured. */
export interface ProductDesign {
  readonly death_benefits?: RateTable;
  /** By the policy year at whose end each is paid. */
  readonly survival_benefits?: Readonly<Record<string, number>>;
  readonly maturity_benefit?: number;
  readonly return_of_premium?: 'death' | 'maturity' | 'death_or_maturity';
  readonly loan_rate?: number;
  readonly decreases?: 'monthly' | 'yearly';
  readonly deferment_years?: number;
  readonly guaranteed_years?: number;
  readonly payments_a_year?: number;
  readonly paid?: 'in_advance' | 'in_arrears';
  readonly surrender_values?: SurrenderValues;
  /** The cover renews for its term, again and again, while it is in force. */
  readonly renewable?: true;
  /** Of a diagnosis, which ends the cover. */
  readonly incidence?: RateTable;
  /** The yearly cost of claims that end nothing. */
  readonly claim_rates?: RateTable;
  readonly premium_rates?: RateTable;
  readonly bonus_rate?: RateTable;
  readonly reinsurance?: Reinsurance;
  /** The rest are of a unit fund. */
  readonly allocation?: RateTable;
  readonly fees?: { readonly per_policy?: RateTable; readonly of_fund?: RateTable };
  readonly cost_of_insurance?: RateTable;
  readonly death_benefit?: 'sum_plus_fund' | 'greater_of';
  readonly surrender_charge?: RateTable;
  readonly maturity_guarantee?: number;
}

/** What one policy adds to its product's design. */
export interface PolicyTerms extends RateSubject {
  /** 0 for life. */
  readonly months: number;
  /** 0 for the whole term. */
  readonly premiumMonths: number;
  /** Premiums a year; 0 for a single premium. */
  readonly frequency: number;
  /** Years before an annuity starts. */
  readonly deferment: number;
  readonly loanRate: number;
  /** No more premiums come in. If they are `waived`, the benefits stay whole. */
  readonly paidUp: boolean;
  readonly waived: boolean;
}

/** 1 a year in equal parts, in policy years `from` + 1 onwards. Once begun, it is certain until `certainUntil`. */
export interface Annuity {
  readonly from: number;
  readonly certainUntil: number;
  readonly frequency: number;
  readonly inArrears: boolean;
}

/** The payments of policy year t+1 are certain, once the annuity has begun. */
export function isGuaranteed(annuity: Annuity | undefined, t: number): boolean {
  return annuity !== undefined && t >= annuity.from && t < annuity.certainUntil;
}

/** What a policy pays, and when, per unit sum assured. Months count from 0. */
export interface ProductBenefits {
  onDeath(month: number): number;
  /** On survival to the end of this policy year, before the term ends. */
  onSurvival(year: number): number;
  readonly atMaturity: number;
  /** Yearly premiums that are paid back; for a paid-up policy, the share of all that it paid. */
  refundOnDeath(month: number): number;
  readonly refundAtMaturity: number;
  readonly annuity?: Annuity;
}

export const NOTHING: ProductBenefits = {
  onDeath: () => 0,
  onSurvival: () => 0,
  atMaturity: 0,
  refundOnDeath: () => 0,
  refundAtMaturity: 0,
};

/** Which would cost more: earlier deaths, or later ones. */
export type Risk = 'death' | 'survival';

/** A kind of product: the options that it takes, and what it pays. */
export interface ProductKind {
  readonly options: readonly (keyof ProductDesign)[];
  readonly term: 'required' | 'never' | 'optional';
  readonly risk: Risk;
  /** Its benefit is a level sum, unless an option makes it vary. */
  readonly level: boolean;
  benefits(design: ProductDesign, terms: PolicyTerms): ProductBenefits;
}
