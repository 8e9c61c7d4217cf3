import { InputError } from '../errors.js';
import {
  addMonths,
  type CivilDate,
  civilDate,
  daysInMonth,
  monthIndex,
  monthName,
  monthOf,
  toIso,
  yearOf,
} from './dates.js';

export const PERIOD_MONTHS = { monthly: 1, quarterly: 3, annual: 12 } as const;
export type PeriodKind = keyof typeof PERIOD_MONTHS;

export interface Period {
  /** The last month, as yyyy-mm: the name of the period's folder. */
  readonly name: string;
  readonly kind: PeriodKind;
  readonly valuationDate: CivilDate;
}

export function periodEnding(year: number, month: number, kind: PeriodKind): Period | undefined {
  const valuationDate = month >= 1 && month <= 12 ? civilDate(year, month, daysInMonth(year, month)) : 0;
  return valuationDate ? { name: toIso(valuationDate).slice(0, 7), kind, valuationDate } : undefined;
}

function periodIn(text: string): Period | undefined {
  const [, year, month, quarter] = /^(\d{4})(?:-(\d\d)|-Q([1-4]))?$/i.exec(text.trim()) ?? [];
  const kind = month ? 'monthly' : quarter ? 'quarterly' : 'annual';
  return periodEnding(Number(year), month ? Number(month) : 3 * Number(quarter ?? 4), kind);
}

/** The first and last month of a written period, as `monthIndex` counts them; undefined if it is none. */
export function monthsNamed(text: string): readonly [first: number, last: number] | undefined {
  const period = periodIn(text);
  const last = period && monthIndex(period.valuationDate);
  return period && last ? [last - PERIOD_MONTHS[period.kind] + 1, last] : undefined;
}

/** Reads `2025-12`, `2025-Q4` or `2025`. */
export function parsePeriod(text: string): Period {
  const period = periodIn(text);
  if (!period) {
    throw new InputError(`"${text}" is not a period. Write a month (2025-12), a quarter (2025-Q4) or a year (2025).`);
  }
  return period;
}

/** The day that a clock in the zone shows, as yyyy-mm-dd. Without a zone, this machine's. */
export function dayIn(instant: Date, timeZone?: string): string {
  if (timeZone) return instant.toLocaleDateString('sv-SE', { timeZone });
  return toIso(civilDate(instant.getFullYear(), instant.getMonth() + 1, instant.getDate()));
}

/** The month before the one that holds `now`. */
export function lastMonth(now = new Date(), timeZone?: string): Period {
  return periodShifted(parsePeriod(dayIn(now, timeZone).slice(0, 7)), -1);
}

export function periodNamed(name: string, kind: PeriodKind): Period {
  return { ...parsePeriod(name), kind };
}

/** As `parsePeriod` reads it. */
export function periodText({ name, kind, valuationDate }: Period): string {
  return { monthly: name, quarterly: `${name.slice(0, 4)}-Q${monthOf(valuationDate) / 3}`, annual: name.slice(0, 4) }[
    kind
  ];
}

/** A run of an early release may not say its kind. */
export function closeName({ period, period_kind }: { period: string; period_kind?: PeriodKind }): string {
  return period_kind ? `${period} (${period_kind})` : period;
}

export function periodShifted({ kind, valuationDate }: Period, periods: number): Period {
  const date = addMonths(valuationDate, periods * PERIOD_MONTHS[kind]);
  return periodEnding(yearOf(date), monthOf(date), kind) as Period;
}

export function forPeriod(path: string, period: Period): string {
  return path.replaceAll('{period}', period.name);
}

export const monthEndBefore = (date: CivilDate, months: number): CivilDate =>
  parsePeriod(monthName(monthIndex(date) - months)).valuationDate;
