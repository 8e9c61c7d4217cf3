import type { Benefit } from '../actuarial/benefits.js';
import type { Sex } from '../actuarial/mortality-table.js';
import type { PolicyTerms, ProductKind } from '../actuarial/products/product.js';
import type { Basis, Product } from '../basis/assumptions.js';
import type { CivilDate } from '../calendar/dates.js';
import type { Amount } from '../money/minor-units.js';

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
  /** Present if it is one of the four plain benefits, on one status. */
  readonly levelBenefit: Benefit | undefined;
}

/** An annuitant has died, and only the guarantee runs on. */
export const ALL_DEAD = 3;

/** A row that passed validation. A reader fills the same object for every row, so copy it to keep it. */
export class Policy implements PolicyTerms {
  productBasis!: ProductBasis;
  currency!: Currency;
  issueDate: CivilDate = 0;
  /** The three amounts are for the whole row: one policy's, times `count`. */
  sumAssured: Amount = 0;
  grossPremium: Amount | undefined = undefined;
  cashValue: Amount | undefined = undefined;
  /** The policies that a model point stands for. */
  count = 1;
  sex: Sex = 'M';
  issueAge = 0;
  sex2: Sex = 'M';
  issueAge2 = 0;
  /** 0.5 is mortality half as heavy again. */
  extraMortality = 0;
  extraMortality2 = 0;
  /** 0 for life. */
  months = 0;
  /** 0 for the whole term. */
  premiumMonths = 0;
  /** The same two in years, rounded up. */
  term = 0;
  premiumTerm = 0;
  /** Payments a year, or SINGLE. */
  frequency = 1;
  paidUp = false;
  deferment = 0;
  loanRate = 0;
  /** 0; the life that died first, 1 or 2; or ALL_DEAD. */
  deaths = 0;
  cededShare = 0;
  /** Its years alone do not tell its contract from another's. */
  unusual = false;

  /** Sets what follows from the other terms. */
  settle(): void {
    this.term = ((this.months + 11) / 12) | 0;
    this.premiumTerm = ((this.premiumMonths + 11) / 12) | 0;
    const wholeYears = this.months === 12 * this.term && this.premiumMonths === 12 * this.premiumTerm;
    this.unusual = !wholeYears || this.deferment + this.loanRate + this.deaths > 0 || this.productBasis.refunds;
  }

  copy(): Policy {
    return Object.assign(new Policy(), this);
  }
}
