import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromDayNumber, fromIso } from '../../src/calendar/dates.js';
import { ageAt, positionAt } from '../../src/calendar/policy-time.js';
import { days, monthsLater } from './utc-calendar.js';

/** Steps through the due dates until the next one is after the date. */
function walk(issue: number, date: number, months: number) {
  let count = 0;
  while (monthsLater(issue, (count + 1) * months) <= date) count++;
  const [start, end] = [monthsLater(issue, count * months), monthsLater(issue, (count + 1) * months)];
  return { count, gone: (date - start) / (end - start), left: (end - date) / (end - start) };
}

test('t, f and u/m equal a walk through the anniversaries and premium dates', () => {
  const check = (issue: number, elapsed: number, m: number) => {
    const position = positionAt(fromDayNumber(issue), fromDayNumber(issue + elapsed), m);
    const year = walk(issue, issue + elapsed, 12);
    expect(position.duration).toBe(year.count);
    expect(position.yearGone).toBeCloseTo(year.gone, 14);
    expect(position.unearned).toBeCloseTo(walk(issue, issue + elapsed, 12 / m).left / m, 14);
  };
  fc.assert(fc.property(days(1950, 2110), fc.nat(15_000), fc.constantFrom(1, 2, 3, 4, 6, 12), check), {
    seed: 365,
    numRuns: 1000,
  });
});

test.each([
  ['the issue date', '2025-12-31', '2025-12-31', 4, 0, 0, 1 / 4],
  ['an anniversary', '2020-12-31', '2025-12-31', 1, 5, 0, 1],
  ['the eve of an anniversary', '2021-01-01', '2025-12-31', 1, 4, 364 / 365, 1 / 365],
  ["a leap day's anniversary in a common year", '2020-02-29', '2025-02-28', 1, 5, 0, 1],
  ["the eve of a leap day's own anniversary", '2020-02-29', '2024-02-28', 1, 3, 365 / 366, 1 / 366],
  ['a premium date moved back to the end of February', '2025-01-31', '2025-02-28', 12, 0, 28 / 365, 1 / 12],
  ['the eve of the premium date after it', '2025-01-31', '2025-03-30', 12, 0, 58 / 365, 1 / 31 / 12],
])('the position at the end of %s', (_, issue, date, m, duration, yearGone, unearned) => {
  expect(positionAt(fromIso(issue), fromIso(date), m)).toEqual({
    duration,
    yearGone: expect.closeTo(yearGone, 14),
    unearned: expect.closeTo(unearned, 14),
  });
});

test.each([
  ['1990-03-15', '1990-03-15', 0, 0, 1],
  ['1990-03-15', '2020-03-14', 29, 30, 30],
  ['1990-03-15', '2020-03-15', 30, 30, 31],
  ['1990-03-15', '2020-09-14', 30, 30, 31],
  ['1990-03-15', '2020-09-15', 30, 31, 31],
  ['1990-08-31', '2021-02-28', 30, 31, 31],
  ['2000-02-29', '2021-02-27', 20, 21, 21],
  ['2000-02-29', '2021-02-28', 21, 21, 22],
])('born %s, on %s: %i last birthday, %i nearest, %i next', (birth, date, ...ages) => {
  const bases = ['last_birthday', 'nearest_birthday', 'next_birthday'] as const;
  expect(bases.map((basis) => ageAt(fromIso(birth), fromIso(date), basis))).toEqual(ages);
});
