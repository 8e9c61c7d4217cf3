/** What a product promises, under its configuration names. Amounts are shares of the sum assured. */
export interface ProductDesign {
  /** By policy year; the last goes on. */
  readonly death_benefits?: readonly number[];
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
  /** By policy year, the last going on; or one such scale for each term. */
  readonly surrender_values?: readonly number[] | Readonly<Record<string, readonly number[]>>;
  /** The cover renews for its term, again and again, while it is in force. */
  readonly renewable?: true;
}

/** What one policy adds to its product's design. */
export interface PolicyTerms {
  /** 0 for life. */
  readonly months: number;
  /** 0 for the whole term. */
  readonly premiumMonths: number;
  /** Premiums a year; 0 for a single premium. */
  readonly frequency: number;
  /** Years before an annuity starts. */
  readonly deferment: number;
  readonly loanRate: number;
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
  /** Yearly premiums that are paid back. */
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

export function inYear(scale: readonly number[], t: number): number {
  return scale[Math.min(t, scale.length - 1)] ?? 0;
}
