import type { Product } from '../basis/assumptions.js';
import { addMonths, type CivilDate, dayNumber } from '../calendar/dates.js';
import { EXIT_DATE_NAMES, EXIT_DATES } from './columns.js';
import type { DateField } from './fields/date-field.js';
import { type ExitStatus, hasLeft, type PolicyStatus, paysNoMore } from './forms/words.js';
import { Rejection } from './outcomes.js';
import { latestEnd, NEAR_DAYS } from './read-end.js';
import type { RowFields } from './row-fields.js';

/** What a row's exit is judged against. */
export interface Cover {
  /** 0 if it cannot be read. */
  readonly issueDate: CivilDate;
  readonly product: Product | undefined;
  /** 0 or less if it has no term. */
  readonly months: number;
}

export interface DatedStatus {
  readonly status: PolicyStatus | Rejection;
  /** 0 if unknown. */
  readonly date: CivilDate;
}

interface Exit {
  readonly field: DateField;
  readonly cause: ExitStatus | undefined;
  readonly date: CivilDate | Rejection;
}

const YEAR = 10_000;

/** Many extracts give every policy a termination date, which for one in force is the end of its term. */
function isEndOfTerm(date: CivilDate, { issueDate, months, product }: Cover, daysEarly: number): boolean {
  if (months <= 0 || issueDate === 0 || product?.renewable) return false;
  return dayNumber(date) >= dayNumber(addMonths(issueDate, months)) - daysEarly;
}

/** Some extracts name the day and the way that every policy is due to end, and only its term says whether it has. */
const isEarlyExit = (reason: unknown): boolean => hasLeft(reason) && reason !== 'matured' && reason !== 'expired';

/** Reads the columns that say when and why a policy left. A status that the row states decides whether it has. */
export class ExitReader {
  /** The last row read has a date of leaving, past or to come. */
  hasDate = false;
  private readonly dates: readonly Omit<Exit, 'date'>[];

  constructor(
    private readonly fields: RowFields,
    private readonly valuationDate: CivilDate,
  ) {
    this.dates = EXIT_DATE_NAMES.filter((name) => !fields[name].absent).map((name) => ({
      field: fields[name],
      cause: EXIT_DATES[name],
    }));
  }

  static isNeeded(fields: RowFields): boolean {
    return !fields.exit_reason.absent || EXIT_DATE_NAMES.some((name) => !fields[name].absent);
  }

  /** For a row whose status says that it has left, but not when. */
  dated(stated: ExitStatus, cover: Cover): DatedStatus {
    const exit = this.firstExit(cover, stated);
    const status = stated === 'terminated' ? this.cause(exit) : stated;
    if (typeof exit?.date !== 'number') return { status, date: 0 };
    if (exit.date <= this.valuationDate) return { status, date: exit.date };
    // The date of renewable cover may be its next renewal.
    if (exit.field.presumed && cover.product?.renewable) return { status, date: 0 };
    if (this.isCredible(exit)) return { status: this.fields.previous_status.read(), date: 0 };
    if (cover.months > 0 || exit.date <= this.valuationDate + 10 * YEAR) exit.field.suspect('exit_long_after');
    return { status, date: 0 };
  }

  /** For a row that is in force by its status, or has none. Undefined if nothing says that it has left. */
  left(cover: Cover): DatedStatus | undefined {
    const { status, exit_reason } = this.fields;
    const exit = this.firstExit(cover);
    const reason = exit_reason.isFilled() ? exit_reason.read() : undefined;
    if (!exit) return this.byReasonAlone(reason);
    const { field, date } = exit;
    if (typeof date === 'number' && date > this.valuationDate) {
      if (isEarlyExit(reason) && !this.isCredible(exit)) field.suspect('reason_long_before');
      return undefined;
    }
    if (status.isFilled() || reason === 'in_force') {
      // An experience study ends the exposure of a policy in force on its own last day.
      if (date !== this.valuationDate && !paysNoMore(reason)) field.suspect('exit_contradicts_status');
      return undefined;
    }
    if (date instanceof Rejection) return { status: date, date: 0 };
    if (paysNoMore(reason)) return { status: reason, date };
    const cause = this.cause(exit);
    const unexplained = cause === 'terminated' && exit_reason.read() !== cause;
    const censored = unexplained && field.presumed && date === this.valuationDate;
    if (unexplained) field.suspect(censored ? 'exit_on_valuation_date' : 'exit_without_cause');
    return censored ? undefined : { status: cause, date };
  }

  private byReasonAlone(reason: PolicyStatus | Rejection | undefined): DatedStatus | undefined {
    const { status, exit_reason } = this.fields;
    if (reason === undefined || reason === 'in_force') return undefined;
    if (hasLeft(reason) && !isEarlyExit(reason) && this.dates.some(({ field }) => field.isFilled())) return undefined;
    if (status.isFilled()) {
      if (hasLeft(reason)) exit_reason.suspect('exit_contradicts_status');
      return undefined;
    }
    if (!(reason instanceof Rejection && exit_reason.presumed)) return { status: reason, date: 0 };
    exit_reason.suspect('unknown_status');
    return undefined;
  }

  cause(exit?: Exit): ExitStatus {
    const reason = exit?.cause ?? this.fields.exit_reason.read();
    return hasLeft(reason) ? reason : 'terminated';
  }

  /** A date far ahead may be where cover for life ends on paper, unless the configuration says what it is. */
  private isCredible({ field, date }: Exit): boolean {
    return !field.presumed || (typeof date === 'number' && date <= this.valuationDate + YEAR);
  }

  /** The earliest date on which the policy left or is to leave; with a `stated` cause, only dates of that cause. */
  private firstExit(cover: Cover, stated?: ExitStatus): Exit | undefined {
    let first: Exit | undefined;
    for (const { field, cause } of this.dates) {
      if (cause && stated && stated !== 'terminated' && cause !== stated) continue;
      const date = this.dateIn(field, cover, stated !== undefined);
      if (date === 0) continue;
      if (cause === 'died' && !stated && cover.product?.lives === 'last_survivor') {
        if (!this.fields.first_death.isFilled()) field.suspect('death_of_one_life');
      } else if (date instanceof Rejection) return { field, cause, date };
      else if (!first || date < (first.date as number)) first = { field, cause, date };
    }
    this.hasDate = first !== undefined && this.isCredible(first);
    return first;
  }

  /** 0 if the cell gives no exit. The column's form is asked for only where it makes a difference. */
  private dateIn(field: DateField, cover: Cover, hasLeftAnyway: boolean): CivilDate | Rejection {
    const latest = latestEnd(cover.issueDate || this.valuationDate - 50 * YEAR);
    const dates = field.readings(latest);
    const daysEarly = field.column === 'death_date' ? 0 : NEAR_DAYS;
    if (dates?.length === 0 || dates?.some((date) => isEndOfTerm(date, cover, daysEarly))) return 0;
    if (!hasLeftAnyway && dates?.every((date) => date > this.valuationDate)) return dates[0];
    const date = dates?.length === 1 ? dates[0] : field.read(latest);
    if (typeof date === 'number' ? date >= cover.issueDate : date.code === 'ambiguous_value') return date;
    if (hasLeftAnyway) return 0;
    if (!field.presumed) return date;
    field.suspect('unreadable_exit');
    return 0;
  }
}
