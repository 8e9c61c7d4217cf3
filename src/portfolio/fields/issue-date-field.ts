import { addMonths, type CivilDate, monthOf, yearOf } from '../../calendar/dates.js';
import { dayInMonth, monthNumber } from '../../files/forms/dates.js';
import { TYPED_NUMBER } from '../../files/forms/form.js';
import type { Layout } from '../layout.js';
import type { Rejection } from '../outcomes.js';
import { DAY_ADVICE, DateField } from './date-field.js';
import { Field } from './field.js';
import type { Row } from './row.js';

const LAST_DAY = 31;

const numberIn = (field: Field): string =>
  field
    .text()
    .replace(TYPED_NUMBER, '')
    .replace(/[.,]0+$/, '');

/** An issue date that a row may give as a year and a month, or as the months since. */
export class IssueDateField extends DateField {
  private readonly year: Field;
  private readonly month: Field;
  private readonly day: Field;
  private readonly monthsInForce: Field;

  constructor(
    row: Row,
    layout: Layout,
    private readonly valuationDate: CivilDate,
  ) {
    super(row, layout, 'issue_date');
    this.year = new Field(row, layout, 'issue_year');
    this.month = new Field(row, layout, 'issue_month');
    this.day = new Field(row, layout, 'issue_day');
    this.monthsInForce = new Field(row, layout, 'months_in_force');
  }

  override read(latest: CivilDate): CivilDate | Rejection {
    const date = super.read(latest);
    if (date !== 0) return date;
    const [year, months] = [numberIn(this.year), numberIn(this.monthsInForce)];
    return year ? this.fromMonth(year) : months ? this.fromMonthsInForce(months) : 0;
  }

  override readings(latest: CivilDate): CivilDate[] | undefined {
    if (this.isFilled()) return super.readings(latest);
    const date = this.read(latest);
    return typeof date === 'number' && date !== 0 ? [date] : [];
  }

  private fromMonth(year: string): CivilDate | Rejection {
    const day = numberIn(this.day);
    if (day && !/^(0?[1-9]|[12]\d|3[01])$/.test(day))
      return this.day.reject('invalid_date', 'Give the day of issue, from 1 to 31.');
    const dayOfMonth = Number(day) || this.layout.dayOfMonth;
    const month = monthNumber(numberIn(this.month));
    if (!Number.isInteger(month) || month < 1 || month > 12)
      return this.month.reject('invalid_date', 'Give the month of issue, from 1 to 12.');
    if (!dayOfMonth) return this.month.reject('invalid_date', `The day is missing. ${DAY_ADVICE}`);
    return (
      (/^\d{4}$/.test(year) && dayInMonth(Number(year), month, dayOfMonth)) ||
      this.year.reject('invalid_date', 'Give the year of issue in full, such as 2015.')
    );
  }

  /** A valuation date ends a month, so any day of the month that many before it has completed that many. */
  private fromMonthsInForce(months: string): CivilDate | Rejection {
    if (!/^-?\d{1,4}$/.test(months) || Math.abs(Number(months)) > 1500)
      return this.monthsInForce.reject('invalid_number', 'Give the whole months since issue, such as 27.');
    const date = addMonths(this.valuationDate, -Number(months));
    return dayInMonth(yearOf(date), monthOf(date), this.layout.dayOfMonth ?? LAST_DAY);
  }
}
