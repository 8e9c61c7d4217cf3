import { type CivilDate, civilDate } from '../../calendar/dates.js';
import { hasUtcTime, readDate } from '../../files/forms/dates.js';
import { isNil, type Meanings } from '../../files/forms/form.js';
import type { Rejection } from '../outcomes.js';
import { Field } from './field.js';

const HYPHEN = 45;

/** The value of two digits, or a negative number that spoils any sum it joins. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at] - 48;
  const ones = bytes[at + 1] - 48;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : -100_000;
}

export class DateField extends Field {
  /** 0 if blank. A two-digit year is the latest that does not put the date after `latest`. */
  read(latest: CivilDate): CivilDate | Rejection {
    if (this.direct) {
      const { bytes, starts, ends } = this.row;
      const at = starts[this.index];
      const length = ends[this.index] - at;
      if (length === 0) return 0;
      if (length === 10 && bytes[at + 4] === HYPHEN && bytes[at + 7] === HYPHEN) {
        const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
        const date = civilDate(year, twoDigits(bytes, at + 5), twoDigits(bytes, at + 8));
        if (date !== 0) return date;
      }
    }
    return this.choose(this.meanings(latest), 'invalid_date', 'Give a day that exists, such as 2020-01-31.');
  }

  meanings(latest: CivilDate): Meanings<CivilDate> {
    const text = this.text();
    if (isNil(text)) return { always: 0 };
    if (hasUtcTime(text)) this.row.suspect('utc_time', this.column);
    return readDate(text, { latest, serialsFrom: this.layout.serialsFrom });
  }
}
