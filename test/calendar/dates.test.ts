import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addMonths,
  civilDate,
  completedMonths,
  dayNumber,
  daysInMonth,
  fromDayNumber,
  fromIso,
  toIso,
} from '../../src/calendar/dates.js';
import { DAY, days, isoOf, monthsLater } from './utc-calendar.js';

const SEEDED = { seed: 1582, numRuns: 1000 };

describe("against JavaScript's UTC calendar", () => {
  test('day numbers and ISO text, from 1850 to 9999', () => {
    const check = (day: number) => {
      const date = fromIso(isoOf(day));
      expect([dayNumber(date), fromDayNumber(day), toIso(date)]).toEqual([day, date, isoOf(day)]);
    };
    fc.assert(fc.property(fc.oneof(days(1850, 9999), days(1890, 2110)), check), SEEDED);
  });

  test('the length and first day of every month in a 400-year cycle', () => {
    const months = Array.from({ length: 4800 }, (_, index) => [1850 + Math.floor(index / 12), (index % 12) + 1]);
    const wrong = months.filter(
      ([year, month]) =>
        daysInMonth(year, month) !== new Date(Date.UTC(year, month, 0)).getUTCDate() ||
        dayNumber(civilDate(year, month, 1)) !== Date.UTC(year, month - 1, 1) / DAY,
    );
    expect(wrong).toEqual([]);
  });

  test('adding and subtracting months', () => {
    const check = (day: number, months: number) => {
      expect(toIso(addMonths(fromDayNumber(day), months))).toBe(isoOf(monthsLater(day, months)));
    };
    fc.assert(fc.property(days(1950, 2110), fc.integer({ min: -600, max: 1500 }), check), SEEDED);
  });

  test('completed months end on or before the date, and one more ends after it', () => {
    const check = (from: number, elapsed: number) => {
      const months = completedMonths(fromDayNumber(from), fromDayNumber(from + elapsed));
      expect(monthsLater(from, months)).toBeLessThanOrEqual(from + elapsed);
      expect(monthsLater(from, months + 1)).toBeGreaterThan(from + elapsed);
    };
    fc.assert(fc.property(days(1890, 2110), fc.nat(40_000), check), SEEDED);
  });
});

test.each([
  ['2025-01-31', 1, '2025-02-28'],
  ['2025-01-31', 2, '2025-03-31'],
  ['2024-01-31', 1, '2024-02-29'],
  ['2024-02-29', 12, '2025-02-28'],
  ['2024-02-29', 48, '2028-02-29'],
  ['2096-02-29', 48, '2100-02-28'],
  ['2025-02-28', 1, '2025-03-28'],
])('%s plus %i months is %s', (from, months, to) => {
  expect(toIso(addMonths(fromIso(from), months))).toBe(to);
  expect(completedMonths(fromIso(from), fromIso(to))).toBe(months);
});

test.each([
  '2025-02-29',
  '1900-02-29',
  '2025-04-31',
  '2025-13-01',
  '2025-00-10',
  '2025-01-00',
  '1849-12-31',
  '2025-1-5',
  '31/12/2025',
  '2025-12-31x',
  '',
])('"%s" is no date', (text) => expect(fromIso(text)).toBe(0));
