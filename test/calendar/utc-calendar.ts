import fc from 'fast-check';

// The reference calendar: JavaScript's Date, with days counted from 1970-01-01.

export const DAY = 86_400_000;

export const isoOf = (day: number) => new Date(day * DAY).toISOString().slice(0, 10);

export function monthsLater(day: number, months: number): number {
  const date = new Date(day * DAY);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0)) / DAY;
}

/** Days in those years; half of them are among a month's last four. */
export function days(firstYear: number, lastYear: number) {
  const anyDay = fc.integer({ min: Date.UTC(firstYear, 0, 1) / DAY, max: Date.UTC(lastYear, 11, 31) / DAY });
  const monthEnd = fc
    .tuple(fc.integer({ min: firstYear, max: lastYear }), fc.integer({ min: 1, max: 12 }), fc.nat(3))
    .map(([year, month, back]) => Date.UTC(year, month, -back) / DAY);
  return fc.oneof(anyDay, monthEnd);
}
