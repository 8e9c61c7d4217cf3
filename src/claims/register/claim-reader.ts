import type { Assumptions, Product } from '../../basis/assumptions.js';
import { addMonths, type CivilDate, toIso } from '../../calendar/dates.js';
import { type Minor, rounded } from '../../money/minor-units.js';
import { Catalogue } from '../../portfolio/catalogue.js';
import type { DateField } from '../../portfolio/fields/date-field.js';
import type { AmountField } from '../../portfolio/fields/number-fields.js';
import { Row } from '../../portfolio/fields/row.js';
import type { Layout } from '../../portfolio/layout.js';
import { need, Rejection } from '../../portfolio/outcomes.js';
import type { Currency } from '../../portfolio/policy.js';
import { type ClaimFields, claimFields } from './claim-fields.js';

/** A row of the register that is used. A date is 0 if it is blank. */
export interface Claim {
  readonly product: Product;
  readonly currency: Currency;
  readonly incurred: CivilDate;
  readonly reported: CivilDate;
  readonly amount: Minor;
  /** As the row states them, whatever the valuation date. */
  readonly paidAmount: Minor | undefined;
  readonly paidDate: CivilDate;
  readonly declinedDate: CivilDate;
  readonly cededShare: number;
}

/** Why a row is rightly left out. */
export const CLAIM_EXCLUSIONS = {
  not_yet_reported: 'It was reported after the valuation date.',
  declined: 'It was declined on or before the valuation date.',
} as const;
export type ClaimExclusion = keyof typeof CLAIM_EXCLUSIONS;

/** Systems write 1900-01-01 for a date that they do not have. */
const EARLIEST = 19100101;
/** And 9999-12-31 for what has not happened. */
const NEVER = 99990101;
const NO_REAL_DATE = 'This is no real date of a claim. Give the true one.';

/** Turns each row of a register into a claim, an exclusion or a rejection. */
export class ClaimReader {
  readonly row: Row;
  readonly fields: ClaimFields;
  damage: Rejection | undefined;
  /** Read for every row, whatever becomes of it, so that the reconciliation can add them up. */
  currency: Currency | undefined;
  amount: Minor | Rejection | undefined;
  readonly latestDate: CivilDate;

  constructor(
    assumptions: Assumptions,
    readonly layout: Layout,
    readonly valuationDate: CivilDate,
  ) {
    this.latestDate = addMonths(valuationDate, 120);
    this.row = new Row(layout);
    this.fields = claimFields(this.row, layout, new Catalogue(assumptions));
  }

  /** Moves to the next row that is not blank. */
  next(): boolean {
    const { row, fields } = this;
    if (!row.nextFilled()) return false;
    fields.claim_id.load();
    this.damage = row.damage();
    const currency = this.damage ?? fields.currency.read();
    this.currency = currency instanceof Rejection ? undefined : currency;
    this.amount = this.currency && amountIn(fields.amount, this.currency);
    return true;
  }

  /** Exclusion comes before rejection, so that a declined claim's bad amount does not spoil a close. */
  judge(): Claim | ClaimExclusion | Rejection {
    try {
      return this.damage ?? this.read();
    } catch (error) {
      if (error instanceof Rejection) return error;
      throw error;
    }
  }

  private read(): Claim | ClaimExclusion {
    const { fields, valuationDate } = this;
    const incurred = this.requiredDate(fields.incurred_date, 0);
    const reported = this.requiredDate(fields.reported_date, incurred);
    if (reported > valuationDate) return 'not_yet_reported';
    const declinedDate = this.dateFrom(fields.declined_date, incurred);
    if (declinedDate !== 0 && declinedDate <= valuationDate) return 'declined';

    const id = fields.claim_id;
    if (id.problem || id.end === id.start) throw id.problem ?? id.missing('Give each claim an id of its own.');
    const { product } = need(fields.product.read());
    const currency = need(fields.currency.read());
    const amount = need(this.amount);
    if (amount === undefined) throw fields.amount.missing('Give the whole estimate of the claim.');
    const paidAmount = need(amountIn(fields.paid_amount, currency));
    if (amount < 0 || (paidAmount ?? 0) < 0)
      throw (amount < 0 ? fields.amount : fields.paid_amount).reject(
        'negative_amount',
        'A claim cannot be below zero. Net any reversal against its claim.',
      );
    if ((paidAmount ?? 0) > amount)
      throw fields.paid_amount.reject(
        'invalid_number',
        'More is paid than the amount, which must be the whole estimate: paid and still to pay.',
      );
    const paidDate = this.dateFrom(fields.paid_date, incurred);
    if (paidDate >= NEVER && (paidAmount ?? 0) > 0) throw fields.paid_date.reject('invalid_date', NO_REAL_DATE);
    const cededShare = need(fields.ceded_share.read(0, 1)) ?? 0;
    return { product, currency, incurred, reported, amount, paidAmount, paidDate, declinedDate, cededShare };
  }

  /** 0 if blank. */
  private dateFrom(field: DateField, incurred: CivilDate): CivilDate {
    const date = need(field.read(this.latestDate));
    if (date > this.latestDate && date < NEVER) throw field.reject('invalid_date', NO_REAL_DATE);
    if (date === 0 || date >= incurred) return date;
    throw field.reject(
      'invalid_date',
      `It is before the claim was incurred, on ${toIso(incurred)}. Mend one of the two dates.`,
    );
  }

  private requiredDate(field: DateField, incurred: CivilDate): CivilDate {
    const date = this.dateFrom(field, incurred);
    if (date === 0) throw field.missing('Every claim needs it.');
    if (date < EARLIEST || date > this.latestDate) throw field.reject('invalid_date', NO_REAL_DATE);
    return date;
  }
}

function amountIn(field: AmountField, currency: Currency): Minor | Rejection | undefined {
  const amount = field.read(currency);
  return amount === undefined || amount instanceof Rejection ? amount : rounded(amount);
}

/** What is dated after the valuation date has not happened. */
export function paidBy({ amount, paidAmount, paidDate }: Claim, date: CivilDate): Minor {
  if (paidDate > date) return 0;
  return paidAmount ?? (paidDate === 0 ? 0 : amount);
}
