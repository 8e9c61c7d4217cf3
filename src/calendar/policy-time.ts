import { addMonths, type CivilDate, completedMonths, dayNumber } from './dates.js';

/** Where the valuation date falls in a policy's life. */
export interface Position {
  /** t: completed policy years. */
  duration: number;
  /** f: the share of the current policy year gone. */
  yearGone: number;
  /** u/m: the share of a year's premium that is paid and not yet earned. */
  unearned: number;
}

/** The share gone, in actual days, of the period of `length` months from issue that holds the date. */
export function shareGone(issue: CivilDate, date: CivilDate, length: number): number {
  const months = completedMonths(issue, date);
  const first = months - (months % length);
  const start = dayNumber(addMonths(issue, first));
  return (dayNumber(date) - start) / (dayNumber(addMonths(issue, first + length)) - start);
}

/** At the end of the day: an anniversary or premium on the date has happened. */
export function positionAt(issue: CivilDate, date: CivilDate, frequency: number): Position {
  return {
    duration: Math.floor(completedMonths(issue, date) / 12),
    yearGone: shareGone(issue, date, 12),
    unearned: (1 - shareGone(issue, date, 12 / frequency)) / frequency,
  };
}

export const AGE_BASES = ['last_birthday', 'nearest_birthday', 'next_birthday'] as const;
export type AgeBasis = (typeof AGE_BASES)[number];

const MONTHS_ADDED: Record<AgeBasis, number> = { last_birthday: 0, nearest_birthday: 6, next_birthday: 12 };

/** Six completed months round up to the nearest birthday. */
export function ageAt(birth: CivilDate, date: CivilDate, basis: AgeBasis): number {
  return Math.floor((completedMonths(birth, date) + MONTHS_ADDED[basis]) / 12);
}
