import {
  type CivilDate,
  civilDate,
  dayNumber,
  daysInMonth,
  fromDayNumber,
  monthOf,
  yearOf,
} from '../../calendar/dates.js';
import { type Meanings, TYPED_NUMBER } from './form.js';

const MONTH_NAMES = [
  'jan january januari',
  'feb february februari peb pebruari',
  'mar march maret mrt',
  'apr april',
  'may mei',
  'jun june juni',
  'jul july juli',
  'aug august agu agt ags agus agust agustus',
  'sep sept september',
  'oct october okt oktober',
  'nov november nop nopember',
  'dec december des desember',
];
const MONTHS = new Map(MONTH_NAMES.flatMap((names, index) => names.split(' ').map((name) => [name, index + 1])));

const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|senin|selasa|rabu|kamis|jum'?at|sabtu|minggu)[.,]? /;
const TIME =
  /(?:t|,? )(\d\d?(?::\d\d){1,2}(?:[.,]\d+)?|\d\d\.\d\d(?:\.\d\d)?)(?: ?[ap]m)?(?: ?(z|utc|gmt|wita?|wib|[+-]\d\d(?::?\d\d)?))?$/;

/** Smaller numbers are more likely a year or an age than a day before 1908. */
const FIRST_SERIAL = 3000;
export const SERIAL_ZERO = { 1900: dayNumber(18991230), 1904: dayNumber(19040101) };

export interface DateContext {
  /** A two-digit year is the latest that does not put the date after this one. */
  readonly latest: CivilDate;
  readonly serialsFrom: 1900 | 1904;
  /** The day of a date that gives only its month and year. Without it, such a date cannot be read. */
  readonly dayOfMonth?: number;
}

/** A time of day in UTC may well fall on another date where the policy was written. */
export function hasUtcTime(cell: string): boolean {
  const [, time, zone] = TIME.exec(cell.toLowerCase()) ?? [];
  return /^(z|utc|gmt|[+-]00(:?00)?)$/.test(zone ?? '') && /[1-9]/.test(time);
}

function dateOf(year: string, month: number | undefined, day: string, latest: CivilDate): CivilDate | undefined {
  let full = Number(year);
  if (year.length === 2) {
    full += yearOf(latest) - (yearOf(latest) % 100);
    if (full * 10_000 + (month ?? 0) * 100 + Number(day) > latest) full -= 100;
  }
  return civilDate(full, month ?? 0, Number(day)) || undefined;
}

/** The month's last day if it is shorter than `day`; 0 if there is no such month. */
export function dayInMonth(year: number, month: number, day: number): CivilDate {
  return civilDate(year, month, 1) && civilDate(year, month, Math.min(day, daysInMonth(year, month)));
}

/** From its number, or its name in English or Indonesian; 0 if it is neither. */
export function monthNumber(text: string): number {
  return MONTHS.get(text.toLowerCase()) ?? (Number(text) || 0);
}

/** The first day of a month written as Aug-11, 08/2011, 2011-08 or 201108. */
function readMonth(text: string, latest: CivilDate): CivilDate | undefined {
  const { year, month } =
    (
      /^(?<month>[a-z]+)\.?[-/ ']{0,2}(?<year>\d{4}|\d\d)$/.exec(text) ??
      /^(?<month>\d\d?)[-/. ](?<year>\d{4})$/.exec(text) ??
      /^(?<year>(19|20)\d\d)(?:[-/ m]|(?=\d\d))(?<month>\d\d?|[a-z]+)$/.exec(text)
    )?.groups ?? {};
  return year ? dateOf(year, monthNumber(month), '1', latest) : undefined;
}

export function lacksDay(cell: string): boolean {
  return readMonth(cell.replace(TYPED_NUMBER, '').toLowerCase(), 20991231) !== undefined;
}

export function readDate(cell: string, { latest, serialsFrom, dayOfMonth }: DateContext): Meanings<CivilDate> {
  if (cell.length > 60) return {};
  const text = cell.replace(TYPED_NUMBER, '').toLowerCase().replace(/\s+/g, ' ').replace(WEEKDAY, '').replace(TIME, '');
  const certain = (year: string, month: string, day: string): Meanings<CivilDate> => {
    const date = dateOf(year, monthNumber(month), day, latest);
    return date ? { always: date } : {};
  };

  let parts = /^(\d\d?)([-/. ])(\d\d?)\2(\d{4}|\d\d)$/.exec(text);
  if (parts) {
    const [, first, , second, year] = parts;
    const dayFirst = dateOf(year, Number(second), first, latest);
    const monthFirst = dateOf(year, Number(first), second, latest);
    return dayFirst && dayFirst === monthFirst
      ? { always: dayFirst }
      : { day_first: dayFirst, month_first: monthFirst };
  }
  parts = /^(\d{4})[-/. ](\d\d?|[a-z]+)[-/. ](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)(?:\.0+)?$/.exec(text);
  if (parts) return certain(parts[1], parts[2], parts[3]);
  parts = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]+)[.,]?[-/ ]?(\d{4}|\d\d)$/.exec(text);
  if (parts) return certain(parts[3], parts[2], parts[1]);
  parts = /^([a-z]+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4})$/.exec(text);
  if (parts) return certain(parts[3], parts[1], parts[2]);
  const month = dayOfMonth && readMonth(text, latest);
  if (month) return { always: dayInMonth(yearOf(month), monthOf(month), dayOfMonth) };

  const serial = Number(/^(\d{4,5})(?:[.,]\d+)?$/.exec(text)?.[1]);
  return serial >= FIRST_SERIAL ? { always: fromDayNumber(SERIAL_ZERO[serialsFrom] + serial) } : {};
}
