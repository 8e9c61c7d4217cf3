import type { Sex } from '../actuarial/mortality-table.js';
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
}

/** A row that passed validation. A reader fills the same object for every row, so copy it to keep it. */
export interface Policy {
  on: ProductBasis;
  currency: Currency;
  issueDate: CivilDate;
  sumAssured: Amount;
  sex: Sex;
  issueAge: number;
  sex2: Sex;
  issueAge2: number;
  /** 0 for life. */
  term: number;
  /** 0 for the whole term. */
  premiumTerm: number;
  /** Payments a year, or SINGLE. */
  frequency: number;
  paidUp: boolean;
}
