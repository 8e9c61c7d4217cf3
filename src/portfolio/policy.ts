import type { Benefit } from '../actuarial/benefits.js';
import type { PolicyTerms, ProductKind } from '../actuarial/products/product.js';
import type { SurrenderForm } from '../actuarial/products/surrender-values.js';
import type { KeyValue } from '../actuarial/rates/rate-table.js';
import type { Basis, Product, Requirement } from '../basis/assumptions.js';
import { type CivilDate, completedMonths } from '../calendar/dates.js';
import type { Amount } from '../money/minor-units.js';
import { type FieldWith, POLICY_FIELDS, type PolicyFields } from './policy-fields.js';

export interface Currency {
  readonly code: string;
  readonly decimals: number;
  /** The three letters in base 26. */
  readonly number: number;
}

/** A product on one of its bases. */
export interface ProductBasis {
  readonly number: number;
  readonly product: Product;
  readonly basis: Basis;
  /** The reserve itself depends on the gross premium. */
  readonly needsPremium: boolean;
  /** What follows from the product, worked out once and not for each row. */
  readonly kind: ProductKind;
  readonly livesNumber: number;
  readonly refunds: boolean;
  readonly surrenderForm: SurrenderForm;
  /** Its rule's `when`; and whether that asks for the lives or terms. */
  readonly when: readonly Requirement[] | undefined;
  readonly whenNeedsContract: boolean;
  /** The policy year of its last survival benefit; 0 if it has none. */
  readonly lastStage: number;
  /** Present if it is one of the four plain benefits, on one status. */
  readonly levelBenefit: Benefit | undefined;
}

/** An annuitant has died, and only the guarantee runs on. */
export const ALL_DEAD = 3;

const INITIAL = Object.fromEntries(Object.entries(POLICY_FIELDS).map(([name, { initial }]) => [name, initial]));

/** Gives each field its initial value. */
const WithFields = class {
  constructor() {
    Object.assign(this, INITIAL);
  }
} as new () => PolicyFields;

/** A row that passed validation. A reader fills the same object for every row, so copy it to keep it. */
export class Policy extends WithFields implements PolicyTerms {
  productBasis!: ProductBasis;
  currency!: Currency;
  /** The date of its portfolio, at which its premium, bonus and fund are stated; 0 for just before issue. */
  statedAt: CivilDate = 0;
  /** Its value of each of the assumptions' `portfolioKeys`. */
  keyValues: KeyValue[] = [];

  /** What a return of premiums is counted in: all that a paid-up policy paid, or else a year's premium. */
  get refundUnit(): Amount | undefined {
    return this.premiumsPaid ?? this.grossPremium;
  }

  /** `months` in years, rounded up. */
  get term(): number {
    return ((this.months + 11) / 12) | 0;
  }

  get premiumTerm(): number {
    return ((this.premiumMonths + 11) / 12) | 0;
  }

  /** The months from issue to the start of the term that holds the date. Only renewable cover has a later term. */
  renewedAfter(date: CivilDate): number {
    if (!this.productBasis.product.renewable) return 0;
    return this.months * Math.floor(completedMonths(this.issueDate, date) / this.months);
  }

  copy(): Policy {
    return Object.assign(new Policy(), this, { keyValues: [...this.keyValues] });
  }
}

/** All of a policy that a shared valuer may be built from, since only this is in its key, or the rates that it leads to. */
export type ContractTerms = Readonly<
  Pick<Policy, FieldWith<'lives' | 'terms'> | 'productBasis' | 'term' | 'premiumTerm' | 'rateClass'>
>;
