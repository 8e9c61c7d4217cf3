import { type CivilDate, civilDate } from '../../calendar/dates.js';
import { hasUtcTime, lacksDay, readDate } from '../../files/forms/dates.js';
import { isNil, type Meanings } from '../../files/forms/form.js';
import type { Rejection } from '../outcomes.js';
import { Field } from './field.js';

const HYPHEN = 45;
const POINT = 46;
const SLASH = 47;

/** The value of two digits, or a negative number that spoils any sum it joins. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at] - 48;
  const ones = bytes[at + 1] - 48;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : -100_000;
}

/** How systems write "never" and "not yet" where a date is wanted. */
const NO_DATE = /^[0\W]*$|^0001\b|1753|9999|^\W?2958465$/;
const isRealDay = (date: CivilDate): boolean => date > 19020000 && date < 29000000 && date !== 19700101;

export const DAY_ADVICE =
  'Set portfolio.day_of_month to the day to take, such as 1 or 15; 31 is the last of any month.';

export class DateField extends Field {
  /** 0 if blank. A two-digit year is the latest that does not put the date after `latest`. */
  read(latest: CivilDate): CivilDate | Rejection {
    const date = this.plainDate();
    return date >= 0 ? date : this.orderedDate() || this.readText(latest);
  }

  /** The plain route, which reads every form. */
  readText(latest: CivilDate): CivilDate | Rejection {
    const chosen = this.choose(this.meanings(latest), 'invalid_date', 'Give a day that exists, such as 2020-01-31.');
    return typeof chosen !== 'number' && lacksDay(this.text())
      ? this.reject('invalid_date', `The day is missing. ${DAY_ADVICE}`)
      : chosen;
  }

  meanings(latest: CivilDate): Meanings<CivilDate> {
    const text = this.text();
    if (isNil(text)) return { always: 0 };
    if (hasUtcTime(text)) this.row.suspect('utc_time', this.column);
    return this.meaningsOf(text, latest);
  }

  /**
   * Each day that the cell may mean, for a check that can do without the column's form. There is none for a blank, or
   * for a placeholder such as 9999-12-31. Undefined if the cell is no date.
   */
  readings(latest: CivilDate): CivilDate[] | undefined {
    const date = this.plainDate();
    if (date >= 0) return isRealDay(date) ? [date] : [];
    const ordered = this.orderedDate();
    if (ordered !== 0) return isRealDay(ordered) ? [ordered] : [];
    const text = this.text();
    const dates = Object.entries(this.meaningsOf(text, latest)).flatMap(([form, date]) =>
      date && (form === 'always' || form === this.form || (this.form ?? 'mixed') === 'mixed') ? date : [],
    );
    if (dates.length > 0) return dates.filter(isRealDay);
    return isNil(text) || NO_DATE.test(text) || /^(na[nt]|n\.a\.?)$/i.test(text) ? [] : undefined;
  }

  private meaningsOf(text: string, latest: CivilDate): Meanings<CivilDate> {
    const { serialsFrom, dayOfMonth } = this.layout;
    return readDate(text, { latest, serialsFrom, dayOfMonth });
  }

  /** From the bytes of 31/12/2025 or 12/31/2025, in that order; 0 if they are anything else. */
  orderedDate(form = this.form): CivilDate {
    const { bytes, starts, ends } = this.row;
    const at = starts[this.index];
    const mark = bytes[at + 2];
    if (!this.direct || ends[this.index] - at !== 10 || bytes[at + 5] !== mark) return 0;
    if (mark !== SLASH && mark !== HYPHEN && mark !== POINT) return 0;
    const first = twoDigits(bytes, at);
    const second = twoDigits(bytes, at + 3);
    const year = twoDigits(bytes, at + 6) * 100 + twoDigits(bytes, at + 8);
    if (form === 'day_first') return civilDate(year, second, first);
    return form === 'month_first' ? civilDate(year, first, second) : 0;
  }

  /** From the bytes of yyyy-mm-dd; 0 if there are none, and −1 if they are anything else. */
  plainDate(): CivilDate {
    if (!this.direct) return -1;
    const { bytes, starts, ends } = this.row;
    const at = starts[this.index];
    const length = ends[this.index] - at;
    if (length === 0) return 0;
    if (length !== 10 || bytes[at + 4] !== HYPHEN || bytes[at + 7] !== HYPHEN) return -1;
    const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
    return civilDate(year, twoDigits(bytes, at + 5), twoDigits(bytes, at + 8)) || -1;
  }
}
