/** A calendar day as the integer yyyymmdd. It sorts, has no time zone, and costs no allocation. */
export type CivilDate = number;

export const FIRST_YEAR = 1850;
export const LAST_YEAR = 9999;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const MILLISECONDS_A_DAY = 86_400_000;
const UNIX_EPOCH = 719_162;

export const yearOf = (date: CivilDate): number => (date / 10_000) | 0;
export const monthOf = (date: CivilDate): number => ((date / 100) | 0) % 100;
export const dayOf = (date: CivilDate): number => date % 100;

function isLeap(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 && isLeap(year) ? 1 : 0);
}

/** 0 if there is no such day. */
export function civilDate(year: number, month: number, day: number): CivilDate {
  const exists =
    year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? year * 10_000 + month * 100 + day : 0;
}

/** Days since 1970-01-01. */
export function dayNumber(date: CivilDate): number {
  const year = yearOf(date);
  const month = monthOf(date);
  const before = year - 1;
  const leapDays = (before >> 2) - ((before / 100) | 0) + ((before / 400) | 0) + (month > 2 && isLeap(year) ? 1 : 0);
  return before * 365 + leapDays + DAYS_BEFORE_MONTH[month - 1] + dayOf(date) - 1 - UNIX_EPOCH;
}

export function fromDayNumber(days: number): CivilDate {
  const date = new Date(days * MILLISECONDS_A_DAY);
  return civilDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

/** The months from the year 0 to the date's month, so that two months can be subtracted. */
export const monthIndex = (date: CivilDate): number => yearOf(date) * 12 + monthOf(date) - 1;

/** As yyyy-mm. */
export const monthName = (index: number): string =>
  `${Math.floor(index / 12)}-${String((index % 12) + 1).padStart(2, '0')}`;

/** Moves back to the month's last day where needed: 31 January gives 28 February, then 31 March. */
export function addMonths(date: CivilDate, months: number): CivilDate {
  const index = monthIndex(date) + months;
  const year = (index / 12) | 0;
  const month = (index % 12) + 1;
  return year * 10_000 + month * 100 + Math.min(dayOf(date), daysInMonth(year, month));
}

/** Whole months from `from` to the end of the day `to`. */
export function completedMonths(from: CivilDate, to: CivilDate): number {
  const months = (yearOf(to) - yearOf(from)) * 12 + monthOf(to) - monthOf(from);
  return addMonths(from, months) > to ? months - 1 : months;
}

export function toIso(date: CivilDate): string {
  const digits = String(date).padStart(8, '0');
  return `${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;
}

/** 0 unless the text is a real day as yyyy-mm-dd. */
export function fromIso(text: string): CivilDate {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return parts ? civilDate(Number(parts[1]), Number(parts[2]), Number(parts[3])) : 0;
}
