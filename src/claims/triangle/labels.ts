import { monthOf, yearOf } from '../../calendar/dates.js';
import { readDate } from '../../files/forms/dates.js';
import { shown } from '../../files/grid.js';

// The origins and developments of a triangle, as people write them.

/** An age or a number; or a calendar period, as the months from the year 0 to its last one. */
export interface Label {
  readonly value: number;
  readonly isCalendar: boolean;
}

const WORDS =
  '(?:dev(?:elopment)?|dy|lag|age|ay|year|yr|tahun|thn|quarter|triwulan|kuartal|months?|mths?|bulan|bln|[mdnqxy])';
const NUMBER = new RegExp(String.raw`^(?:${WORDS}[ ._-]*){0,2}(?:ke[ -]*)?\+?(\d{1,4})(?:[.,]0+|\+)? ?${WORDS}?$`);
const FIRST_AGE = /^(?:[mn]|same (?:month|quarter|year))$/;
const ROMAN = ['i', 'ii', 'iii', 'iv'];
const QUARTERS = [
  /^(?<year>\d{4})[ /.-]*(?:q|tw|k|triwulan|kuartal)[ -]*(?<quarter>[1-4]|i{1,3}|iv)$/,
  /^(?:q|tw|k|triwulan|kuartal)[ -]*(?<quarter>[1-4]|i{1,3}|iv)[ /.'-]+(?<year>\d\d|\d{4})$/,
  /^(?<quarter>[1-4])q[ '-]*(?<year>\d\d|\d{4})$/,
];
const DATES = { latest: 20791231, serialsFrom: 1900, dayOfMonth: 1 } as const;

const calendar = (year: number, month: number): Label => ({ value: 12 * year + month, isCalendar: true });

function labelOf(cell: string, order: 'day_first' | 'month_first'): Label | undefined {
  const text = shown(cell)
    .toLowerCase()
    .replace(/ ?\*+$/, '');
  const number = FIRST_AGE.test(text) ? 0 : Number(NUMBER.exec(text)?.[1]);
  if (number >= 0) return number >= 1900 && number < 2200 ? calendar(number, 12) : { value: number, isCalendar: false };
  const { year, quarter } = QUARTERS.map((pattern) => pattern.exec(text)?.groups).find(Boolean) ?? {};
  if (year) return calendar(Number(year.padStart(4, '20')), 3 * (Number(quarter) || ROMAN.indexOf(quarter) + 1));
  // A bare number of five digits is more likely an amount than a day.
  const meanings = /^\d{1,5}([.,]\d+)?$/.test(text) ? {} : readDate(text, DATES);
  const date = 'always' in meanings ? meanings.always : meanings[order];
  return date ? calendar(yearOf(date), monthOf(date)) : undefined;
}

export const isLabel = (cell = ''): boolean =>
  (labelOf(cell, 'day_first') ?? labelOf(cell, 'month_first')) !== undefined;

/** Undefined unless all are of one kind. Dates are taken in the order of day and month that tells most months apart. */
export function labelsOf(cells: readonly string[]): Label[] | undefined {
  const distinct = (labels: readonly Label[]): number => new Set(labels.map(({ value }) => value)).size;
  return (['day_first', 'month_first'] as const)
    .map((order) => cells.map((cell) => labelOf(cell, order)))
    .filter((labels): labels is Label[] => labels.every((label) => label && label.isCalendar === labels[0]?.isCalendar))
    .sort((a, b) => distinct(b) - distinct(a))[0];
}

/** A month of days, a year, a half and a quarter. Any other gap is of periods that had no claims. */
const STEPS = [30, 12, 6, 3];

/** The length of one period, among values that are whole periods apart. */
export const stepOf = (values: readonly number[]): number =>
  STEPS.find((step) => values.every((value) => (value - values[0]) % step === 0)) ?? 1;
