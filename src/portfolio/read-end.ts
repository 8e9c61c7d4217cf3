import { PRODUCT_KINDS } from '../actuarial/products/index.js';
import type { Product } from '../basis/assumptions.js';
import { addMonths, type CivilDate, completedMonths, dayNumber, fromDayNumber, toIso } from '../calendar/dates.js';
import { BLANK, type WholeField } from './fields/number-fields.js';
import { Rejection } from './outcomes.js';
import type { Policy } from './policy.js';
import type { RowFields } from './row-fields.js';

/** Systems end cover on the anniversary, or the day before it, and a short month moves it a little more. */
export const NEAR_DAYS = 3;
/** Some end it with a calendar month, which is still the same term. */
const SAME_TERM_DAYS = 31;
/** Cover to this age or later is how systems write cover for life. */
const OLD_AGE = 79;

/** A term in months, from either of its two columns; BLANK if neither gives it. */
export function monthsIn(yearsField: WholeField, monthsField: WholeField): number | Rejection {
  const years = yearsField.read();
  const months = monthsField.absent ? BLANK : monthsField.read();
  if (years instanceof Rejection) return years;
  if (months instanceof Rejection) return months;
  if (months === BLANK || (months === 0 && years > 0)) return years === BLANK ? BLANK : 12 * years;
  if (years <= 0 || 12 * years === months) return months;
  return monthsField.reject(
    'invalid_number',
    `It differs from ${yearsField.column}. Give the whole term in one of the two.`,
  );
}

/** A two-digit year puts the end of a policy within a century of its issue. */
export const latestEnd = (issueDate: CivilDate): CivilDate => issueDate + 990_000;

export function endsAfter(months: number, issueDate: CivilDate, end: CivilDate): boolean {
  return Math.abs(dayNumber(end) - dayNumber(addMonths(issueDate, months))) <= SAME_TERM_DAYS;
}

export const endsBeforeOldAge = ({ issueAge }: Policy, months: number): boolean => months < 12 * (OLD_AGE - issueAge);

/** The unit in which a term of this number reaches one of the end dates. */
export function unitShown(
  term: number,
  issueDate: CivilDate,
  ends: readonly CivilDate[],
): 'years' | 'months' | undefined {
  if (ends.some((end) => endsAfter(12 * term, issueDate, end))) return 'years';
  return ends.some((end) => endsAfter(term, issueDate, end)) ? 'months' : undefined;
}

/** Reads the term of a row that may have an end date too, and checks each against the other. */
export class EndReader {
  private earlyEnd: CivilDate = 0;
  private contradicted = false;

  constructor(private readonly fields: RowFields) {}

  static isNeeded({ end_date, term, term_months }: RowFields): boolean {
    return !end_date.absent || term.presumed || term_months.presumed;
  }

  /** The term in months; BLANK if the row gives none. */
  months(issueDate: CivilDate, product: Product | undefined): number | Rejection {
    const { term, term_months, end_date } = this.fields;
    this.earlyEnd = 0;
    this.contradicted = false;
    const stated = monthsIn(term, term_months);
    const mayBeForLife = product !== undefined && PRODUCT_KINDS[product.benefit].term !== 'required';
    // Systems fill in a term for whole life cover and annuities too. That of a unit fund is meant.
    const isFiller = (term.presumed || term_months.presumed) && product?.benefit !== 'unit_linked';
    if (mayBeForLife && (stated === BLANK || isFiller)) return BLANK;
    if (typeof stated !== 'number' || issueDate === 0) return stated;
    const ends = end_date.readings(latestEnd(issueDate));
    if (stated === BLANK) return ends?.length === 0 ? BLANK : this.fromDates(issueDate);

    const months = this.inItsUnit(stated, issueDate, ends ?? []);
    if (typeof months !== 'number' || product?.renewable) return months;
    this.contradicted = ends !== undefined && ends.length > 0 && !ends.some((end) => endsAfter(months, issueDate, end));
    return months;
  }

  /**
   * The last day of cover, where the term had to be rounded up to whole months; otherwise 0.
   * It is not for a policy that has left, whose end date is often the day that it did.
   */
  checkedEnd(): CivilDate {
    if (this.contradicted) this.fields.end_date.suspect('end_contradicts_term');
    if (this.earlyEnd > 0) this.fields.end_date.suspect('broken_month');
    return this.earlyEnd;
  }

  /** Renewable cover is valued whatever its end date, which may be that of its first term, or of its latest. */
  checkRenewable(policy: Policy, valuationDate: CivilDate): void {
    const { term, term_months, end_date, status } = this.fields;
    const ends = end_date.readings(latestEnd(policy.issueDate)) ?? [];
    if (ends.length > 0 && ends.every((end) => end < valuationDate) && !status.isFilled())
      end_date.suspect('renewable_past_end');
    if (policy.months > 12 && monthsIn(term, term_months) === BLANK) end_date.suspect('renewable_long_term');
  }

  /** A policy that is valued for life should not say that it ends before old age. */
  checkLifelong(policy: Policy): void {
    const { term, term_months, end_date } = this.fields;
    const ends = end_date.readings(latestEnd(policy.issueDate)) ?? [];
    if (ends.some((end) => endsBeforeOldAge(policy, completedMonths(policy.issueDate, end))))
      end_date.suspect('end_on_life_cover');
    const stated = monthsIn(term, term_months);
    if (typeof stated === 'number' && stated > 0 && endsBeforeOldAge(policy, stated))
      (term.absent ? term_months : term).suspect('end_on_life_cover');
  }

  /** `stated` is the term in months, were its column in years. */
  private inItsUnit(stated: number, issueDate: CivilDate, ends: readonly CivilDate[]): number | Rejection {
    const { term } = this.fields;
    if (term.form === 'in_months') return stated / 12;
    const unit = unitShown(stated / 12, issueDate, ends);
    if (term.form === undefined) {
      if (unit === 'months') term.askForSurvey();
      return stated;
    }
    const reason = 'The column holds both years and months, and this row has no end date that shows which. Give one.';
    return unit ? (unit === 'years' ? stated : stated / 12) : term.reject('ambiguous_value', reason);
  }

  private fromDates(issueDate: CivilDate): number | Rejection {
    const { end_date } = this.fields;
    const end = end_date.read(latestEnd(issueDate));
    if (typeof end !== 'number') return end;
    if (end <= issueDate)
      return end_date.reject('invalid_date', `The cover must end after its issue date, ${toIso(issueDate)}. Mend one.`);
    const months = completedMonths(issueDate, fromDayNumber(dayNumber(end) + NEAR_DAYS));
    if (months > 0 && dayNumber(end) - dayNumber(addMonths(issueDate, months)) <= NEAR_DAYS) return months;
    this.earlyEnd = end;
    return months + 1;
  }
}
