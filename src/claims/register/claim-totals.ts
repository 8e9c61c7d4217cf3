import type { Product } from '../../basis/assumptions.js';
import { monthIndex } from '../../calendar/dates.js';
import { type Minor, minus, scaled } from '../../money/minor-units.js';
import { Total } from '../../money/total.js';
import type { Currency } from '../../portfolio/policy.js';
import type { Claim } from './claim-reader.js';

/** The claims that were incurred in one month and reported in another. Months are as `monthIndex` counts them. */
export interface MonthCell {
  readonly incurred: number;
  readonly reported: number;
  readonly amount: Total;
  readonly ceded: Total;
}

const MONTHS = 12 * 10_000;

/** The used claims of one product in one currency. */
export class ProductClaims {
  readonly cells = new Map<number, MonthCell>();
  /** Of the claims that are outstanding. */
  claims = 0;
  readonly amount = new Total();
  readonly outstanding = new Total();
  readonly ceded = new Total();
  /** Of the claims that the opening run held or missed: all that is now paid. Of all that were reported by then: what is not. */
  readonly paidOnHeld = new Total();
  readonly stillOutstanding = new Total();
  /** All that each claim has been paid, under the month of its latest payment, or of its report if that is later. */
  readonly paidByMonth = new Map<number, Total>();

  constructor(
    readonly product: Product,
    readonly currency: Currency,
  ) {}

  /** Returns the reinsurer's share of what is outstanding. */
  add({ incurred, reported, paidDate, amount, cededShare }: Claim, paid: Minor): Minor {
    const cell = this.cellOf(monthIndex(incurred), monthIndex(reported));
    cell.amount.add(amount);
    if (cededShare > 0) cell.ceded.add(scaled(amount, cededShare));
    if (paid > 0) this.paidIn(monthIndex(Math.max(paidDate, reported))).add(paid);
    if (paid >= amount) return 0;
    const ceded = scaled(minus(amount, paid), cededShare);
    this.claims++;
    this.amount.add(amount);
    this.outstanding.add(minus(amount, paid));
    this.ceded.add(ceded);
    return ceded;
  }

  private paidIn(month: number): Total {
    let total = this.paidByMonth.get(month);
    if (!total) {
      total = new Total();
      this.paidByMonth.set(month, total);
    }
    return total;
  }

  private cellOf(incurred: number, reported: number): MonthCell {
    const key = (reported - incurred) * MONTHS + incurred;
    let cell = this.cells.get(key);
    if (!cell) {
      cell = { incurred, reported, amount: new Total(), ceded: new Total() };
      this.cells.set(key, cell);
    }
    return cell;
  }
}

/** All that is kept of a register's claims. Its size goes by the months that they span, and not by their number. */
export class ClaimTotals {
  private readonly byProduct = new Map<Product, Map<Currency, ProductClaims>>();

  of({ product, currency }: Pick<Claim, 'product' | 'currency'>): ProductClaims {
    let byCurrency = this.byProduct.get(product);
    if (!byCurrency) {
      byCurrency = new Map();
      this.byProduct.set(product, byCurrency);
    }
    let own = byCurrency.get(currency);
    if (!own) {
      own = new ProductClaims(product, currency);
      byCurrency.set(currency, own);
    }
    return own;
  }

  /** By currency, then by product. */
  sorted(): ProductClaims[] {
    const id = ({ currency, product }: ProductClaims): string => currency.code + product.name;
    return [...this.byProduct.values()].flatMap((own) => [...own.values()]).sort((a, b) => (id(a) < id(b) ? -1 : 1));
  }
}
